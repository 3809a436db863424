#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/learning/directed_counts.hpp>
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

/// Compares the DirectedCounts of simulated rows with the record's, as a LevelComparison does the
/// others. They weigh as much as the record shows any direction, since a fit would otherwise only
/// take on their noise.
class DirectionComparison {
 public:
  DirectionComparison(const PassedLevels& record, const PassedLevels::Level& high,
                      const PassedLevels::Level& low, Index anchors, float weight)
      : record_(record),
        low_(low),
        anchors_(anchors),
        counts_(high, low, anchors),
        weight_(weight * counts_.asymmetry()),
        near_(static_cast<std::size_t>(anchors)) {}

  bool matters() const { return weight_ > 0; }

  /// Takes the anchors that pass the high level in some simulated rows from `first` on, and passes
  /// back the slopes at the low level. Those rows have the gaps of the record's from `gaps_from`
  /// on.
  void compare(SimulatedRows& simulation, Index first, Index gaps_from,
               const std::vector<AnchorSet>& passed, const std::vector<LevelBand>& bands) {
    const Index rows = size_of(passed);
    raised_.assign(passed.size(), 0);
    std::vector<Index> extreme;
    for (Index row = 0; row < rows; ++row) {
      if (at(passed, row) != 0) extreme.push_back(row);
    }
    for (Index b = 0; b < anchors_; ++b) {
      const float* latent = simulation.latent(b) + first;
      const LevelBand& band = at(bands, b);
      for (Index row = 0; row < rows; ++row)
        at(raised_, row) |= AnchorSet{latent[row] > band.level} << b;
      at(near_, b).clear();
      for (const Index row : extreme) {
        if (latent[row] > band.low && latent[row] <= band.high) at(near_, b).push_back(row);
      }
    }
    record_.hide(low_, gaps_from, raised_);
    find_slopes(counts_.tally(passed, raised_), rows);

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
  void find_slopes(std::vector<float> counts, Index rows) {
    const auto recorded = static_cast<float>(record_.rows());
    slopes_.assign(counts.size(), 0);
    means_.add(std::move(counts), recorded / static_cast<float>(rows));
    for (Index a = 0; a < anchors_; ++a) {
      for (Index b = 0; b < a; ++b) {
        const float miss = counts_.difference(means_.recent(), a, b) -
                           counts_.difference(counts_.observed(), a, b);
        const float own = counts_.variance(means_.usual(), a, b);
        const float slope = recorded * weight_ * miss / (own * (1 + CountWeights::misfit * own));
        at(slopes_, a * anchors_ + b) = slope;
        at(slopes_, b * anchors_ + a) = -slope;
      }
    }
  }

  float sum_over(Index anchor, AnchorSet others) const {
    const float* of_anchor = &at(slopes_, anchor * anchors_);
    float sum = 0;
    for (; others != 0; others &= others - 1) sum += of_anchor[lowest_bit(others)];
    return sum;
  }

  const PassedLevels& record_;
  const PassedLevels::Level& low_;
  Index anchors_;
  DirectedCounts counts_;
  float weight_;
  RunningCounts means_;
  std::vector<float> slopes_;
  std::vector<AnchorSet> raised_;         // Those that pass the low level, in each row.
  std::vector<std::vector<Index>> near_;  // For each, the extreme rows in its band.
};

}  // namespace maxpca::detail
