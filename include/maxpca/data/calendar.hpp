#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cstdint>
#include <optional>

namespace maxpca {

/// The calendars of the CF (Climate and Forecast) conventions, which NetCDF files use.
enum class Calendar {
  proleptic_gregorian,  ///< Today's leap years hold at all times.
  standard,             ///< It is Julian before 15 October 1582, and Gregorian from then on.
  julian,               ///< Every fourth year is a leap year.
  no_leap,              ///< Every year has 365 days.
  all_leap,             ///< Every year has 366 days.
  days_360              ///< Every month has 30 days.
};

/// The calendar's name in the CF conventions, such as `noleap` or `360_day`.
inline const char* name_of(Calendar calendar) {
  constexpr const char* names[] = {
      "proleptic_gregorian", "standard", "julian", "noleap", "all_leap", "360_day"};
  return names[static_cast<int>(calendar)];
}

/// A day in some Calendar. It is not checked; day_number() tells whether it exists.
struct Date {
  std::int64_t year;  ///< It is written in full, and the year before 1 is 0.
  int month;          ///< From 1.
  int day;            ///< From 1.
};

namespace detail {

inline constexpr std::int64_t seconds_in_day = 86'400;
inline constexpr std::int64_t first_gregorian_day = -141'427;

constexpr std::int64_t floor_div(std::int64_t a, std::int64_t b) {
  return a / b - (a % b < 0 ? 1 : 0);
}
constexpr std::int64_t floor_mod(std::int64_t a, std::int64_t b) { return a - b * floor_div(a, b); }

/// The number of a year's first day. The calendars of the real world share their numbers.
inline std::int64_t new_year(std::int64_t year, Calendar calendar) {
  if (calendar == Calendar::no_leap) return 365 * (year - 1970);
  if (calendar == Calendar::all_leap) return 366 * (year - 1970);
  if (calendar == Calendar::days_360) return 360 * (year - 1970);
  const std::int64_t past = year - 1;
  const std::int64_t julian = 365 * past + floor_div(past, 4) - 719'164;
  if (calendar == Calendar::julian) return julian;
  return julian + 2 - floor_div(past, 100) + floor_div(past, 400);
}

inline int days_in_month(std::int64_t year, int month, Calendar calendar) {
  constexpr int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  if (calendar == Calendar::days_360) return 30;
  if (month != 2) return lengths[month - 1];
  return static_cast<int>(new_year(year + 1, calendar) - new_year(year, calendar)) - 337;
}

inline double days_in_year(Calendar calendar) {
  return static_cast<double>(new_year(2400, calendar) - new_year(2000, calendar)) / 400;
}

}  // namespace detail

/// The days since 1970-01-01, or nothing if the calendar has no such day.
inline std::optional<std::int64_t> day_number(Date date,
                                              Calendar calendar = Calendar::proleptic_gregorian) {
  if (calendar == Calendar::standard) {
    const auto day = day_number(date);
    if (day && *day >= detail::first_gregorian_day) return day;
    const auto earlier = day_number(date, Calendar::julian);
    return earlier && *earlier < detail::first_gregorian_day ? earlier : std::nullopt;
  }
  if (date.month < 1 || date.month > 12 || date.day < 1 ||
      date.day > detail::days_in_month(date.year, date.month, calendar)) {
    return std::nullopt;
  }
  std::int64_t day = detail::new_year(date.year, calendar) + date.day - 1;
  for (int month = 1; month < date.month; ++month) {
    day += detail::days_in_month(date.year, month, calendar);
  }
  return day;
}

namespace detail {

/// A date's day in a year of 365, from 1. A day that such a year lacks is the last of its month.
inline int common_day_of_year(Date date) {
  const int last = days_in_month(1970, date.month, Calendar::no_leap);
  return 1 + static_cast<int>(*day_number({1970, date.month, std::min(date.day, last)}));
}

}  // namespace detail

/// The date that lies `day` days after 1970-01-01.
inline Date date_of(std::int64_t day, Calendar calendar = Calendar::proleptic_gregorian) {
  if (calendar == Calendar::standard) {
    return day < detail::first_gregorian_day ? date_of(day, Calendar::julian) : date_of(day);
  }
  Date date{
      1970 + static_cast<std::int64_t>(static_cast<double>(day) / detail::days_in_year(calendar)),
      1, 1};
  while (detail::new_year(date.year, calendar) > day) --date.year;
  while (detail::new_year(date.year + 1, calendar) <= day) ++date.year;
  date.day += static_cast<int>(day - detail::new_year(date.year, calendar));
  while (date.day > detail::days_in_month(date.year, date.month, calendar)) {
    date.day -= detail::days_in_month(date.year, date.month++, calendar);
  }
  return date;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
