#pragma once

#include <algorithm>
#include <cmath>

#include <maxpca/margins/tail.hpp>

namespace maxpca::detail {

/// A part of a distribution that begins at a threshold and follows a generalised Pareto law.
struct TailPiece {
  double threshold = 0;
  double share = 0;  ///< The chance of passing the threshold.
  ParetoTail law;
  double bound = HUGE_VAL;  ///< The law is truncated here. It lies above the threshold.

  /// Of passing a level that is not below the threshold.
  double chance(double level) const {
    const double cut = beyond_bound();
    return share * std::max(0.0, std::exp(-law.hazard(level - threshold)) - cut) / (1 - cut);
  }

  /// The inverse of `chance`.
  double level(double chance) const {
    const double cut = beyond_bound();
    const double uncut = chance + cut * (share - chance);
    return std::min(bound, threshold + law.excess(std::log(share / uncut)));
  }

  double beyond_bound() const {
    return bound < HUGE_VAL ? std::exp(-law.hazard(bound - threshold)) : 0;
  }
};

/// A point of a tail: the excess whose chance is exp(−hazard).
struct TailPoint {
  double hazard;
  double excess;
};

/// The tail of a shape that passes through a point.
inline ParetoTail tail_through(double shape, TailPoint point) {
  return {shape, point.excess / ParetoTail{shape, 1}.excess(point.hazard)};
}

/// The tail that passes through two points, as far as a shape from −1 to 3 allows.
inline ParetoTail tail_through(TailPoint near, TailPoint far) {
  double low = -1;
  double high = 3;
  for (int step = 0; step < 32; ++step) {
    const double middle = (low + high) / 2;
    (tail_through(middle, near).excess(far.hazard) < far.excess ? low : high) = middle;
  }
  return tail_through((low + high) / 2, near);
}

/// The tail with its shape raised, if need be, so that it ends a little beyond an excess.
inline ParetoTail reaching(ParetoTail tail, double excess) {
  constexpr double room = 1.01;
  tail.shape = std::max(tail.shape, -tail.scale / (room * excess));
  return tail;
}

}  // namespace maxpca::detail
