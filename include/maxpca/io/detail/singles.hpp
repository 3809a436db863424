#pragma once

#include <cmath>

namespace maxpca::io::detail {

/// A float as the decimal that it stands for: 93.56, and not 93.55999755859375. Model files
/// rely on it, so it must not change.
inline double as_decimal(double single) {
  const double size = std::abs(single);
  if (!(size > 1e-15 && size < 1e7)) return single;
  double power = 1;
  while (size * power < 1e6) power *= 10;
  const double decimal = std::round(single * power) / power;
  return static_cast<float>(decimal) == static_cast<float>(single) ? decimal : single;
}

}  // namespace maxpca::io::detail
