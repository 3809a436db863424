#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The value at one end of a record, if it stands as a fill value does, whatever its units: the
/// same several times and far from all others, or the only one below 0. `sign` is 1 for the upper
/// end.
inline std::optional<double> fill_value_of(const std::vector<double>& record, double sign) {
  if (record.empty()) return std::nullopt;
  // Distances from the next value, in ranges of all others. The more copies, the less is needed.
  constexpr double far_for_many = 0.7;
  constexpr double far_for_two = 5;
  const Eigen::Map<const Vector<double>> values(record.data(), size_of(record));
  const double end = sign > 0 ? values.maxCoeff() : -values.minCoeff();
  const double other_end = sign > 0 ? values.minCoeff() : -values.maxCoeff();
  double next = -HUGE_VAL;
  for (const double x : record) {
    if (sign * x > next && sign * x < end) next = sign * x;
  }
  const double distance = (end - next) / (next - other_end);
  // KNMI's −1 for a trace of rain is no fill value.
  const bool only_negative = sign < 0 && end > 1 && next <= 0;
  if (!only_negative && !(distance > far_for_many)) return std::nullopt;
  const auto is_inside = [&](double x) { return sign * x < next && sign * x > other_end; };
  if (count_where(record, is_inside) < 10) return std::nullopt;

  const Index copies = std::count(record.begin(), record.end(), sign * end);
  const bool repeated = copies > std::count(record.begin(), record.end(), sign * next);
  const bool fills = only_negative
                         ? copies > 2 || distance > 1
                         : repeated && distance > (copies > 2 ? far_for_many : far_for_two);
  return fills ? std::optional(sign * end) : std::nullopt;
}

}  // namespace maxpca::detail
