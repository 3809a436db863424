#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/law/drivers/learning/counts.hpp>

namespace maxpca::detail {

/// Counts that tell which of two anchors brings the extremes that they share. If the floods of one
/// river also raise another, that one is high in all of the first one's floods, but not the other
/// way round. Counts at a common level cannot show this. So these are of the rows in which one
/// anchor passes a high level and the other a low one, and the two orders of a pair are compared.
class DirectedCounts {
 public:
  using Level = PassedLevels::Level;

  /// The levels that are 9 or 27 times as rare as a record's lowest serve.
  static bool suit(const Level& high, const Level& low) {
    return high.sign > 0 && low.chance > 5 * high.chance && low.chance < 45 * high.chance;
  }

  DirectedCounts(const Level& high, const Level& low, Index anchors)
      : anchors_(anchors),
        usable_(high.usable & low.usable),
        passes_(static_cast<float>(high.chance * static_cast<double>(high.passed.size()))),
        observed_(tally(high.passed, low.passed)) {}

  const std::vector<float>& observed() const { return observed_; }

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

  float difference(const std::vector<float>& counts, Index a, Index b) const {
    return at(counts, a * anchors_ + b) - at(counts, b * anchors_ + a);
  }

  /// That of the difference. Each count is a share of the passes of the high level, so it is known
  /// better than a Poisson count would be.
  float variance(const std::vector<float>& counts, Index a, Index b) const {
    constexpr float binomial = 0.9F;
    float sum = 1;
    for (const float count : {at(counts, a * anchors_ + b), at(counts, b * anchors_ + a)})
      sum += count * (1 - binomial * std::min(1.0F, count / passes_));
    return sum;
  }

  /// The share of the recorded differences' squares that chance does not explain.
  float asymmetry() const {
    constexpr float by_chance = 2;  // More than 1, since one storm may fill several rows.
    float squares = 0;
    float pairs = 0;
    for (Index a = 0; a < anchors_; ++a) {
      for (Index b = 0; b < a; ++b) {
        if ((usable_ & only(a)) == 0 || (usable_ & only(b)) == 0) continue;
        const float own = difference(observed_, a, b);
        squares += own * own / variance(observed_, a, b);
        pairs += 1;
      }
    }
    return squares > by_chance * pairs ? 1 - by_chance * pairs / squares : 0;
  }

 private:
  Index anchors_;
  AnchorSet usable_;
  float passes_;
  std::vector<float> observed_;
};

/// The clearest that any level of a record shows, from 0 to 1.
inline double asymmetry_of(const PassedLevels& record, Index anchors) {
  float clearest = 0;
  for (const PassedLevels::Level& level : record.levels()) {
    const PassedLevels::Level& lowest = record.levels().front();
    if (DirectedCounts::suit(level, lowest))
      clearest = std::max(clearest, DirectedCounts(level, lowest, anchors).asymmetry());
  }
  return clearest;
}

}  // namespace maxpca::detail
