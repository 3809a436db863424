#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include <maxpca/detail/check.hpp>
#include <maxpca/spectral/norm.hpp>

namespace maxpca {

/// Which rows count as extreme: those whose norm on the Pareto scale is strictly above a level.
class Threshold {
 public:
  /// The level √n · ‖(1, …, 1)‖ for n rows. The number of exceedances then grows with n while
  /// their share shrinks, as a consistent estimator needs.
  Threshold() = default;

  /// A fixed level on the Pareto scale, which is the paper's n/k. Under the maximum norm, level 10
  /// takes a row if any variable is in its top tenth.
  static Threshold level(double level) {
    detail::require(level > 0 && std::isfinite(level),
                    "the threshold level must be positive and finite, got ", level);
    return {level, 0};
  }

  /// The `count` largest rows, and all that are tied with the last. The level is the next norm
  /// down.
  static Threshold exceedances(Index count) {
    detail::check_at_least(count, 1, "the number of exceedances");
    return {0, count};
  }

  /// Whether neither a level nor a number of exceedances was chosen.
  bool is_default() const { return level_ == 0 && count_ == 0; }

  /// The level that this threshold means for rows of `variables` columns with the given norms.
  double level_for(const Vector<double>& norms, Index variables, Norm norm) const {
    if (level_ > 0) return level_;
    if (count_ > 0) return level_below_largest(norms);
    return std::sqrt(static_cast<double>(norms.size())) * detail::norm_of_ones(variables, norm);
  }

 private:
  Threshold(double level, Index count) : level_(level), count_(count) {}

  double level_below_largest(const Vector<double>& norms) const {
    std::vector<double> sizes(norms.data(), norms.data() + norms.size());
    const Index rows = std::count_if(sizes.begin(), sizes.end(), [](double s) { return s > 0; });
    detail::require(count_ <= rows,
                    "the number of exceedances must be at most the number of rows (", rows,
                    "), got ", count_);
    std::nth_element(sizes.begin(), sizes.begin() + count_ - 1, sizes.end(), std::greater<>());
    const double last = detail::at(sizes, count_ - 1);
    double next = 0;
    for (const double size : sizes) next = size < last ? std::max(next, size) : next;
    return next > 0 ? next : std::nextafter(last, 0.0);
  }

  double level_ = 0;
  Index count_ = 0;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
