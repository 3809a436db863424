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
  const Eigen::ArrayXd values =
      sign * Eigen::Map<const Eigen::ArrayXd>(record.data(), size_of(record));
  const double end = values.maxCoeff();
  const double next = (values < end).select(values, -HUGE_VAL).maxCoeff();
  const double other_end = values.minCoeff();
  const Index copies = (values == end).count();
  if ((values < next && values > other_end).count() < 10) return std::nullopt;
  const double distance = (end - next) / (next - other_end);
  const bool repeated = copies > (values == next).count();
  // KNMI's −1 for a trace of rain is no fill value.
  const bool only_negative = sign < 0 && end > 1 && next <= 0;
  const bool fills =
      only_negative ? copies > 2 || distance > 1 : repeated && distance > (copies > 2 ? 0.7 : 5);
  return fills ? std::optional(sign * end) : std::nullopt;
}

}  // namespace maxpca::detail
