#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The largest loss and the total of each of some years.
class YearLosses {
 public:
  YearLosses(std::vector<double> largest, std::vector<double> totals)
      : largest_(std::move(largest)), totals_(std::move(totals)) {}

  double mean() const { return std::accumulate(totals_.begin(), totals_.end(), 0.0) / years(); }

  /// The standard error of the mean, as a share of it.
  double error() const {
    const double centre = mean();
    double squares = 0;
    for (const double total : totals_) squares += centre > 0 ? std::pow(total / centre - 1, 2) : 0;
    return std::sqrt(squares) / years();
  }

  /// The mean, and then the four figures of PeriodLosses for each period. It sorts the years.
  std::vector<double> figures(const std::vector<double>& periods) {
    std::sort(largest_.begin(), largest_.end(), std::greater<>());
    std::sort(totals_.begin(), totals_.end(), std::greater<>());
    std::vector<double> found{mean()};
    for (const double period : periods) {
      const auto [occurrence, beyond_occurrence] = tail_of(largest_, period);
      const auto [aggregate, beyond_aggregate] = tail_of(totals_, period);
      found.insert(found.end(), {occurrence, aggregate, beyond_occurrence, beyond_aggregate});
    }
    return found;
  }

 private:
  double years() const { return static_cast<double>(totals_.size()); }

  /// The loss of a period, and the mean from it on. As in Oasis, the k-th largest of n years has
  /// the period n / k, and the loss is straight in the period between two of them.
  std::pair<double, double> tail_of(const std::vector<double>& sorted, double period) const {
    const double rank = std::ceil(years() / period);
    const auto place = static_cast<Index>(rank) - 1;
    double loss = at(sorted, place);
    if (place > 0) {
      const double part = (period - years() / rank) / (years() / (rank - 1) - years() / rank);
      loss += part * (at(sorted, place - 1) - loss);
    }
    return {loss, std::accumulate(sorted.begin(), sorted.begin() + place, loss) / rank};
  }

  std::vector<double> largest_;
  std::vector<double> totals_;
};

}  // namespace maxpca::detail
