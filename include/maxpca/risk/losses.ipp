#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/events/event_stream.hpp>
#include <maxpca/risk/events/year_draws.hpp>
#include <maxpca/risk/interval/middle.hpp>
#include <maxpca/risk/loss/damage_curves.hpp>
#include <maxpca/risk/loss/year_losses.hpp>
#include <maxpca/risk/losses.hpp>

namespace maxpca {

namespace detail {

/// Draws years of events, and keeps only what their losses add up to.
class LossEstimation {
 public:
  LossEstimation(const DataModel& fitted, const std::vector<DamagePoint>& damage,
                 const LossOptions& options)
      : options_(options),
        setting_(fitted, options.at, {}, options.threads),
        fitted_(setting_.model()),
        curves_(fitted_, damage),
        plan_(fitted_, options.rows_per_year, curves_.thresholds()),
        draws_(fitted_, plan_),
        drivers_(fitted_),
        periods_(periods_of(options)) {}

  Losses run(const LossSink& sink) const {
    Losses found;
    YearLosses years(options_.years);
    Vector<double> by_curve = Vector<double>::Zero(size_of(curves_.all()));
    Vector<double> by_driver = Vector<double>::Zero(size_of(drivers_.names()));
    in_order<Batch>(
        ceil_div(options_.years, draws_.span()), options_.threads,
        [&](Index b) {
          const DatedRows rows = draws_.batch(draws_.as_fitted(), b, options_.years, options_.seed);
          Batch batch = losses_of(rows, draws_.as_fitted());
          batch.drivers = drivers_.of(rows);
          return batch;
        },
        [&](Batch batch) {
          for (Index i = 0; i < size_of(batch.events); ++i) {
            EventLoss& event = at(batch.events, i);
            event.id = ++found.events;
            years.add(event);
            by_driver(at(batch.drivers, i)) += event.loss;
          }
          by_curve += batch.by_curve;
          if (sink) sink(batch.events);
        });

    found.years = options_.years;
    found.numerical_error = years.error();
    found.record_annual_loss = plan_.rows_per_year() * curves_.mean_in_record();
    const std::vector<Figure> figures = with_intervals(years.figures(periods_));
    found.average_annual_loss = figures.front();
    for (Index p = 0; p < size_of(periods_); ++p) {
      const Figure* own = &at(figures, 1 + 4 * p);
      found.curve.push_back({at(periods_, p), own[0], own[1], own[2], own[3]});
    }
    std::vector<std::string> names;
    for (const DamageCurve& curve : curves_.all())
      names.push_back(at(fitted_.variables, curve.variable()));
    found.variables = shares_of(names, by_curve);
    found.drivers = shares_of(drivers_.names(), by_driver);
    while (!found.drivers.empty() && found.drivers.back().share == 0) found.drivers.pop_back();
    found.conditions = setting_.words();
    found.notes = notes_on(found);
    return found;
  }

 private:
  struct Batch {
    std::vector<EventLoss> events;
    std::vector<Index> drivers;
    Vector<double> by_curve;
  };

  static std::vector<double> periods_of(const LossOptions& options) {
    const auto years = static_cast<double>(options.years);
    std::set<double> periods;
    for (const double period : options.periods) {
      require(period > 1 && period <= years,
              "a loss's return period must be above 1 and at most the years that are drawn (",
              options.years, "), got ", period);
      periods.insert(period);
    }
    for (const double period : {2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000}) {
      if (options.periods.empty() && period <= years) periods.insert(period);
    }
    return {periods.begin(), periods.end()};
  }

  Batch losses_of(const DatedRows& rows, const BlockLaw& law) const {
    Batch batch{{}, {}, Vector<double>::Zero(size_of(curves_.all()))};
    for (const EventDate& date : rows.dates) batch.events.push_back({0, date, 0, 0});
    for (Index c = 0; c < size_of(curves_.all()); ++c) {
      const DamageCurve& curve = at(curves_.all(), c);
      const Index k = curve.variable();
      const double harmless = normal_level(law.chances(k));
      for (Index i = 0; i < rows.scores.rows(); ++i) {
        if (rows.scores(i, k) <= harmless) continue;
        const double chance = quick_normal_tail(rows.scores(i, k));
        const double loss = curve(law.margins.empty() ? fitted_.margins[k].level(chance)
                                                      : at(law.margins, k).level(chance));
        at(batch.events, i).loss += loss;
        at(batch.events, i).exposure += loss > 0 ? curve.greatest() : 0;
        batch.by_curve(c) += loss;
      }
    }
    return batch;
  }

  /// Each of some laws that could as well have produced the record gets a shorter run. That is
  /// still far longer than any record, so its own error adds little.
  std::vector<Figure> with_intervals(const std::vector<double>& values) const {
    constexpr Index runs = 40;
    std::vector<std::vector<double>> replicates(options_.interval ? runs : 0);
    if (options_.interval) {
      Workers workers(options_.threads);
      const BlockLaws laws(fitted_, plan_, options_.seed, workers);
      const Index length = years_of_replicate();
      workers.for_each(runs, [&](Index r) {
        const BlockLaw law = laws[r];
        const std::uint64_t seed = Random(options_.seed, Stream::replicate, r).bits();
        YearLosses years(length);
        for (Index b = 0; b < ceil_div(length, draws_.span()); ++b) {
          Interruptible::check();
          for (const EventLoss& event : losses_of(draws_.batch(law, b, length, seed), law).events)
            years.add(event);
        }
        at(replicates, r) = years.figures(periods_);
      });
    }
    std::vector<Figure> figures;
    for (Index f = 0; f < size_of(values); ++f) {
      std::vector<double> own;
      own.reserve(replicates.size());
      for (const std::vector<double>& run : replicates) own.push_back(at(run, f));
      figures.push_back(own.empty() ? Figure{at(values, f), {gap, gap}}
                                    : with_middle(at(values, f), own, options_.confidence));
    }
    return figures;
  }

  Index years_of_replicate() const {
    constexpr double cheap_cells = 1e6;
    const double cheap =
        cheap_cells / (draws_.rate() * static_cast<double>(fitted_.variables.size()));
    const double years =
        std::clamp(std::max(cheap, static_cast<double>(options_.years) / 100), 1e3, 1e4);
    return std::lround(std::ceil(std::max(years, periods_.empty() ? 0 : periods_.back())));
  }

  std::vector<LossShare> shares_of(const std::vector<std::string>& names,
                                   const Vector<double>& sums) const {
    const double total = sums.sum();
    std::vector<LossShare> shares;
    for (const Index j : largest_first(sums)) {
      shares.push_back({at(names, j), sums(j) / static_cast<double>(options_.years),
                        total > 0 ? sums(j) / total : 0});
    }
    return shares;
  }

  std::vector<Note> notes_on(const Losses& found) const {
    constexpr double visible_error = 0.03;
    constexpr double fewest_beyond = 10;
    std::vector<Note> notes = curves_.notes();
    setting_.introduce(notes);
    for (Note& note : MarginNotes(fitted_).on(plan_.query().variables()))
      notes.push_back(std::move(note));
    plan_.add_notes(notes);
    if (curves_.all().size() > 1) note_misfits(*fitted_.law, "the losses of large events", notes);
    notes.push_back(plan_.last_note(found.events, found.years));
    const double enough = fewest_beyond * (periods_.empty() ? 1 : periods_.back());
    if (found.numerical_error > visible_error) {
      notes.push_back(
          {NoteKind::numerical_error,
           join({"so few years leave a standard error of ", std::ceil(100 * found.numerical_error),
                 "% in the average annual loss, and more in the curve; draw more years"})});
    } else if (static_cast<double>(found.years) < enough) {
      notes.push_back({NoteKind::numerical_error,
                       join({"the losses of the longest periods rest on a few years; draw ",
                             std::lround(enough), " years or more"})});
    }
    return notes;
  }

  const LossOptions& options_;
  Setting setting_;
  const DataModel& fitted_;
  DamageCurves curves_;
  CataloguePlan plan_;
  YearDraws draws_;
  EventDrivers drivers_;
  std::vector<double> periods_;
};

}  // namespace detail

MAXPCA_INLINE Losses estimate_losses(const DataModel& fitted,
                                     const std::vector<DamagePoint>& damage,
                                     const LossOptions& options, const LossSink& sink) {
  constexpr Index most_years = 100'000'000;  // Each takes 16 bytes.
  detail::check_has_law(fitted);
  detail::require(options.years >= 1 && options.years <= most_years,
                  "the number of years must be between 1 and ", most_years, ", got ",
                  options.years);
  detail::require(options.confidence > 0 && options.confidence <= 0.95,
                  "the confidence must be above 0 and at most 0.95, got ", options.confidence);
  return detail::LossEstimation(fitted, damage, options).run(sink);
}

}  // namespace maxpca
