#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/counts/plan.hpp>

namespace maxpca::detail {

/// Finds the chance that enough of many levels are passed. The rows of a batch are not independent,
/// so the error is that between batches.
class SampledCount final : public CountChance {
 public:
  /// Whether the event only counts passed levels, or needs all of them, in a few groups.
  static bool suits(const DriverLaw& law, const Event& event) {
    constexpr Index most_groups = 16;  // Each costs as much in a row as a thousand variables.
    const auto groups = law.by_group(event.variables);
    return std::none_of(event.constraints.begin(), event.constraints.end(),
                        [&](const Constraint& own) {
                          return own.stays > 0 || (event.needed > 0 && own.is_bounded());
                        }) &&
           std::count_if(groups.begin(), groups.end(),
                         [](const auto& entry) { return entry.second.size() > 1; }) <= most_groups;
  }

  SampledCount(std::shared_ptr<const Fields> fields, const Event& event, LevelsByPart levels,
               std::uint64_t seed)
      : seed_(seed),
        in_year_(LevelsByPart::of(event).chances),
        plan_(std::move(fields), counted(event, std::move(levels)), seed),
        rows_(plan_.batch_rows()),
        has_integral_(event.needed == 0 && variables() <= most_bounded &&
                      plan_.event().levels.weights.size() == 1) {}

  /// False if too few of its rows have the event.
  bool solve(double precision, Workers& workers) {
    const bool is_wide = variables() > BatchProducts::widest;
    const bool is_answer = precision < 0.01;  // Any other is only set against a count.
    precision = std::max(precision, !is_answer ? 0.025 : is_wide ? 0.0085 : 0.004);
    parts_ = Vector<double>::Zero(plan_.event().levels.weights.size());
    if (!is_possible(plan_.event())) return true;
    choose_tilts(precision, workers);
    if (!(spread_ < most_spread())) return false;
    // Where few rows have the event, they add more to the error than the draws that they share.
    rows_ = plan_.batch_rows() * std::clamp<Index>(std::lround(spread_ / 4), 1, 4);

    std::vector<Tally> tallies;
    for (Index wanted = is_answer ? Field::kept_batches : 2 * pilot_batches;
         wanted > size_of(tallies);) {
      const Index done = size_of(tallies);
      tallies.resize(static_cast<std::size_t>(wanted));
      workers.for_each(wanted - done, [&](Index b) {
        at(tallies, done + b) =
            tally(plan_.batch(done + b), rows_, done + b, done + b < shared_batches && is_answer);
      });
      estimate_ = estimate_of(tallies);
      const double factor = std::pow(estimate_.error / precision, 2);
      if (factor > 1)
        wanted = std::min(
            most_batches(),
            round_up(std::lround(std::clamp(factor, 1.2, 4.0) * static_cast<double>(wanted)), 2));
    }
    for (const Tally& own : tallies) {
      parts_ += own.parts;
      for (const auto& [driver, share] : own.drivers) drivers_[driver] += share;
    }
    return true;
  }

  Estimate estimate() const override { return estimate_; }
  const std::map<DriverPlace, double>& driver_shares() const override { return drivers_; }

  /// A replicate is tried in one part of the year, which is chosen by its share of the event.
  double rough(const Event& event, const CopulaReplicate& replicate) const override {
    Random random(replicate.season ^ seed_, Stream::count);
    const Vector<double>& weights = plan_.event().levels.weights;
    const Vector<double>& shares = parts_.sum() > 0 ? parts_ : weights;
    const Index part = WeightedChoice(shares)(random);
    const CountedLevels own = counted(event, moved_levels(event, part));
    if (!is_possible(own)) return 0;
    if (own.needed <= 0) return 1;
    constexpr double error = 0.05;  // It hardly widens an interval.
    double sum = 0;
    const Index rows = plan_.draw_replicate(
        own, replicate, std::lround(std::clamp(spread_ / (error * error), 1024.0, 1536.0)), random,
        [&](const CountRows::Row& row, const auto&) { sum += row.weight; });
    return weights(part) * shares.sum() / shares(part) * sum / static_cast<double>(rows);
  }

 private:
  static constexpr Index pilot_batches = 4;
  static constexpr Index shared_batches =
      8;  // A precise count takes the drivers' shares from so many.

  /// The rows of some batches that have the event.
  struct Tally {
    Vector<double> parts;  ///< The sum of their weights, in each part of the year.
    std::vector<double> weights = {};
    std::map<DriverPlace, double> drivers = {};
  };

  Index variables() const { return in_year_.size(); }

  /// Other methods take over sooner where they are quick: an integral, or sampling few variables.
  double most_spread() const {
    return has_integral_ ? 40 : variables() <= BatchProducts::widest ? 250 : 1000;
  }

  static CountedLevels counted(const Event& event, LevelsByPart levels) {
    CountedLevels found{std::move(levels), Vector<double>::Zero(size_of(event.variables)), 0};
    for (Index j = 0; j < found.weights.size(); ++j) {
      const Constraint& own = at(event.constraints, j);
      if (own.counted || own.is_bounded()) found.weights(j) = own.weight;
    }
    if (event.needed_weight > 0) {
      constexpr double rounding = 2e-6;  // Of a sum of floats.
      const double unit = found.weights.maxCoeff();
      found.weights /= unit;
      found.needed = (1 - rounding) * event.needed_weight / unit;
    } else {
      for (double& weight : entries(found.weights)) weight = weight > 0 ? 1 : 0;
      found.needed =
          (event.needed > 0 ? static_cast<double>(event.needed) : found.weights.sum()) - 0.5;
    }
    return found;
  }

  static bool is_possible(const CountedLevels& event) {
    const Vector<double> chances = times(event.levels.chances, event.levels.weights);
    double most = 0;
    for (Index j = 0; j < chances.size(); ++j) most += chances(j) > 0 ? event.weights(j) : 0;
    return most >= event.needed;
  }

  /// A few seconds' work, or more where a batch alone takes long.
  Index most_batches() const {
    constexpr double nanoseconds = 1.5e9;
    const auto size = static_cast<double>(variables());
    const double for_draws = 4 * size * static_cast<double>(plan_.batch_rows());
    return std::max<Index>(
        96, std::lround(nanoseconds / (for_draws + static_cast<double>(rows_) * (800 + size))));
  }

  /// The variance of a row's weight over its squared mean, for a pilot's rows. It is infinite if
  /// too few count.
  double spread(const std::vector<CountBatch>& batches, Index rows, Workers& workers) const {
    const double enough = variables() > BatchProducts::widest ? 6 : 20;
    std::vector<Tally> tallies(batches.size());
    workers.for_each(size_of(batches), [&](Index b) {
      at(tallies, b) = tally(at(batches, b), rows, (rows << 16) + b, false);
    });
    std::vector<double> all;
    for (const Tally& own : tallies) all.insert(all.end(), own.weights.begin(), own.weights.end());
    const double effective =
        all.empty() ? 0 : effective_rows(Eigen::Map<Vector<double>>(all.data(), size_of(all)));
    return effective < enough ? HUGE_VAL
                              : static_cast<double>(size_of(batches) * rows) / effective - 1;
  }

  /// Tilts are tried where a passing variable seldom brings the event. They move whole areas, so
  /// among few variables they may miss how it comes about.
  void choose_tilts(double precision, Workers& workers) {
    constexpr Index rows = 1024;
    // Where as many rows as the pilot's give the precision, tilts would cost more than they save.
    const double good = std::max(5.0, precision * precision * pilot_batches * rows);
    constexpr double cost = 1.3;  // Of a tilted row, against another.
    constexpr Index fewest_variables = 40;
    std::vector<CountBatch> batches(pilot_batches);
    workers.for_each(pilot_batches, [&](Index b) { at(batches, b) = plan_.batch(b); });
    spread_ = spread(batches, rows, workers);
    if (has_integral_ && spread_ == HUGE_VAL) return;  // Tilts would hardly make up so much.
    if (spread_ > good && variables() >= fewest_variables) {
      plan_.tilt(batches, workers);
      const double tilted = spread(batches, 2 * rows, workers);
      if (cost * tilted < spread_) {
        spread_ = tilted;
      } else {
        plan_.drop_tilts();
      }
    }
  }

  Tally tally(const CountBatch& batch, Index rows, Index stream, bool with_drivers) const {
    Tally found{Vector<double>::Zero(parts_.size())};
    plan_.rows().draw(batch, rows, plan_.event().needed, {seed_, Stream::integral, stream},
                      [&](const CountRows::Row& row, const std::vector<Vector<float>>& passes) {
                        found.parts(row.part) += row.weight;
                        found.weights.push_back(row.weight);
                        for (Index g = 0; g < size_of(passes) && with_drivers; ++g)
                          add_drivers(row, g, at(passes, g), found.drivers);
                      });
    return found;
  }

  /// The variables that pass share a row by their weights, and each gives its share to the driver
  /// of its severity.
  void add_drivers(const CountRows::Row& row, Index g, const Vector<float>& passes,
                   std::map<DriverPlace, double>& sums) const {
    const Field& field = at(plan_.fields(), g);
    const CountRows::Piece& piece = at(row.pieces, g);
    const Form& form = at(field.forms(), piece.choice);
    double by_cause[most_drivers + 1] = {};
    if (form.is_single()) by_cause[0] = piece.count;
    for (Index j = 0; j < field.size() && !form.is_single(); ++j) {
      if (passes(j) == 0) continue;
      const Index cause =
          j == piece.picked ? piece.cause : form.cause(j, piece.drivers, piece.local[j]).driver;
      by_cause[cause] += plan_.event().weights(at(field.places(), j));
    }
    for (Index l = 0; l <= form.drivers(); ++l) {
      if (by_cause[l] == 0) continue;
      const DriverPlace place = field.law() ? DriverPlace{field.law()->number(), form.driver_of(l)}
                                            : DriverPlace{0, local_driver};
      sums[place] += row.weight * by_cause[l] / row.count;
    }
  }

  Estimate estimate_of(const std::vector<Tally>& tallies) const {
    const auto count = static_cast<double>(tallies.size());
    double mean = 0;
    for (const Tally& own : tallies) mean += own.parts.sum() / count;
    if (mean == 0) return {0, 1};
    double squares = 0;
    for (const Tally& own : tallies) squares += std::pow(own.parts.sum() / mean - 1, 2);
    return {std::min(1.0, mean / static_cast<double>(rows_)),
            std::sqrt(squares / count / (count - 1))};
  }

  /// A level's chance in a part changes by the same factor as that in the year.
  LevelsByPart moved_levels(const Event& event, Index part) const {
    LevelsByPart levels = LevelsByPart::of(event);
    for (Index j = 0; j < variables(); ++j) {
      double& chance = levels.chances(j);
      if (in_year_(j) > 0 && chance > 0)
        chance = std::clamp(chance / in_year_(j) * plan_.event().levels.chances(j, part),
                            least_chance, 1.0);
    }
    return levels;
  }

  std::uint64_t seed_;
  Vector<double> in_year_;  // The chances of the levels.
  CountPlan plan_;
  Index rows_;  // In a batch.
  bool has_integral_;
  double spread_ = HUGE_VAL;
  Estimate estimate_;
  Vector<double> parts_;  // Their shares of the event, in proportion.
  std::map<DriverPlace, double> drivers_;
};

}  // namespace maxpca::detail
