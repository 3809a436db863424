#pragma once

#include <cmath>

namespace maxpca::detail {

/// One variable's volatility. A shock is a value's distance from the mean, and tomorrow's variance
/// is floor + reaction · shock² + memory · today's. Rises and falls have reactions of their own
/// (Glosten, Jagannathan and Runkle, 1993).
struct Garch {
  double mean = 0;
  double usual =
      1;  ///< The standard deviation of the record. The variances are multiples of its square.
  double floor = 1;
  double after_rise = 0;
  double after_fall = 0;
  double memory = 0;
  double error = 0;     ///< The standard error of the log of a forecast volatility.
  double tomorrow = 1;  ///< The variance after the last row that it has seen.

  /// The variance after a row. A gap counts as a shock of the expected size.
  double next(double variance, double value) const {
    if (std::isnan(value)) return floor + ((after_rise + after_fall) / 2 + memory) * variance;
    const double shock = (value - mean) / usual;
    return floor + (shock > 0 ? after_rise : after_fall) * shock * shock + memory * variance;
  }
};

}  // namespace maxpca::detail
