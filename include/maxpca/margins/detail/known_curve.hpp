#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/margins/detail/tail_piece.hpp>

namespace maxpca::detail {

/// A level, and the chance of passing it.
struct CurvePoint {
  double chance;
  double level;
};

/// A frequency curve through some points, from the first of them on. Between and beyond them it is
/// a generalised Pareto tail.
class KnownCurve {
 public:
  KnownCurve() = default;

  /// There are two or more points, whose levels rise as their chances fall. The first only joins
  /// the curve to the record. The last three of the others give the shape, and with fewer it is
  /// `shape`.
  KnownCurve(const std::vector<CurvePoint>& points, double shape, double bound) {
    const Index last = size_of(points) - 1;
    const auto step = [&](Index from, Index to) {
      return TailPoint{std::log(at(points, from).chance / at(points, to).chance),
                       at(points, to).level - at(points, from).level};
    };
    if (last >= 3) shape = tail_through(step(last - 2, last - 1), step(last - 2, last)).shape;
    for (Index p = 0; p < last; ++p) {
      pieces_.push_back(
          {at(points, p).level, at(points, p).chance, tail_through(shape, step(p, p + 1))});
    }
    const double scale = pieces_.back().law.scale * std::exp(shape * step(last - 1, last).hazard);
    pieces_.push_back({points.back().level, points.back().chance, {shape, scale}, bound});
  }

  bool covers_level(double level) const { return !empty() && level > pieces_.front().threshold; }
  bool covers_chance(double chance) const { return !empty() && chance < pieces_.front().share; }
  bool empty() const { return pieces_.empty(); }
  double shape() const { return pieces_.back().law.shape; }

  double chance(double level) const {
    return std::find_if(pieces_.rbegin(), pieces_.rend(),
                        [&](const TailPiece& piece) { return level >= piece.threshold; })
        ->chance(level);
  }

  double level(double chance) const {
    return std::find_if(pieces_.rbegin(), pieces_.rend(),
                        [&](const TailPiece& piece) { return chance <= piece.share; })
        ->level(chance);
  }

 private:
  std::vector<TailPiece> pieces_;
};

}  // namespace maxpca::detail
