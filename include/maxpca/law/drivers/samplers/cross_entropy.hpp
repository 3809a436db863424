#pragma once

#include <algorithm>
#include <cmath>

#include <maxpca/detail/types.hpp>

// What the proposals that learn by the cross-entropy method (Rubinstein, 1997) have in common.
namespace maxpca::detail {

/// Weighted sums of a quantity, from which the cross-entropy method takes its mean and its spread.
struct WeightedMoments {
  double weight = 0;
  double sum = 0;
  double squares = 0;

  void add(double more, double value) {
    weight += more;
    sum += more * value;
    squares += more * value * value;
  }

  /// With other moments mixed in, as if they had a weight.
  WeightedMoments with(const WeightedMoments& other, double more) const {
    const double factor = other.weight > 0 ? more / other.weight : 0;
    return {weight + factor * other.weight, sum + factor * other.sum,
            squares + factor * other.squares};
  }

  double mean() const { return sum / weight; }
  double deviation() const { return std::sqrt(std::max(0.0, squares / weight - mean() * mean())); }
};

/// The effective number of some weighted rows.
inline double effective_rows(const Vector<double>& weights) {
  const double largest = weights.maxCoeff();
  if (!(largest > 0)) return 0;
  const Vector<double> relative = weights / largest;
  return relative.sum() * relative.sum() / relative.squaredNorm();
}

/// Weights that add up to 1, and are flattened by a power until enough rows count. A step of the
/// cross-entropy method then goes part of the way, and does not collapse on one lucky row.
inline Vector<double> tempered(Vector<double> weights, double enough) {
  weights /= weights.maxCoeff();
  for (int step = 0; step < 40 && effective_rows(weights) < enough; ++step) {
    for (double& weight : entries(weights)) weight = std::pow(weight, 0.7);
  }
  return weights / weights.sum();
}

}  // namespace maxpca::detail
