#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include <maxpca/data/calendar.hpp>
#include <maxpca/detail/check.hpp>

namespace maxpca {

/// A length of time.
using Duration = std::chrono::seconds;

/// So many hours, rounded to a second. Throws std::invalid_argument unless the count's size is
/// below 1e12.
inline Duration hours(double count) {
  detail::require(std::abs(count) < 1e12, "a length of time must be below 1e12 hours, got ", count);
  return Duration(std::llround(3600 * count));
}

/// So many days of 24 hours, rounded to a second.
inline Duration days(double count) { return hours(24 * count); }

namespace detail {

/// A date in ISO form, with as much of the time of day as steps of `unit` seconds need.
inline std::string iso_text(Date date, std::int64_t second = 0,
                            std::int64_t unit = seconds_in_day) {
  char text[64];
  const auto clock = static_cast<int>(second);
  const int length = std::snprintf(text, sizeof text, "%s%04lld-%02d-%02dT%02d:%02d:%02d",
                                   date.year < 0 ? "-" : "", std::llabs(date.year), date.month,
                                   date.day, clock / 3600, clock / 60 % 60, clock % 60);
  return {text, static_cast<std::size_t>(length - (unit == seconds_in_day ? 9
                                                   : unit == 60           ? 3
                                                                          : 0))};
}

/// The median of the steps between sorted times that differ; 0 if there is none.
inline std::int64_t usual_step(const std::vector<std::int64_t>& times) {
  std::vector<std::int64_t> steps;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (times[i] > times[i - 1]) steps.push_back(times[i] - times[i - 1]);
  }
  if (steps.empty()) return 0;
  const auto middle = steps.begin() + (size_of(steps) - 1) / 2;
  std::nth_element(steps.begin(), middle, steps.end());
  return *middle;
}

}  // namespace detail

/// The time of each row of a dataset.
struct Times {
  std::vector<std::int64_t> seconds;  ///< Since the start of 1970-01-01, in the calendar.
  /// The calendar that turns the seconds into dates.
  Calendar calendar = Calendar::proleptic_gregorian;
  bool utc = false;  ///< Whether they are known to be in UTC.
  /// For each row, the seconds by which its own clock is ahead of UTC; or empty. Periods and
  /// seasons are cut by that clock.
  std::vector<std::int64_t> offsets = {};

  /// Whether the rows have no times.
  bool empty() const { return seconds.empty(); }

  /// The day of a row, counted from 1970-01-01, which is 0.
  std::int64_t day(Index row) const {
    return detail::floor_div(detail::at(seconds, row), detail::seconds_in_day);
  }
  /// The date of a row in `calendar`.
  Date date(Index row) const { return date_of(day(row), calendar); }

  /// Each time in ISO form: 2019-10-27, or 2019-10-27T01:30Z where the time of day matters.
  std::vector<std::string> iso() const {
    std::int64_t unit = detail::seconds_in_day;
    for (const std::int64_t time : seconds) {
      if (time % unit != 0) unit = time % 60 == 0 ? 60 : 1;
    }
    std::vector<std::string> texts;
    texts.reserve(seconds.size());
    for (Index row = 0; row < detail::size_of(seconds); ++row) {
      const std::int64_t second =
          detail::floor_mod(detail::at(seconds, row), detail::seconds_in_day);
      texts.push_back(detail::iso_text(date(row), second, unit) + (utc && unit <= 60 ? "Z" : ""));
    }
    return texts;
  }

  /// One row's time in ISO form, with the time of day unless it is midnight.
  std::string iso(Index row) const {
    return Times{{detail::at(seconds, row)}, calendar, utc}.iso().front();
  }
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
