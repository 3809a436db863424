#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <maxpca/detail/normal.hpp>
#include <maxpca/detail/random.hpp>
#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// A draw from the gamma law with a shape and the scale 1 (Marsaglia and Tsang, 2000).
inline double draw_gamma(double shape, Random& random) {
  const double lowering = shape < 1 ? std::pow(random.uniform(), 1 / shape) : 1;
  const double mode = shape + (shape < 1 ? 1 : 0) - 1.0 / 3;
  for (;;) {
    const double z = draw_normal(random);
    const double cube = std::pow(1 + z / std::sqrt(9 * mode), 3);
    if (cube > 0 && -random.exponential() < z * z / 2 + mode * (1 - cube + std::log(cube)))
      return lowering * mode * cube;
  }
}

/// How many events a year has. Each year multiplies the rate of all events by a factor of its own,
/// which follows a gamma law with the mean 1. So a count is negative binomial.
struct YearLaw {
  double variance = 0;  ///< Of that factor. At 0 a count is Poisson.
  double error = 0;     ///< The standard error of that variance.
  /// Whether a year is exactly one row instead, as in a record of annual maxima.
  bool has_one_row = false;

  bool is_poisson() const { return variance == 0 && !has_one_row; }

  /// A record of annual maxima may still be said to have some other number of rows in a year.
  YearLaw for_rows(double rows_per_year) const {
    return {variance, error, has_one_row && std::abs(rows_per_year - 1) < 0.1};
  }

  /// The law whose variance is off by so many standard errors. It is even on the scale of its root.
  YearLaw moved(double errors) const {
    if (variance == 0) return *this;
    const double root =
        std::max(0.0, std::sqrt(variance) + errors * error / std::sqrt(4 * variance));
    return {root * root, error, has_one_row};
  }

  double factor(std::uint64_t seed, Index year) const {
    if (variance == 0) return 1;
    Random random(seed, Stream::year, year);
    return variance * draw_gamma(1 / variance, random);
  }

  /// The log of the chance that a year lacks an event which it has `rate` times on average.
  double log_chance_of_none(double rate) const {
    if (has_one_row) return std::log1p(-std::min(rate, 1.0));
    return variance == 0 ? -rate : -std::log1p(rate * variance) / variance;
  }

  /// The chance of n or more such events, for n = 0, …, `most`.
  std::vector<double> chances_of_at_least(double rate, Index most) const {
    std::vector<double> chances{std::exp(log_chance_of_none(rate))};
    if (has_one_row) chances.push_back(1 - chances.front());
    // The terms are added from the far end, so that a tiny chance keeps its digits.
    double log_term = log_chance_of_none(rate);
    for (Index n = 1; !has_one_row && n <= most + reach(rate); ++n) {
      const auto count = static_cast<double>(n);
      log_term += std::log(rate * (1 + (count - 1) * variance) / (count * (1 + rate * variance)));
      chances.push_back(std::exp(log_term));
    }
    for (Index n = size_of(chances) - 1; n > 0; --n) at(chances, n - 1) += at(chances, n);
    chances.resize(static_cast<std::size_t>(most + 1));
    return chances;
  }

  /// A count that under one year in a million passes.
  Index reach(double rate) const {
    return 8 +
           std::lround(rate + 5 * std::sqrt(rate * (1 + rate * variance)) + 14 * rate * variance);
  }
};

}  // namespace maxpca::detail
