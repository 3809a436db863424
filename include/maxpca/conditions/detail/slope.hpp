#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <maxpca/conditions/detail/row_times.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/detail/student.hpp>
#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The values less their mean in each row's half month, or less their one mean if there are no
/// days. A gap becomes 0.
inline Vector<double> without_season(Vector<double> values, const std::vector<int>& days) {
  std::array<double, half_months> sums{};
  std::array<double, half_months> counts{};
  const auto part = [&](Index i) { return days.empty() ? 0 : half_month_of(at(days, i)); };
  for (Index i = 0; i < values.size(); ++i) {
    if (std::isnan(values(i))) continue;
    at(sums, part(i)) += values(i);
    ++at(counts, part(i));
  }
  for (Index p = 0; p < half_months; ++p) at(sums, p) /= std::max(1.0, at(counts, p));
  for (Index i = 0; i < values.size(); ++i)
    values(i) = std::isnan(values(i)) ? 0 : values(i) - at(sums, part(i));
  return values;
}

/// The chance that an estimate is so many standard errors from 0, if those come from so many runs.
/// The runs differ in weight, so they count as half as many.
inline double two_sided_chance(double errors, Index runs) {
  if (std::isnan(errors)) return 1;
  return 2 * student_tail(std::min(std::abs(errors), 1e6), static_cast<double>(runs) / 2);
}

/// Divides a record into runs of time, of a year or more where it is long enough. Sums over runs
/// are nearly independent, though rows are not, so they give a regression its standard error.
class TimeRuns {
 public:
  /// `years` has each row's time.
  explicit TimeRuns(const std::vector<double>& years) : runs_(years.size()) {
    constexpr double fewest = 12;
    constexpr double most = 40;
    const Index rows = size_of(years);
    const std::vector<Index> order =
        sorted_indices(rows, [&](Index a, Index b) { return at(years, a) < at(years, b); });
    span_ = at(years, order.back()) - at(years, order.front());
    count_ = std::min(rows, static_cast<Index>(std::clamp(span_ + 1, fewest, most)));
    for (Index place = 0; place < rows; ++place)
      at(runs_, at(order, place)) = place * count_ / rows;
  }

  Index count() const { return count_; }
  Index of(Index row) const { return at(runs_, row); }

  /// From the first row to the last, in years.
  double span() const { return span_; }

  /// Each run's part in the error of Σ x · residual. Their length is its standard error. It allows
  /// for spells of several runs, such as wet decades.
  Vector<double> errors(const Vector<double>& x, const Vector<double>& residuals) const {
    Vector<double> parts = Vector<double>::Zero(count_);
    Vector<double> sums = Vector<double>::Zero(count_);
    for (Index i = 0; i < x.size(); ++i) {
      parts(of(i)) += x(i) * residuals(i);
      sums(of(i)) += residuals(i);
    }
    double lagged = 0;
    for (Index r = 1; r < count_; ++r) lagged += sums(r) * sums(r - 1);
    const double spells = lagged > 0 ? std::min(lagged / sums.squaredNorm(), 0.8) : 0;
    const auto runs = static_cast<double>(count_);
    constexpr double fitted = 3;  // The fit takes this many runs' worth from the residuals.
    parts *= std::sqrt((1 + spells) / (1 - spells) * runs / std::max(1.0, runs - fitted));
    return parts;
  }

 private:
  std::vector<Index> runs_;
  Index count_ = 0;
  double span_ = 0;
};

/// A regression's slope, with each run's part in its error.
struct Slope {
  double value = 0;
  Vector<double> errors;

  double error() const { return errors.norm(); }

  /// Of so clear a slope where there is none.
  double chance() const { return two_sided_chance(value / error(), errors.size()); }
};

}  // namespace maxpca::detail
