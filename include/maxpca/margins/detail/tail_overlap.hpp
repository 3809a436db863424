#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>
#include <vector>

#include <maxpca/margins/margin.hpp>

namespace maxpca::detail {

/// How far the excesses of a table fall short of being independent evidence of a shape. It compares
/// the variance of sums of their influences with what independent ones would have.
class TailOverlap {
 public:
  TailOverlap() = default;

  explicit TailOverlap(Index rows)
      : run_(static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(rows)) / 2))),
        of_rows_(static_cast<std::size_t>(rows)) {}

  /// `values` times `sign` are a column, whose `excesses` over a threshold begin with the largest.
  void add(const double* values, double sign, double threshold,
           const std::vector<double>& excesses) {
    const auto count = static_cast<double>(excesses.size());
    double of_run = 0;
    for (Index i = 0; i < size_of(of_rows_); ++i) {
      if (const double excess = sign * values[i] - threshold; excess > 0) {
        const auto above =
            static_cast<double>(count_above(excesses, excess) + count_from(excesses, excess));
        const double height = std::log(2 * count / above);
        // The influence on the log of a level far out, which has a part of each parameter.
        const double influence = (height * height / 2 - height) / std::sqrt(count);
        at(of_rows_, i) += influence;
        of_run += influence;
        alone_ += influence * influence;
      }
      if ((i + 1) % run_ == 0 || i + 1 == size_of(of_rows_))
        in_runs_ += std::pow(std::exchange(of_run, 0), 2);
    }
    ++variables_;
  }

  /// Adds other columns of the same table.
  void add(const TailOverlap& other) {
    for (Index i = 0; i < size_of(of_rows_); ++i) at(of_rows_, i) += at(other.of_rows_, i);
    alone_ += other.alone_;
    in_runs_ += other.in_runs_;
    variables_ += other.variables_;
  }

  auto fields() { return std::tie(run_, of_rows_, alone_, in_runs_, variables_); }

  /// How many excesses of a variable are worth one independent one, as when a storm fills several
  /// rows.
  double clustering() const { return alone_ > 0 ? std::max(1.0, in_runs_ / alone_) : 1; }

  /// The mean correlation between the errors of two variables' shapes.
  double correlation() const {
    if (variables_ < 2) return 0;
    double together = 0;
    for (const double sum : of_rows_) together += sum * sum;
    return std::clamp((together / alone_ - 1) / (variables_ - 1), 0.0, 1.0);
  }

 private:
  Index run_ = 0;
  std::vector<double> of_rows_;
  double alone_ = 0;
  double in_runs_ = 0;
  double variables_ = 0;
};

}  // namespace maxpca::detail
