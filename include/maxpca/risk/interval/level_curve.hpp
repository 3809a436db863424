#pragma once

#include <cstdint>
#include <vector>

#include <maxpca/risk/interval/middle.hpp>
#include <maxpca/risk/interval/replicates.hpp>

namespace maxpca::detail {

/// A variable's level at any chance, with the interval that `ask` allows its tail.
class LevelCurve {
 public:
  LevelCurve(const JointModel& fitted, Index variable, std::uint64_t seed, double confidence)
      : margin_(fitted.margins[variable]), sign_(fitted.margins.sign()), confidence_(confidence) {
    if (!fitted.law) return;
    Query query;
    query.limits.push_back({variable, Role::event, 0, 1, true});
    Workers alone(1);
    const Replicates laws(fitted, query, seed, alone);
    for (Index r = 0; r < Replicates::count; ++r) replicates_.push_back(laws[r].margin(variable));
  }

  Figure operator()(double chance) const {
    const double level = sign_ * margin_.level(chance);
    if (replicates_.empty()) return {level, {gap, gap}};
    std::vector<double> levels;
    levels.reserve(replicates_.size());
    for (const MarginReplicate& margin : replicates_)
      levels.push_back(sign_ * margin.level(chance));
    return with_middle(level, levels, confidence_);
  }

 private:
  const Margin& margin_;
  double sign_;
  double confidence_;
  std::vector<MarginReplicate> replicates_;
};

}  // namespace maxpca::detail
