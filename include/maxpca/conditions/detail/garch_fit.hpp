#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/conditions/detail/garch.hpp>
#include <maxpca/detail/optimizer.hpp>
#include <maxpca/detail/student.hpp>
#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// Fits a Garch by the likelihood of Student shocks, which one crash cannot pull as it does a
/// Gaussian one. The law of the shocks is then left to the margins.
class GarchFit {
 public:
  static constexpr Index fewest_values = 100;

  /// The values are in order of time, and may have gaps.
  explicit GarchFit(Vector<double> values) : values_(std::move(values)) {
    count_ = static_cast<double>(count_where(values_, [](double x) { return !std::isnan(x); }));
    double largest = 0;
    for (const double x : entries(values_)) {
      base_.mean += std::isnan(x) ? 0 : x / count_;
      largest = std::fmax(largest, std::abs(x));
    }
    double squares = 0;
    for (const double x : entries(values_))
      squares += std::isnan(x) ? 0 : std::pow((x - base_.mean) / largest, 2) / count_;
    base_.usual = largest * std::sqrt(squares);
  }

  Garch run() const {
    constexpr int evaluations = 400;
    std::vector<double> x{-3.5, 0.27, 0, 0, 0.15};
    Optimizer(NLOPT_LN_BOBYQA, {-6.5, 0.01, -1, -2.5, 0.01}, {0, 0.7, 1, 2.5, 0.35})
        .minimize([&](const double* point, double*) { return cost(point); }, x, evaluations, 2e-3);
    Garch fitted = garch_at(x.data());
    for (const double value : entries(values_))
      fitted.tomorrow = fitted.next(fitted.tomorrow, value);
    // Four parameters share the information of the rows on the log of a Student scale.
    fitted.error = std::sqrt(4 * (1 + 3 * x[4]) / (2 * count_));
    return fitted;
  }

 private:
  /// The coordinates are the log of the share of a variance that is forgotten in a row, the root of
  /// the shock's share in the rest, how much more a fall counts than a rise, the log of the
  /// variance in the long run, and the inverse of the degrees of freedom.
  Garch garch_at(const double* x) const {
    const double forgotten = std::exp(x[0]);
    const double reaction = (1 - forgotten) * x[1] * x[1];
    Garch garch = base_;
    garch.floor = forgotten * std::exp(x[3]);
    garch.after_rise = reaction * (1 - x[2]);
    garch.after_fall = reaction * (1 + x[2]);
    garch.memory = 1 - forgotten - reaction;
    return garch;
  }

  /// The negative log-likelihood, with a weak prior against asymmetry.
  double cost(const double* x) const {
    const Garch garch = garch_at(x);
    const double freedom = 1 / x[4];
    double sum = count_ * (log_gamma(freedom / 2) - log_gamma((freedom + 1) / 2) +
                           std::log(freedom - 2) / 2) +
                 2 * x[2] * x[2];
    double variance = 1;
    constexpr Index together = 8;  // One logarithm serves so many factors.
    for (Index first = 0; first < values_.size(); first += together) {
      double variances = 1;
      double tails = 1;
      for (Index i = first; i < std::min(first + together, values_.size()); ++i) {
        if (!std::isnan(values_(i))) {
          const double shock = (values_(i) - garch.mean) / garch.usual;
          variances *= variance;
          tails *= 1 + shock * shock / (variance * (freedom - 2));
        }
        variance = garch.next(variance, values_(i));
      }
      sum += (std::log(variances) + (freedom + 1) * std::log(tails)) / 2;
    }
    return sum;
  }

  Vector<double> values_;
  double count_ = 0;
  Garch base_;
};

}  // namespace maxpca::detail
