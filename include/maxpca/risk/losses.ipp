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
#include <maxpca/risk/interval/middle.hpp>
#include <maxpca/risk/loss/loss_draws.hpp>
#include <maxpca/risk/loss/merging.hpp>
#include <maxpca/risk/loss/origin.hpp>
#include <maxpca/risk/losses.hpp>
#include <maxpca/version.hpp>

namespace maxpca {

namespace detail {

/// One run of losses, whose years are drawn at once or in pieces.
class LossEstimation {
 public:
  LossEstimation(const DataModel& fitted, const std::vector<DamagePoint>& damage,
                 const LossOptions& options)
      : options_(checked(fitted, options)),
        setting_(fitted, options.at, {}, options.threads),
        fitted_(setting_.model()),
        curves_(fitted_, damage),
        plan_(fitted_, options.rows_per_year, curves_.thresholds()),
        draws_(fitted_, curves_, plan_, options.seed, options.threads),
        periods_(periods_of(options)) {}

  Losses run(const LossSink& sink) const { return summed_up(draws_.draw(all_years(), sink)); }

  LossPiece piece(YearRange years, bool keep_events) const {
    std::vector<EventLoss> events;
    LossPiece piece = draws_.draw(years, [&](const std::vector<EventLoss>& batch) {
      if (keep_events) events.insert(events.end(), batch.begin(), batch.end());
    });
    if (keep_events) piece.events = std::move(events);
    piece.origin = origin();
    piece.replicates = replicates_of(years);
    draws_.complete(piece.replicates);
    return piece;
  }

  Losses merge(const std::vector<LossPiece>& pieces, const LossSink& sink) const {
    LossPiece run = draws_.blank(all_years());
    run.origin = origin();
    Merging merging(pieces, std::move(run));
    if (sink) merging.replay(sink);
    return summed_up(std::move(merging).whole());
  }

 private:
  static LossOptions checked(const DataModel& fitted, LossOptions options) {
    constexpr Index most_years = 100'000'000;  // Each takes 16 bytes.
    check_has_law(fitted);
    require(options.years >= 1 && options.years <= most_years,
            "the number of years must be between 1 and ", most_years, ", got ", options.years);
    require(options.confidence > 0 && options.confidence <= 0.95,
            "the confidence must be above 0 and at most 0.95, got ", options.confidence);
    return options;
  }

  YearRange all_years() const { return {1, options_.years}; }

  LossOrigin origin() const {
    return {MAXPCA_VERSION,        digest_of(fitted_, draws_.drivers()),
            digest_of(curves_),    options_.seed,
            plan_.rows_per_year(), setting_.words()};
  }

  Losses summed_up(LossPiece whole) const {
    YearLosses years(std::move(whole.largest), std::move(whole.totals));
    Losses found;
    found.years = options_.years;
    found.events = whole.event_count;
    found.numerical_error = years.error();
    found.record_annual_loss = plan_.rows_per_year() * curves_.mean_in_record();
    const std::vector<Figure> figures = with_intervals(years.figures(periods_), whole.replicates);
    found.average_annual_loss = figures.front();
    for (Index p = 0; p < size_of(periods_); ++p) {
      const Figure* own = &at(figures, 1 + 4 * p);
      found.curve.push_back({at(periods_, p), own[0], own[1], own[2], own[3]});
    }
    std::vector<std::string> names;
    for (const DamageCurve& curve : curves_.all())
      names.push_back(at(fitted_.variables, curve.variable()));
    found.variables = shares_of(names, whole.by_variable);
    found.drivers = shares_of(draws_.drivers(), whole.by_driver);
    while (!found.drivers.empty() && found.drivers.back().share == 0) found.drivers.pop_back();
    found.conditions = setting_.words();
    found.notes = notes_on(found);
    return found;
  }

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

  /// Those that fall to some of the years, in proportion. They have no figures yet.
  std::vector<LossReplicate> replicates_of(YearRange years) const {
    const std::int64_t count = options_.interval ? 40 : 0;
    const auto until = [&](Index year) {
      return static_cast<Index>(count * year / options_.years);
    };
    std::vector<LossReplicate> replicates;
    for (Index r = until(years.first - 1); r < until(years.last); ++r)
      replicates.push_back(draws_.planned_replicate(r, options_.years, periods_));
    return replicates;
  }

  /// Of the replicates that pieces have `done`, it takes those that this run would draw itself.
  std::vector<Figure> with_intervals(const std::vector<double>& values,
                                     const std::vector<LossReplicate>& done) const {
    std::vector<LossReplicate> replicates = replicates_of(all_years());
    for (LossReplicate& own : replicates) {
      for (const LossReplicate& other : done) {
        if (other.number == own.number && other.years == own.years &&
            other.periods == own.periods && other.figures.size() == values.size())
          own = other;
      }
    }
    draws_.complete(replicates);
    std::vector<Figure> figures;
    for (Index f = 0; f < size_of(values); ++f) {
      std::vector<double> own;
      own.reserve(replicates.size());
      for (const LossReplicate& replicate : replicates) own.push_back(at(replicate.figures, f));
      figures.push_back(own.empty() ? Figure{at(values, f), {gap, gap}}
                                    : with_middle(at(values, f), own, options_.confidence));
    }
    return figures;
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

  LossOptions options_;
  Setting setting_;
  const DataModel& fitted_;
  DamageCurves curves_;
  CataloguePlan plan_;
  LossDraws draws_;
  std::vector<double> periods_;
};

}  // namespace detail

MAXPCA_INLINE Losses estimate_losses(const DataModel& fitted,
                                     const std::vector<DamagePoint>& damage,
                                     const LossOptions& options, const LossSink& sink) {
  return detail::LossEstimation(fitted, damage, options).run(sink);
}

MAXPCA_INLINE LossPiece draw_loss_piece(const DataModel& fitted,
                                        const std::vector<DamagePoint>& damage,
                                        const LossOptions& options, const LossPieceOptions& piece) {
  const detail::YearRange years{piece.first_year, options.years};
  detail::check_piece(years);
  LossOptions whole = options;
  whole.years = piece.of_years.value_or(years.last);
  detail::require(years.last <= whole.years, "the piece ends with the year ", years.last,
                  ", but the whole run has only ", whole.years, " years");
  if (!piece.of_years) {
    whole.interval = false;
    whole.periods.clear();
  }
  return detail::LossEstimation(fitted, damage, whole).piece(years, piece.keep_events);
}

MAXPCA_INLINE Losses merge_losses(const DataModel& fitted, const std::vector<DamagePoint>& damage,
                                  const std::vector<LossPiece>& pieces, const LossOptions& options,
                                  const LossSink& sink) {
  return detail::LossEstimation(fitted, damage, options).merge(pieces, sink);
}

}  // namespace maxpca
