#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/risk/drivers/event_drivers.hpp>
#include <maxpca/risk/events/year_draws.hpp>
#include <maxpca/risk/loss/damage_curves.hpp>
#include <maxpca/risk/loss/year_losses.hpp>
#include <maxpca/risk/loss_piece.hpp>

namespace maxpca::detail {

/// Draws years of events, and keeps only what their losses add up to. All that it is given must
/// outlive it.
class LossDraws {
 public:
  LossDraws(const DataModel& fitted, const DamageCurves& curves, const CataloguePlan& plan,
            std::uint64_t seed, int threads)
      : fitted_(fitted),
        curves_(curves),
        plan_(plan),
        draws_(fitted, plan),
        drivers_(fitted),
        seed_(seed),
        threads_(threads) {}

  const std::vector<std::string>& drivers() const { return drivers_.names(); }

  /// Some years without any loss.
  LossPiece blank(YearRange years) const {
    LossPiece piece;
    piece.first_year = years.first;
    piece.last_year = years.last;
    piece.largest.resize(static_cast<std::size_t>(years.count()));
    piece.totals.resize(piece.largest.size());
    piece.by_variable.setZero(size_of(curves_.all()));
    piece.by_driver.setZero(size_of(drivers()));
    return piece;
  }

  LossPiece draw(YearRange years, const LossSink& sink) const {
    LossPiece piece = blank(years);
    in_order<Batch>(
        draws_.batches(years), threads_,
        [&](Index b) {
          const DatedRows rows = draws_.batch(draws_.as_fitted(), years, b, seed_);
          Batch batch = losses_of(rows, draws_.as_fitted());
          batch.drivers = drivers_.of(rows);
          return batch;
        },
        [&](Batch batch) {
          for (Index i = 0; i < size_of(batch.events); ++i) {
            EventLoss& event = at(batch.events, i);
            event.id = ++piece.event_count;
            add_to_year(event, piece);
            piece.by_driver(at(batch.drivers, i)) += event.loss;
          }
          piece.by_variable += batch.by_curve;
          if (sink) sink(batch.events);
        });
    return piece;
  }

  /// Each of some laws that could as well have produced the record gets a shorter run than the
  /// `years` of the whole. That is still far longer than any record, so its own error adds little.
  LossReplicate planned_replicate(Index number, Index years,
                                  const std::vector<double>& periods) const {
    constexpr double cheap_cells = 1e6;
    const double cheap =
        cheap_cells / (draws_.rate() * static_cast<double>(fitted_.variables.size()));
    const double length = std::clamp(std::max(cheap, static_cast<double>(years) / 100), 1e3, 1e4);
    const double longest = periods.empty() ? 0 : periods.back();
    return {number, std::lround(std::ceil(std::max(length, longest))), periods, {}};
  }

  /// Gives their figures to those replicates that have none.
  void complete(std::vector<LossReplicate>& replicates) const {
    const auto is_done = [](const LossReplicate& one) { return !one.figures.empty(); };
    if (std::all_of(replicates.begin(), replicates.end(), is_done)) return;
    Workers workers(threads_);
    const BlockLaws laws(fitted_, plan_, seed_, workers);
    workers.for_each(size_of(replicates), [&](Index r) {
      LossReplicate& replicate = at(replicates, r);
      if (!is_done(replicate)) replicate.figures = figures_of(replicate, laws[replicate.number]);
    });
  }

 private:
  struct Batch {
    std::vector<EventLoss> events;
    std::vector<Index> drivers;
    Vector<double> by_curve;
  };

  static void add_to_year(const EventLoss& event, LossPiece& piece) {
    const Index year = event.date.year - piece.first_year;
    at(piece.largest, year) = std::max(at(piece.largest, year), event.loss);
    at(piece.totals, year) += event.loss;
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

  std::vector<double> figures_of(const LossReplicate& replicate, const BlockLaw& law) const {
    const std::uint64_t seed = Random(seed_, Stream::replicate, replicate.number).bits();
    const YearRange years{1, replicate.years};
    LossPiece sums = blank(years);
    for (Index b = 0; b < draws_.batches(years); ++b) {
      Interruptible::check();
      for (const EventLoss& event : losses_of(draws_.batch(law, years, b, seed), law).events)
        add_to_year(event, sums);
    }
    return YearLosses(std::move(sums.largest), std::move(sums.totals)).figures(replicate.periods);
  }

  const DataModel& fitted_;
  const DamageCurves& curves_;
  const CataloguePlan& plan_;
  YearDraws draws_;
  EventDrivers drivers_;
  std::uint64_t seed_;
  int threads_;
};

}  // namespace maxpca::detail
