#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/netcdf/detail/file.hpp>
#include <maxpca/io/tables/dates.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>

// Times by section 4.4 of the CF conventions: a count of units since an origin, in a calendar.
namespace maxpca::io::detail::netcdf {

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

/// The seconds in a unit such as "hours", or 0.
inline double seconds_in_unit(std::string_view units) {
  std::string unit = lower(trim(units));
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
  for (const auto& [name, length] : lengths) {
    if (name == unit) return length;
  }
  return 0;
}

/// A date that is stored as the number 19700101, with hours or a part of the day after it, or as
/// 197001.
inline std::optional<Moment> packed_moment(double number) {
  const double whole = std::floor(number);
  std::optional<Moment> moment = whole < 1e6 ? month_moment(whole) : compact_moment(whole);
  if (moment && whole >= 1e7 && whole < 1e8)
    moment->local = shifted(moment->local, 60 * std::llround(1440 * (number - whole)));
  return moment;
}

/// Whether a variable counts time since an origin, or holds dates as numbers.
inline bool is_time(const File& file, const Variable& variable) {
  if (!variable.is_number()) return false;
  const std::string units = lower(file.text(variable, "units"));
  if (units.find(" since ") != npos) return true;
  const bool is_named = names_date(variable.name) || has_word(variable.name, {"time"}) ||
                        units.find("%y%m") != npos || starts_with(units, "yyyymm");
  if (!is_named || variable.dimensions.size() > 1 || variable.type == NC_FLOAT ||
      seconds_in_unit(units) > 0)
    return false;
  const std::vector<double> first = file.numbers(variable, 0, 1);
  return !first.empty() && packed_moment(first[0]);
}

/// Turns the numbers of a time variable into moments.
class TimeScale {
 public:
  TimeScale(const File& file, const Variable& time, Remarks& remarks)
      : months_of_file_(file.numbers(time, "month_lengths")),
        calendar_(months_of_file_.empty() ? calendar_named(file.text(time, "calendar"))
                                          : calendar_like(file, time, remarks)),
        single_(time.type == NC_FLOAT) {
    const std::string units = file.text(time, "units");
    const std::size_t since = lower(units).find(" since ");
    if (since == npos) return;
    const std::string unit = lower(trim(units.substr(0, since)));
    seconds_ = seconds_in_unit(unit);
    months_ = is_one_of(unit, {"month", "months"})                                ? 1
              : is_one_of(unit, {"year", "years", "common_year", "common_years"}) ? 12
                                                                                  : 0;
    if ((seconds_ == 0 && months_ == 0) ||
        !read_origin(trim(std::string_view(units).substr(since + 7)))) {
      throw Error("the time's units " + in_quotes(units) + " are not understood");
    }
  }

  Calendar calendar() const { return calendar_; }

  /// The moment some seconds `later` than a count. Months and years are those of the calendar, as
  /// the files that use them mean.
  Moment operator()(double count, double later = 0) const {
    if (!(std::abs(count * (seconds_ + 2.6e6 * months_)) + std::abs(later) < 1e14)) {
      throw Error("a time is missing, or beyond three million years");
    }
    if (seconds_ == 0 && months_ == 0) {
      const std::optional<Moment> packed = packed_moment(count);
      if (!packed)
        throw Error("the time " + text::exact(count) + " is not a date such as 19700101");
      return {shifted(packed->local, std::llround(later)), 0};
    }
    std::int64_t seconds = seconds_in(count);
    Date date = origin_;
    if (months_ > 0) {
      const double months = count * months_ + date.month - 1;
      const auto whole = static_cast<std::int64_t>(std::floor(months + 1e-6));
      date = {date.year + floor_div(whole, 12), static_cast<int>(floor_mod(whole, 12)) + 1, 1};
      const int length = maxpca::detail::days_in_month(date.year, date.month, calendar_);
      const auto into = static_cast<int>((months - static_cast<double>(whole)) * length);
      seconds = (std::min(origin_.day, length) - 1 + into) * seconds_in_day;
    }
    return {stamp_at(*day_number(date, calendar_) * seconds_in_day + second_ + seconds +
                         std::llround(later),
                     calendar_),
            0};
  }

 private:
  /// The usual calendar whose years are as long as those that a file describes by their months.
  Calendar calendar_like(const File& file, const Variable& time, Remarks& remarks) const {
    const double days = std::accumulate(months_of_file_.begin(), months_of_file_.end(), 0.0);
    const std::vector<double> leap_year = file.numbers(time, "leap_year");
    const Calendar calendar = days == 360   ? Calendar::days_360
                              : days == 366 ? Calendar::all_leap
                                            : Calendar::no_leap;
    bool is_usual = months_of_file_.size() == 12;
    for (int month = 1; month <= 12 && is_usual; ++month) {
      is_usual = maxpca::detail::at(months_of_file_, month - 1) ==
                 maxpca::detail::days_in_month(1, month, calendar);
    }
    if (!leap_year.empty() && is_usual && days == 365 && std::fmod(leap_year[0], 4) == 0)
      return Calendar::julian;
    if (months_of_file_.size() != 12 || !leap_year.empty() ||
        days != maxpca::detail::days_in_year(calendar) ||
        *std::min_element(months_of_file_.begin(), months_of_file_.end()) < 1) {
      throw Error("the calendar that month_lengths gives has years like those of no usual one");
    }
    if (!is_usual) {
      remarks.warn(
          "the calendar has months of its own; each day keeps its place in the year, but its date "
          "and " +
          mention(Option::months) + " follow the calendar " + name_of(calendar));
    }
    return calendar;
  }

  /// To the nearest second or, from single precision, to the roundest time that it can stand for.
  std::int64_t seconds_in(double count) const {
    std::int64_t seconds = std::llround(count * seconds_);
    for (const std::int64_t unit : {60, 300, 900, 3600}) {
      const std::int64_t round = unit * std::llround(count * seconds_ / static_cast<double>(unit));
      if (single_ && seconds_ > 0 &&
          static_cast<float>(static_cast<double>(round) / seconds_) == static_cast<float>(count)) {
        seconds = round;
      }
    }
    return seconds;
  }

  bool read_origin(std::string_view text) {
    const int sign = take(text, {"-"}) ? -1 : 1;
    const bool packed = text.size() >= 8 && all_digits(text.substr(0, 8));
    const auto year = take_digits(text, packed ? 4 : 6);
    const auto month = packed || take(text, {"-"}) ? take_digits(text, 2) : 1;
    const auto day = packed || take(text, {"-"}) ? take_digits(text, 2) : 1;
    const auto moment = moment_on(0, text);
    if (!year || !month || !day || !moment) return false;
    origin_ = {std::int64_t{sign} * *year, *month, *day};
    second_ = moment->local - moment->offset.value_or(0);
    // These calendars have no year 0, so −4713 begins the Julian days. Those who write −4712 mean
    // the same.
    const bool lacks_zero = calendar_ == Calendar::standard || calendar_ == Calendar::julian;
    if (lacks_zero && origin_.year < 0 && origin_.year != -4712) ++origin_.year;
    if (!months_of_file_.empty() && calendar_ != Calendar::julian && months_ == 0 && *month >= 1 &&
        *month <= 12) {
      const double before =
          std::accumulate(months_of_file_.data(), months_of_file_.data() + *month - 1, 0.0);
      origin_ = date_of(
          maxpca::detail::new_year(origin_.year, calendar_) + std::llround(before) + *day - 1,
          calendar_);
    }
    return day_number(origin_, calendar_).has_value();
  }

  std::vector<double> months_of_file_;  // Their days, if the file gives them.
  Calendar calendar_;
  bool single_;
  double seconds_ = 0;  // In a unit.
  int months_ = 0;      // In a unit, in place of that. With neither, the numbers are dates.
  Date origin_{};
  std::int64_t second_ = 0;  // Of the origin, in UTC.
};

}  // namespace maxpca::io::detail::netcdf
