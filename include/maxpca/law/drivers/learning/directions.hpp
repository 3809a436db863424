#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/learning/counts.hpp>
#include <maxpca/law/drivers/learning/simulation.hpp>

namespace maxpca::detail {

/// Where a level lies among an anchor's simulated values, and the band around it whose values count
/// as about to cross it.
struct LevelBand {
  float level;
  float low;
  float high;
  std::vector<Index> rows;  ///< Some rows of the simulation that lie in the band.
};

/// Tells which of two anchors brings the extremes that they share. If the floods of one river also
/// raise another, that one is high in all of the first one's floods, but not the other way round.
/// Counts at a common level cannot show this. So for each pair it counts the rows in which one
/// passes a high level and the other a low one, and compares the difference between the two orders.
class DirectionComparison {
 public:
  DirectionComparison(const PassedLevels& record, const PassedLevels::Level& high,
                      const PassedLevels::Level& low, Index anchors, float weight)
      : record_(record),
        high_(high),
        low_(low),
        anchors_(anchors),
        observed_(tally(high.passed, low.passed)),
        weight_(weight * asymmetry()),
        near_(static_cast<std::size_t>(anchors)) {}

  /// Whether the record's pairs have any direction beyond chance.
  bool matters() const { return weight_ > 0; }

  /// Takes the anchors that pass the high level in some simulated rows from `first` on, and passes
  /// back the slopes at the low level. Those rows have the gaps of the record's from `gaps_from`
  /// on.
  void compare(SimulatedRows& simulation, Index first, Index gaps_from,
               const std::vector<AnchorSet>& passed, const std::vector<LevelBand>& bands) {
    const Index rows = size_of(passed);
    raised_.assign(passed.size(), 0);
    for (Index b = 0; b < anchors_; ++b) at(near_, b).clear();
    std::vector<Index> extreme;
    for (Index row = 0; row < rows; ++row) {
      if (at(passed, row) != 0) extreme.push_back(row);
    }
    for (Index b = 0; b < anchors_; ++b) {
      const float* latent = simulation.latent(b) + first;
      const LevelBand& band = at(bands, b);
      for (Index row = 0; row < rows; ++row)
        at(raised_, row) |= AnchorSet{latent[row] > band.level} << b;
      for (const Index row : extreme) {
        if (latent[row] > band.low && latent[row] <= band.high) at(near_, b).push_back(row);
      }
    }
    record_.hide(low_, gaps_from, raised_);
    find_slopes(tally(passed, raised_), rows);

    std::vector<SimulatedRows::Slope> slopes;
    for (Index b = 0; b < anchors_; ++b) {
      const LevelBand& band = at(bands, b);
      // A pair's slope in one order is minus that in the other.
      const float density = -1 / (static_cast<float>(rows) * std::max(band.high - band.low, 1e-6F));
      slopes.clear();
      float sum = 0;
      for (const Index row : at(near_, b)) {
        if (!record_.shows(low_, gaps_from + row, b)) continue;
        slopes.push_back({first + row, density * sum_over(b, at(passed, row))});
        sum += slopes.back().slope;
      }
      for (const Index row : band.rows)  // The level moves with the values.
        slopes.push_back({row, -sum / static_cast<float>(band.rows.size())});
      simulation.pull(b, slopes);
    }
  }

  /// The slope of the misfit in an anchor's passing the high level, in one of those rows.
  float gain(Index anchor, Index row) const { return sum_over(anchor, at(raised_, row)); }

 private:
  /// For each anchor and then each other one, the rows in which they pass the high and the low
  /// level.
  std::vector<float> tally(const std::vector<AnchorSet>& high,
                           const std::vector<AnchorSet>& low) const {
    std::vector<float> counts(static_cast<std::size_t>(anchors_ * anchors_));
    int firsts[64];
    int seconds[64];
    for (std::size_t row = 0; row < high.size(); ++row) {
      if (high[row] == 0) continue;
      const int count = list_members(low[row], seconds);
      for (int a = list_members(high[row], firsts); a-- > 0;) {
        float* of_anchor = &at(counts, firsts[a] * anchors_);
        for (int b = 0; b < count; ++b) of_anchor[seconds[b]] += 1;
      }
    }
    return counts;
  }

  /// That of the difference between a pair's two counts. Each is a share of the passes of the high
  /// level, so it is known better than a Poisson count would be.
  float variance(const std::vector<float>& counts, Index a, Index b) const {
    constexpr float binomial = 0.9F;
    const auto passes = static_cast<float>(high_.chance * static_cast<double>(record_.rows()));
    float sum = 1;
    for (const float count : {at(counts, a * anchors_ + b), at(counts, b * anchors_ + a)})
      sum += count * (1 - binomial * std::min(1.0F, count / passes));
    return sum;
  }

  float difference(const std::vector<float>& counts, Index a, Index b) const {
    return at(counts, a * anchors_ + b) - at(counts, b * anchors_ + a);
  }

  /// The share of the recorded differences' squares that chance does not explain. Where there is no
  /// direction, a fit to them would only take on their noise.
  float asymmetry() const {
    float squares = 0;
    float pairs = 0;
    for (Index a = 0; a < anchors_; ++a) {
      for (Index b = 0; b < a; ++b) {
        if ((high_.usable & low_.usable & (only(a) | only(b))) != (only(a) | only(b))) continue;
        const float own = difference(observed_, a, b);
        squares += own * own / variance(observed_, a, b);
        pairs += 1;
      }
    }
    constexpr float by_chance = 2;  // More than 1, since one storm may fill several rows.
    return squares > by_chance * pairs ? 1 - by_chance * pairs / squares : 0;
  }

  /// As for the other counts, they are taken at the means of the earlier steps.
  void find_slopes(std::vector<float> counts, Index rows) {
    constexpr float inertia = 0.4F;
    const float slow = std::max(1.0F / static_cast<float>(++steps_), 0.07F);
    const auto recorded = static_cast<float>(record_.rows());
    for (float& count : counts) count *= recorded / static_cast<float>(rows);
    if (expected_.empty()) usual_ = expected_ = counts;
    slopes_.assign(counts.size(), 0);
    for (Index a = 0; a < anchors_; ++a) {
      for (Index b = 0; b < a; ++b) {
        const float miss = difference(expected_, a, b) - difference(observed_, a, b);
        const float own = variance(usual_, a, b);
        const float slope = recorded * weight_ * miss / (own * (1 + CountWeights::misfit * own));
        at(slopes_, a * anchors_ + b) = slope;
        at(slopes_, b * anchors_ + a) = -slope;
      }
    }
    for (Index cell = 0; cell < size_of(counts); ++cell) {
      at(usual_, cell) += slow * (at(counts, cell) - at(usual_, cell));
      at(expected_, cell) = inertia * at(expected_, cell) + (1 - inertia) * at(counts, cell);
    }
  }

  float sum_over(Index anchor, AnchorSet others) const {
    const float* of_anchor = &at(slopes_, anchor * anchors_);
    float sum = 0;
    for (; others != 0; others &= others - 1) sum += of_anchor[lowest_bit(others)];
    return sum;
  }

  const PassedLevels& record_;
  const PassedLevels::Level& high_;
  const PassedLevels::Level& low_;
  Index anchors_;
  std::vector<float> observed_;
  float weight_;
  std::vector<float> expected_;
  std::vector<float> usual_;
  std::vector<float> slopes_;
  int steps_ = 0;
  std::vector<AnchorSet> raised_;         // Those that pass the low level, in each row.
  std::vector<std::vector<Index>> near_;  // For each, the extreme rows in its band.
};

}  // namespace maxpca::detail
