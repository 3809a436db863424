#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <maxpca/io/detail/clock.hpp>

// Times by section 4.4 of the CF conventions: a count of units since an origin, in a calendar.
namespace maxpca::io::detail::netcdf {

inline bool is_time_unit(const std::string& units) { return lower(units).find(" since ") != npos; }

inline Calendar calendar_named(const std::string& text) {
  const std::string name = lower(text);
  if (is_one_of(name, {"", "standard", "gregorian", "utc", "tai"})) return Calendar::standard;
  if (name == "proleptic_gregorian") return Calendar::proleptic_gregorian;
  if (name == "julian") return Calendar::julian;
  if (is_one_of(name, {"noleap", "no_leap", "365_day", "365"})) return Calendar::no_leap;
  if (is_one_of(name, {"all_leap", "366_day", "366"})) return Calendar::all_leap;
  if (is_one_of(name, {"360_day", "360"})) return Calendar::days_360;
  throw Error("the calendar " + in_quotes(text) +
              " is not one of the CF conventions that has dates");
}

class TimeScale {
 public:
  TimeScale(const std::string& units, Calendar calendar) : calendar_(calendar) {
    const std::size_t since = lower(units).find(" since ");
    std::string unit = lower(trim(units.substr(0, since)));
    if (unit.size() > 2 && unit.back() == 's') unit.pop_back();
    constexpr std::pair<std::string_view, double> lengths[] = {{"nanosecond", 1e-9},
                                                               {"microsecond", 1e-6},
                                                               {"millisecond", 1e-3},
                                                               {"ms", 1e-3},
                                                               {"second", 1},
                                                               {"sec", 1},
                                                               {"s", 1},
                                                               {"minute", 60},
                                                               {"min", 60},
                                                               {"hour", 3600},
                                                               {"hr", 3600},
                                                               {"h", 3600},
                                                               {"day", 86'400},
                                                               {"d", 86'400},
                                                               {"week", 604'800}};
    for (const auto& [name, length] : lengths) seconds_ = name == unit ? length : seconds_;
    months_ = unit == "month" ? 1 : unit == "year" || unit == "common_year" ? 12 : 0;
    if ((seconds_ == 0 && months_ == 0) ||
        !read_origin(trim(std::string_view(units).substr(since + 7)))) {
      throw Error("the time's units " + in_quotes(units) + " are not understood");
    }
  }

  /// To the nearest second or, if the count was stored in `single` precision, to the roundest time
  /// that it can stand for. Months and years are those of the calendar, as the files that use them
  /// mean.
  Moment operator()(double count, bool single) const {
    if (!(std::abs(count * (seconds_ + 2.6e6 * months_)) < 1e14)) {
      throw Error("a time is missing, or beyond three million years");
    }
    std::int64_t seconds = std::llround(count * seconds_);
    for (const std::int64_t unit : {60, 300, 900, 3600}) {
      const std::int64_t round = unit * std::llround(count * seconds_ / static_cast<double>(unit));
      if (single && seconds_ > 0 &&
          static_cast<float>(static_cast<double>(round) / seconds_) == static_cast<float>(count)) {
        seconds = round;
      }
    }
    Date date = origin_;
    if (months_ > 0) {
      const double months = count * months_ + date.month - 1;
      const auto whole = static_cast<std::int64_t>(std::floor(months + 1e-6));
      date = {date.year + floor_div(whole, 12), static_cast<int>(floor_mod(whole, 12)) + 1, 1};
      const int length = maxpca::detail::days_in_month(date.year, date.month, calendar_);
      const auto into = static_cast<int>((months - static_cast<double>(whole)) * length);
      seconds = (std::min(origin_.day, length) - 1 + into) * seconds_in_day;
    }
    return {stamp_at(*day_number(date, calendar_) * seconds_in_day + second_ + seconds, calendar_),
            0};
  }

 private:
  bool read_origin(std::string_view text) {
    const int sign = take(text, {"-"}) ? -1 : 1;
    const auto year = take_digits(text, 6);
    const auto month = take(text, {"-"}) ? take_digits(text, 2) : 1;
    const auto day = take(text, {"-"}) ? take_digits(text, 2) : 1;
    const auto moment = moment_on(0, text);
    if (!year || !month || !day || !moment) return false;
    origin_ = {std::int64_t{sign} * *year, *month, *day};
    second_ = moment->local - moment->offset.value_or(0);
    return day_number(origin_, calendar_).has_value();
  }

  Calendar calendar_;
  double seconds_ = 0;  ///< In a unit.
  int months_ = 0;      ///< In a unit, in place of that.
  Date origin_{};
  std::int64_t second_ = 0;  ///< Of the origin, in UTC.
};

}  // namespace maxpca::io::detail::netcdf
