#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/law/drivers/learning/directions.hpp>

namespace maxpca::detail {

/// How much a fit simulates.
struct SimulationEffort {
  int steps;
  Index rows;     ///< In each step,
  double passes;  ///< of which a level takes enough for each anchor to pass this often.
};

/// Compares simulated rows with the record at one level, and passes the slope of their misfit back
/// to the simulation. The misfit is a weighted deviance of the counts.
///
/// A count changes only where a value crosses its level. So the slope is that of the values in a
/// band around the level, less their mean, since the level moves with them.
class LevelComparison {
 public:
  LevelComparison(const CountedEvents& events, const PassedLevels& record,
                  const PassedLevels::Level& level, const SimulationEffort& effort,
                  double lower_tail)
      : events_(events),
        record_(record),
        level_(level),
        weight_(CountWeights::of(level, lower_tail)),
        observed_(events.tally(level.passed)),
        passing_(
            std::lround(std::min(effort.passes, level.chance * static_cast<double>(effort.rows)))),
        rows_(std::min<Index>(effort.rows,
                              std::lround(static_cast<double>(passing_) / level.chance))),
        inner_(7 * passing_ / 10),
        outer_(27 * passing_ / 20 + 1),
        bands_(static_cast<std::size_t>(events.anchors())),
        reached_(static_cast<std::size_t>(rows_ + 1)) {}

  /// From now on it also compares the directions of the pairs, if the record shows any between this
  /// level and a lower one. That one must outlive it, and take its turn first.
  void add_directions(const LevelComparison& lower) {
    constexpr float against_pairs = 3;  // A weight of 1 leaves some directions wrong.
    if (!DirectedCounts::suit(level_, lower.level_)) return;
    lower_ = &lower;
    directions_.emplace(record_, level_, lower.level_, events_.anchors(),
                        against_pairs * weight_ * events_.weight(0));
    if (!directions_->matters()) directions_.reset();
  }

  void compare(SimulatedRows& simulation, Random& random) {
    const Index first = first_ = random.below(simulation.rows() - rows_ + 1);
    const Index gaps_from = random.below(record_.rows());
    std::vector<AnchorSet> passed(static_cast<std::size_t>(rows_));
    for (Index a = 0; a < events_.anchors(); ++a) {
      select(simulation.latent(a) + first, at(bands_, a));
      for (Index r = 0; r < passing_; ++r) at(passed, at(at(bands_, a).highest, r).row) |= only(a);
    }
    record_.hide(level_, gaps_from, passed);
    const std::vector<float> slopes = slopes_after(events_.tally(passed));
    if (directions_)
      directions_->compare(simulation, first, gaps_from, passed, lower_->level_bands());
    std::vector<SimulatedRows::Slope> gains(static_cast<std::size_t>(outer_ - inner_));
    for (Index a = 0; a < events_.anchors(); ++a) {
      const Value* value = &at(at(bands_, a).highest, inner_);
      float sum = 0;
      for (SimulatedRows::Slope& gain : gains) {
        const Index row = (value++)->row;
        const bool shows = record_.shows(level_, gaps_from + row, a);
        gain = {first + row, shows ? events_.gain(slopes, a, at(passed, row) & ~only(a)) : 0};
        if (shows && directions_) gain.slope += directions_->gain(a, row);
        sum += gain.slope;
      }
      const float mean = sum / static_cast<float>(gains.size());
      const float density =
          level_.sign / (static_cast<float>(rows_) * std::max(at(bands_, a).width, 1e-6F));
      for (SimulatedRows::Slope& gain : gains) gain.slope = (gain.slope - mean) * density;
      simulation.pull(a, gains);
    }
  }

 private:
  struct Value {
    float value;
    int row;
  };

  struct Band {
    /// The highest values. Those before `passing_` pass, and the band is from `inner_` to `outer_`.
    std::vector<Value> highest;
    float width = 0;
    float cut = -HUGE_VALF;  ///< Few more than are needed lay above this in the last step.
  };

  /// Those of the last step, for an upper level.
  std::vector<LevelBand> level_bands() const {
    std::vector<LevelBand> found;
    for (const Band& band : bands_) {
      const auto value = [&](Index place) { return at(band.highest, place).value; };
      found.push_back(
          {(value(passing_ - 1) + value(passing_)) / 2, value(outer_), value(inner_), {}});
      for (Index place = inner_; place < outer_; ++place)
        found.back().rows.push_back(first_ + at(band.highest, place).row);
    }
    return found;
  }

  /// The few values above the cut are sorted by counting, which takes no branch.
  void select(const float* latent, Band& band) {
    constexpr Index most_counted = 256;
    const auto reaching = [&](float cut) {
      return dispatch(chosen_isa(), [&](auto tag) {
        return rows_reaching(tag, latent, level_.sign, cut, rows_, reached_.data());
      });
    };
    Index count = reaching(band.cut);
    if (count <= outer_) count = reaching(band.cut - 2 * band.width);
    if (count <= outer_) count = reaching(-HUGE_VALF);
    if (count > most_counted) {
      std::nth_element(
          reached_.begin(), reached_.begin() + outer_, reached_.begin() + count,
          [&](int a, int b) { return level_.sign * latent[a] > level_.sign * latent[b]; });
      count = outer_ + 1;
    }
    float values[most_counted] = {};
    float places[most_counted];
    for (Index i = 0; i < count; ++i) values[i] = level_.sign * latent[at(reached_, i)];
    dispatch(chosen_isa(), [&](auto tag) { count_at_least(tag, values, count, places); });
    band.highest.assign(static_cast<std::size_t>(count), {0, -1});
    for (Index i = 0; i < count; ++i) {
      auto place = static_cast<Index>(places[i]) - 1;
      while (at(band.highest, place).row >= 0) --place;  // Equal values lie side by side.
      at(band.highest, place) = {values[i], at(reached_, i)};
    }
    const float lowest = at(band.highest, outer_).value;
    band.width = at(band.highest, inner_).value - lowest;
    band.cut = lowest - 0.8F * band.width;
  }

  /// The slope of the misfit in each cell's chance.
  std::vector<float> slopes_after(std::vector<float> counts) {
    constexpr float least_variance = 0.5F;
    // A pair that nearly always passes together is known better than a Poisson count would say.
    constexpr float binomial = 0.9F;
    const auto recorded = static_cast<float>(record_.rows());
    means_.add(std::move(counts), recorded / static_cast<float>(rows_));
    const float weight = recorded * weight_;
    const float per_pass = binomial / (recorded * static_cast<float>(level_.chance));
    std::vector<float> slopes(observed_.size());
    for (Index cell = 0; cell < events_.cells(); ++cell) {
      const float usual = at(means_.usual(), cell);
      const float variance = usual * (events_.is_pair(cell) ? 1 - usual * per_pass : 1);
      at(slopes, cell) = weight * events_.weight(cell) *
                         (at(means_.recent(), cell) - at(observed_, cell)) /
                         ((variance + least_variance) * (1 + CountWeights::misfit * variance));
    }
    return slopes;
  }

  const CountedEvents& events_;
  const PassedLevels& record_;
  const PassedLevels::Level& level_;
  float weight_;
  std::vector<float> observed_;
  RunningCounts means_;
  Index passing_;
  Index rows_;
  Index inner_;
  Index outer_;
  Index first_ = 0;  // Of the rows of the last step.
  const LevelComparison* lower_ = nullptr;
  std::optional<DirectionComparison> directions_;
  std::vector<Band> bands_;
  std::vector<int> reached_;  // Room for the rows above a cut.
};

/// Fits drivers to the counts of a record, by stochastic gradient descent. In the second half the
/// steps shrink and small shares are dropped, and it ends at the mean of the last quarter.
inline DriverFit fit_drivers(const CountedEvents& events, const SimulationNoise& noise,
                             const PassedLevels& record, FitParameters parameters,
                             double lower_tail, Random random) {
  // A short record is less precise, and so needs less precise a fit.
  constexpr Index short_record = 1500;
  const SimulationEffort effort = record.rows() < short_record ? SimulationEffort{140, 2048, 20}
                                                               : SimulationEffort{200, 4096, 36};
  const int steps = effort.steps;
  // Among few anchors the gains would take up what the drivers have not yet explained.
  const int gains_from = events.anchors() <= few_anchors ? 3 * steps / 10 : 0;
  constexpr double last_pace = 0.1;
  SimulatedRows simulation(noise, events.anchors(), effort.rows);
  std::vector<LevelComparison> levels;
  for (const PassedLevels::Level& level : record.levels()) {
    levels.emplace_back(events, record, level, effort, lower_tail);
  }
  for (LevelComparison& level : levels) level.add_directions(levels.front());
  for (int step = 0; step < steps; ++step) {
    Interruptible::check();
    const FitValues values = parameters.values(2 * step >= steps);
    simulation.draw(values, random);
    for (LevelComparison& level : levels) level.compare(simulation, random);
    parameters.descend(values, simulation.gradient(),
                       std::min(1.0, last_pace + 2.0 * (steps - step) / steps), step >= gains_from);
    if (4 * step >= 3 * steps) parameters.each(&Departures::note);
  }
  parameters.each(&Departures::settle);
  return parameters.fit();
}

}  // namespace maxpca::detail
