#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/times.hpp>
#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>

// Times as files write them, before their calendar is known.
namespace maxpca::io::detail {

using maxpca::detail::floor_div;
using maxpca::detail::floor_mod;
using maxpca::detail::seconds_in_day;

/// A date and a time of day, counted in seconds as if every month had 31 days. Stamps sort as times
/// do, in any calendar.
using Stamp = std::int64_t;

inline Stamp stamp_of(Date date, std::int64_t second = 0) {
  return ((12 * date.year + date.month - 1) * 31 + date.day - 1) * seconds_in_day + second;
}

inline Date date_in(Stamp stamp) {
  const std::int64_t day = floor_div(stamp, seconds_in_day);
  const std::int64_t month = floor_div(day, 31);
  return {floor_div(month, 12), static_cast<int>(floor_mod(month, 12)) + 1,
          static_cast<int>(floor_mod(day, 31)) + 1};
}

inline std::int64_t second_in(Stamp stamp) { return floor_mod(stamp, seconds_in_day); }

inline Stamp stamp_at(std::int64_t seconds, Calendar calendar) {
  return stamp_of(date_of(floor_div(seconds, seconds_in_day), calendar),
                  floor_mod(seconds, seconds_in_day));
}

inline std::string stamp_text(Stamp stamp) {
  const std::int64_t second = second_in(stamp);
  return maxpca::detail::iso_text(date_in(stamp), second,
                                  second == 0        ? seconds_in_day
                                  : second % 60 == 0 ? 60
                                                     : 1);
}

/// Whether some calendar has the date.
inline bool is_date(Date date) {
  return day_number(date, Calendar::all_leap) || day_number(date, Calendar::days_360);
}

/// The stamp some seconds later.
inline Stamp shifted(Stamp stamp, std::int64_t seconds) {
  if (floor_div(second_in(stamp) + seconds, seconds_in_day) == 0) return stamp + seconds;
  const Calendar calendar =
      day_number(date_in(stamp)) ? Calendar::proleptic_gregorian : Calendar::days_360;
  return stamp_at(
      *day_number(date_in(stamp), calendar) * seconds_in_day + second_in(stamp) + seconds,
      calendar);
}

/// The seconds since 1970. A day that the real calendar lacks runs on into the next month.
inline std::int64_t seconds_of(Stamp stamp) {
  const Date date = date_in(stamp);
  return (*day_number({date.year, date.month, 1}) + date.day - 1) * seconds_in_day +
         second_in(stamp);
}

/// A time on a local clock.
struct Moment {
  Stamp local = 0;
  std::optional<std::int32_t> offset = {};  ///< The seconds by which that clock is ahead of UTC.

  /// What it is compared by: its day in a daily record, and else its time in UTC if that is known.
  Stamp key(bool daily) const {
    return daily ? local - second_in(local) : shifted(local, -offset.value_or(0));
  }
};

using Moments = std::vector<Moment>;

/// Whether sorted stamps step from 28 February to 1 March in every leap year that they pass
/// through, and otherwise have nearly every day.
inline bool skips_leap_days(const std::vector<Stamp>& stamps) {
  std::size_t skipped = 0;
  std::size_t steps = 0;
  std::size_t breaks = 0;
  for (std::size_t i = 1; i < stamps.size(); ++i) {
    const Date date = date_in(stamps[i]);
    const auto day = day_number(date, Calendar::no_leap);
    const auto before = day_number(date_in(stamps[i - 1]), Calendar::no_leap);
    if (!day || !before) return false;
    steps += *day > *before;
    breaks += *day > *before + 1;
    skipped +=
        *day == *before + 1 && date.month == 3 && date.day == 1 && day_number({date.year, 2, 29});
  }
  return skipped > 0 && 20 * breaks < steps;
}

/// The calendar that the dates of a text have. Throws if they fit none.
inline Calendar calendar_of(std::vector<Stamp> stamps, Remarks& remarks) {
  const auto misfit = [&](Calendar calendar) {
    return std::find_if(stamps.begin(), stamps.end(),
                        [&](Stamp stamp) { return !day_number(date_in(stamp), calendar); });
  };
  const auto odd = misfit(Calendar::proleptic_gregorian);
  if (odd == stamps.end()) {
    if (!std::is_sorted(stamps.begin(), stamps.end())) std::sort(stamps.begin(), stamps.end());
    if (!skips_leap_days(stamps)) return Calendar::proleptic_gregorian;
    remarks.note("no leap year has a 29 February, so the calendar is taken to have none");
    return Calendar::no_leap;
  }
  const Date first = date_in(*odd);
  const auto is_odd_too = [&](Stamp stamp) {
    return !day_number(date_in(stamp)) && date_in(stamp).year != first.year;
  };
  // One such day in a real calendar is a slip, and not a calendar in which every year leaps.
  const Calendar calendar = misfit(Calendar::days_360) == stamps.end() ||
                                    std::none_of(stamps.begin(), stamps.end(), is_odd_too)
                                ? Calendar::days_360
                                : Calendar::all_leap;
  if (misfit(calendar) != stamps.end()) {
    throw Error(maxpca::detail::iso_text(first) + " is not a date in the calendar of the others");
  }
  remarks.note("there is a " + maxpca::detail::iso_text(first) +
               ", so the calendar is taken to be " + name_of(calendar));
  return calendar;
}

/// The stamps must be dates of the calendar.
inline Times times_of(const std::vector<Stamp>& stamps, Calendar calendar, bool utc) {
  Times times{{}, calendar, utc};
  times.seconds.reserve(stamps.size());
  for (const Stamp stamp : stamps) {
    const auto day = day_number(date_in(stamp), calendar);
    if (!day) {
      throw Error(stamp_text(stamp) + " is not a date in the calendar " + name_of(calendar));
    }
    times.seconds.push_back(*day * seconds_in_day + second_in(stamp));
  }
  return times;
}

/// Gives the rows their clocks' offsets, unless all are 0.
inline void keep_offsets(Times& times, std::vector<std::int64_t> offsets) {
  if (std::any_of(offsets.begin(), offsets.end(), [](std::int64_t ahead) { return ahead != 0; })) {
    times.offsets = std::move(offsets);
  }
}

}  // namespace maxpca::io::detail
