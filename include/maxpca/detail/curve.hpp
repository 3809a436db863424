#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include <maxpca/detail/linkage.hpp>

namespace maxpca::detail {

/// A costly function as a table: straight between evenly spaced nodes, and level beyond the ends.
class Curve {
 public:
  /// `function` is called with increasing arguments, up to less than a spacing beyond `to`.
  Curve(double from, double to, double spacing, const std::function<double(double)>& function)
      : from_(from), per_unit_(1 / spacing), last_(std::ceil((to - from) / spacing)) {
    for (int node = 0; node <= last_; ++node) values_.push_back(function(from + node * spacing));
    values_.push_back(values_.back());
  }

  MAXPCA_ALWAYS_INLINE double operator()(double x) const {
    const double place = std::min(last_, std::max(0.0, (x - from_) * per_unit_));
    const auto node = static_cast<int>(place);
    const double* pair = values_.data() + node;
    return pair[0] + (place - node) * (pair[1] - pair[0]);
  }

 private:
  double from_;
  double per_unit_;
  double last_;
  std::vector<double> values_;
};

}  // namespace maxpca::detail
