#pragma once

#include <cmath>
#include <functional>

#include <maxpca/data/dataset.hpp>

#include "support/models.hpp"

// Dated series with known properties.
namespace support {

inline constexpr std::int64_t day_length = 86'400;

/// Gives the rows the days from `first` on for which `has` holds.
inline maxpca::Dataset dated(const MatrixXd& values, maxpca::Date first = {1970, 1, 1},
                             const std::function<bool(std::int64_t)>& has = {}) {
  maxpca::Dataset data(values);
  for (std::int64_t day = *maxpca::day_number(first);
       static_cast<Index>(data.times.seconds.size()) < values.rows(); ++day) {
    if (!has || has(day)) data.times.seconds.push_back(day * day_length);
  }
  return data;
}

/// 1 January 1970 was a Thursday.
inline bool is_weekday(std::int64_t day) { return (day + 3) % 7 < 5; }

/// Twelve storms a year come at random, each with a standard exponential peak. It rises for a day
/// and recedes for four, and reaches the second gauge a day later.
struct StormySeries {
  static constexpr double storms_per_year = 12;

  static double level_of(double return_period) { return std::log(storms_per_year * return_period); }

  static maxpca::Dataset sample(Index years, std::uint64_t seed) {
    constexpr double shape[] = {0.6, 1, 0.85, 0.65, 0.45, 0.25};
    maxpca::detail::Random random = random_stream(seed);
    MatrixXd values = 0.1 * random_matrix(years * 1461 / 4, 2, random);
    for (Index day = 0; day + 7 < values.rows(); ++day) {
      if (random.uniform() > storms_per_year / 365.25) continue;
      const double peak = -std::log(random.uniform());
      for (Index cell = 0; cell < 12; ++cell) {
        double& value = values(day + cell / 2 + cell % 2, cell % 2);
        value = std::max(value, peak * shape[cell / 2]);
      }
    }
    return dated(values, {1800, 1, 1});
  }
};

}  // namespace support
