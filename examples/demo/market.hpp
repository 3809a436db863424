#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include <maxpca/data/dataset.hpp>
#include <maxpca/simulate/logistic.hpp>

/// A made-up stock market. Its daily log returns are independent from day to day, and follow a
/// Student law with 4 degrees of freedom, so the risk of any portfolio is known exactly.
namespace market {

using Eigen::Index;
using Eigen::MatrixXd;

inline constexpr std::array<const char*, 3> sector_names = {"Bank", "Mine", "Tech"};
inline constexpr auto sectors = static_cast<Index>(sector_names.size());
inline constexpr Index shares_per_sector = 4;
inline constexpr Index shares = sectors * shares_per_sector;
inline constexpr double volatility = 0.015;  // The standard deviation of a daily return.
inline constexpr double correlation_within = 0.8;
inline constexpr double correlation_between = 0.3;

/// Twenty years of weekdays, without New Year's Day and Christmas.
inline maxpca::Times trading_days() {
  maxpca::Times times;
  const std::int64_t last = *maxpca::day_number({2023, 12, 31});
  for (std::int64_t day = *maxpca::day_number({2004, 1, 1}); day <= last; ++day) {
    const maxpca::Date date = maxpca::date_of(day);
    const bool weekend = (day + 3) % 7 >= 5;  // Day 0 was a Thursday.
    const bool holiday = (date.month == 1 && date.day == 1) ||
                         (date.month == 12 && (date.day == 25 || date.day == 26));
    if (!weekend && !holiday) times.seconds.push_back(maxpca::days(1).count() * day);
  }
  return times;
}

/// Standard normal draws, by the method of Box and Muller from unit Fréchet ones.
inline MatrixXd sample_normal(Index rows, Index columns, std::uint64_t seed) {
  const MatrixXd frechet = maxpca::sample_logistic(2, 1, rows * columns, seed);
  const double turn = 2 * std::acos(-1.0);
  MatrixXd normal(rows, columns);
  for (Index k = 0; k < normal.size(); ++k) {
    normal(k) = std::sqrt(2 / frechet(k, 0)) * std::cos(turn * std::exp(-1 / frechet(k, 1)));
  }
  return normal;
}

/// Closing prices in whole cents, from 100. A share moves with the market, with its sector and by
/// itself, and a nervous day enlarges all of these moves. With `spells`, a large move also raises
/// its share's volatility for some weeks, as in a GARCH model.
inline maxpca::Dataset simulate_prices(bool spells = false) {
  const maxpca::Times times = trading_days();
  const auto days = static_cast<Index>(times.seconds.size());
  const MatrixXd market_news = sample_normal(days, 1, 5);
  const MatrixXd sector_news = sample_normal(days, sectors, 6);
  const MatrixXd own_news = sample_normal(days, shares, 7);
  const MatrixXd nerves = maxpca::sample_logistic(2, 1, days, 8);

  maxpca::Dataset prices(MatrixXd(days, shares));
  for (Index share = 0; share < shares; ++share) {
    const Index sector = share / shares_per_sector;
    prices.names[static_cast<std::size_t>(share)] =
        sector_names[static_cast<std::size_t>(sector)] +
        ("_" + std::to_string(share % shares_per_sector + 1));
    double price = 100;
    double variance = 1;  // As a multiple of the usual one.
    for (Index day = 0; day < days; ++day) {
      prices.values(day, share) = std::round(100 * price) / 100;
      const double news =
          std::sqrt(correlation_between) * market_news(day, 0) +
          std::sqrt(correlation_within - correlation_between) * sector_news(day, sector) +
          std::sqrt(1 - correlation_within) * own_news(day, share);
      // Two exponential draws add up to half a χ² with 4 degrees of freedom.
      const double move =
          std::sqrt(variance) * news / std::sqrt(1 / nerves(day, 0) + 1 / nerves(day, 1));
      price *= std::exp(volatility * move);
      if (spells) variance = 0.02 + 0.08 * move * move + 0.9 * variance;
    }
  }
  prices.times = times;
  prices.labels = {{"date", maxpca::LabelKind::date, times.iso()}};
  return prices;
}

}  // namespace market
