#pragma once

#include <optional>

#include <maxpca/fit/detail/tiles.hpp>
#include <maxpca/fit/upper_bound.hpp>

namespace maxpca::detail {

/// A measure, with the work on it that the fits along a path share.
template <typename Scalar>
class Problem {
 public:
  Problem(const SpectralMeasure<Scalar>& measure, int threads)
      : measure_(measure), workers_(threads), bounds_(measure, workers_) {}

  const SpectralMeasure<Scalar>& measure() const { return measure_; }
  Workers& workers() { return workers_; }

  const Tiles& tiles() {
    if (!tiles_) tiles_.emplace(measure_, workers_);
    return *tiles_;
  }

  /// Spares the greedy choice of the bound's variables, where a like problem has been solved.
  void bound_by_leaders_of(const Model<Scalar>& known) {
    for (Index l = 0; l < known.rank(); ++l) bounds_.add(known.leading_variable(l));
  }

  /// The ranks that are asked for must not fall.
  UpperBound<Scalar> bound(Index rank) { return bounds_.search(rank); }

 private:
  const SpectralMeasure<Scalar>& measure_;
  Workers workers_;
  BoundSearch<Scalar> bounds_;
  std::optional<Tiles> tiles_;
};

}  // namespace maxpca::detail
