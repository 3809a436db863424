#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/law/detail/importance_function.hpp>

namespace maxpca::detail {

/// Weighted draws of a quantity, and what they say about its upper tail.
struct WeightedSample {
  explicit WeightedSample(Index size = 0) : draws(static_cast<std::size_t>(size)) {}

  struct Draw {
    double value;
    double weight;
    double capped;  ///< The value of a sum whose terms are cut off far out.
  };

  /// Sets the draws from `first` on to the importance of some rows. A term of a sum is capped at
  /// the normal score `cap`.
  void record(Index first, const WeightedScores& rows, const ImportanceFunction& importance,
              double cap = HUGE_VAL) {
    for (Index i = 0; i < rows.weights.size(); ++i) {
      const double* scores = &rows.scores(0, i);
      const double value = importance(scores);
      at(draws, first + i) = {value, rows.weights(i),
                              cap < HUGE_VAL ? importance.sum(scores, cap) : value};
    }
  }

  Estimate chance_above(double level) const {
    double sum = 0;
    for (const Draw& draw : draws) sum += draw.value > level ? draw.weight : 0;
    if (sum == 0) return {};
    double squares = 0;
    for (const Draw& draw : draws) {
      if (draw.value > level) squares += (draw.weight / sum) * (draw.weight / sum);
    }
    const auto count = static_cast<double>(draws.size());
    return {std::min(1.0, sum / count), std::sqrt(std::max(0.0, squares - 1 / count))};
  }

  /// The least value that is passed with at most a chance. It reorders the draws.
  double level(double chance) {
    std::sort(draws.begin(), draws.end(),
              [](const Draw& a, const Draw& b) { return a.value > b.value; });
    double left = chance * static_cast<double>(draws.size());
    double found = -HUGE_VAL;
    for (auto draw = draws.begin(); draw != draws.end() && draw->value > -HUGE_VAL && left >= 0;
         ++draw) {
      found = draw->value;
      left -= draw->weight;
    }
    return found;
  }

  /// The mean of the capped value's excess over a level, where rows below the level count as 0.
  double mean_excess(double level) const {
    double sum = 0;
    for (const Draw& draw : draws) {
      sum += draw.value > level ? draw.weight * (draw.capped - level) : 0;
    }
    return sum / static_cast<double>(draws.size());
  }

  std::vector<Draw> draws;
};

}  // namespace maxpca::detail
