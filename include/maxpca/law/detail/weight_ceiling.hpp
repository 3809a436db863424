#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include <maxpca/detail/random.hpp>

namespace maxpca::detail {

/// Makes weighted draws even, by keeping each in proportion to its weight. The weights have no
/// known bound, so the ceiling is set where it cuts a thousandth off the sum of a trial's.
class WeightCeiling {
 public:
  WeightCeiling() = default;

  /// `draw` gives the weight of a new draw.
  explicit WeightCeiling(const std::function<double()>& draw) {
    constexpr std::size_t trials = 8192;
    constexpr double cut_off = 0.001;
    std::vector<double> weights(trials);
    double total = 0;
    for (double& weight : weights) total += weight = draw();
    mean_ = total / static_cast<double>(weights.size());
    std::sort(weights.begin(), weights.end(), std::greater<>());
    double above = -cut_off * total;
    for (Index i = 1; i <= size_of(weights); ++i) {
      ceiling_ = (above += at(weights, i - 1)) / static_cast<double>(i);
      if (i < size_of(weights) && ceiling_ >= at(weights, i)) break;
    }
  }

  /// Of the trial's weights. No draw is ever kept if it is 0.
  double mean() const { return mean_; }
  /// The share of the draws that are kept.
  double acceptance() const { return mean_ / ceiling_; }

  bool keeps(double weight, Random& random) const { return random.uniform() * ceiling_ < weight; }

 private:
  double mean_ = 0;
  double ceiling_ = 1;
};

}  // namespace maxpca::detail
