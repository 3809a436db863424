#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <maxpca/data/calendar.hpp>
#include <maxpca/data/dataset.hpp>
#include <maxpca/data/detail/years.hpp>
#include <maxpca/detail/check.hpp>

namespace maxpca::detail {

/// Seasons are laid on a year without 29 February, whatever the calendar.
inline constexpr int common_year = 365;
inline constexpr Index half_months = 24;

inline void check_days(const std::vector<int>& days) {
  for (const int day : days) {
    require(day >= 1 && day <= common_year, "a day of the year must be between 1 and 365, got ",
            day);
  }
}

/// The half month of a day of that year, counting from 0.
inline Index half_month_of(int day) {
  static const auto table = [] {
    std::array<int, common_year> found{};
    for (int past = 0; past < common_year; ++past) {
      const Date date = date_of(past, Calendar::no_leap);
      at(found, past) = 2 * (date.month - 1) + (date.day > 15 ? 1 : 0);
    }
    return found;
  }();
  return at(table, day - 1);
}

/// From 1 to 12.
inline int month_of(int day) { return 1 + static_cast<int>(half_month_of(day) / 2); }

/// The start of a day, in years.
inline double years_of(Date date) {
  return static_cast<double>(date.year) + (common_day_of_year(date) - 1.0) / common_year;
}

/// When the rows of a record were observed.
struct RowTimes {
  RowTimes() = default;

  explicit RowTimes(const Dataset& data) {
    for (Index row = 0; row < size_of(data.times.seconds); ++row) {
      const Date date = data.times.date(row);
      years.push_back(years_of(date) + 0.5 / common_year);
      days.push_back(common_day_of_year(date));
    }
    if (!years.empty()) return;
    for (const std::int64_t year : labelled_years(data))
      years.push_back(static_cast<double>(year) + 0.5);
  }

  std::vector<double> years;  ///< The middle of each row's day, or year. Empty if unknown.
  std::vector<int> days;      ///< Of the year, from 1. Empty without dates.
};

}  // namespace maxpca::detail
