#pragma once

#include <algorithm>
#include <cmath>

#include <maxpca/law/drivers/response.hpp>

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

/// A logistic law for a raised driver, whose tails are heavier than those of any that it stands
/// in for. Its location counts from the driver's need.
struct DriverTilt {
  static constexpr double least_scale = 0.7;
  static constexpr double scale_for_deviation = 0.6;  // It is 0.55 for the logistic law itself.

  double location = 1.5;
  double scale = 1.5;

  double quantile(double uniform, double need) const {
    return std::max(least_gumbel, need + location + scale * std::log(uniform / (1 - uniform)));
  }

  double density(double value, double need) const {
    const double fall = std::exp(-std::abs(value - need - location) / scale);
    return fall / (scale * (1 + fall) * (1 + fall));
  }

  void adapt(const WeightedMoments& own, const WeightedMoments& pool, double prior) {
    const double deviation = scale / scale_for_deviation;
    const WeightedMoments before{1, location, location * location + deviation * deviation};
    const WeightedMoments all = own.with(pool.with(before, prior), prior);
    location = all.mean();
    scale = std::max(least_scale, scale_for_deviation * all.deviation());
  }
};

}  // namespace maxpca::detail
