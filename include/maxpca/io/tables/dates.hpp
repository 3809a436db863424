#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/detail/clock.hpp>
#include <maxpca/io/label_column.hpp>
#include <maxpca/io/tables/detail/cells/calendar.hpp>
#include <maxpca/io/tables/detail/cells/centuries.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

namespace maxpca::io {

/// The order of the parts of a written date, for dates that do not show it themselves.
enum class DateOrder {
  year_month_day,  ///< 01/02/03 is 3 February 2001.
  day_month_year,  ///< 01/02/03 is 1 February 2003.
  month_day_year   ///< 01/02/03 is 2 January 2003.
};

namespace detail {

/// The moment of a written date. `order` settles only what the date itself leaves open.
inline std::optional<Moment> written_moment(const WrittenDate& date, DateOrder order) {
  const auto& [first, second, third] = date.parts;
  if (first.digits == 4) {
    order = DateOrder::year_month_day;
  } else if (first.digits == 0) {
    order = DateOrder::month_day_year;
  } else if (second.digits == 0 && order != DateOrder::year_month_day) {
    order = DateOrder::day_month_year;
  }
  const auto year = order == DateOrder::year_month_day ? first : third;
  const auto month = order == DateOrder::month_day_year ? first : second;
  const auto day = order == DateOrder::year_month_day   ? third
                   : order == DateOrder::day_month_year ? first
                                                        : second;
  if (year.digits < 2 || day.digits == 0) return std::nullopt;
  const int century = year.digits == 4 ? 0 : year.value < 69 ? 2000 : 1900;  // as in POSIX
  const Date found{century + year.value, month.value, day.value};
  return is_date(found) ? moment_on(stamp_of(found), date.rest) : std::nullopt;
}

/// YYYYMMDD, which HH, HHMM or HHMMSS may follow.
inline std::optional<Moment> compact_moment(double number) {
  if (!(number >= 1e7 && number < 1e14) || number != std::floor(number)) return std::nullopt;
  const std::string digits = std::to_string(static_cast<std::int64_t>(number));
  const int day = std::stoi(digits.substr(0, 8));
  const Date date{day / 10'000, day / 100 % 100, day % 100};
  if (digits.size() % 2 != 0 || !is_likely_year(static_cast<double>(date.year)) || !is_date(date)) {
    return std::nullopt;
  }
  return moment_on(stamp_of(date), std::string_view(digits).substr(8));
}

/// The first of the month YYYYMM.
inline std::optional<Moment> month_moment(double number) {
  return number < 1e6 ? compact_moment(100 * number + 1) : std::nullopt;
}

/// A spreadsheet's serial number, which counts days from 1899-12-30, or Unix time.
inline std::optional<Moment> counted_moment(double number) {
  constexpr Calendar calendar = Calendar::proleptic_gregorian;
  if (number >= 61 && number < 1e5) {
    return Moment{stamp_at(60 * std::llround((number - 25'569) * 1440), calendar)};
  }
  if (number >= 1e8 && number < 1e10) {
    return Moment{stamp_at(static_cast<std::int64_t>(number), calendar), 0};
  }
  return std::nullopt;
}

/// The moments of the cells before the first one that `read` cannot read.
template <class Read>
Moments leading_moments(const std::vector<std::string>& cells, Read read) {
  Moments moments;
  for (const std::string& cell : cells) {
    const std::optional<Moment> moment = read(trim(cell));
    if (!moment) break;
    moments.push_back(*moment);
  }
  return moments;
}

/// The cells in each form that dates take as bare numbers, as far as that form reads them.
inline std::vector<Moments> numeric_readings(const std::vector<std::string>& cells) {
  std::vector<Moments> readings;
  for (const auto form : {compact_moment, month_moment, counted_moment}) {
    readings.push_back(leading_moments(cells, [&](std::string_view cell) {
      const auto number = read_number(cell);
      return number ? form(number->value) : std::nullopt;
    }));
    if (!readings.back().empty()) break;  // YYYYMMDDHH with a fault is not Unix time
  }
  return readings;
}

/// The cells in each order that they may have, as far as that order reads them.
inline std::vector<Moments> written_readings(const std::vector<std::string>& cells,
                                             std::optional<DateOrder> given) {
  std::vector<Moments> readings;
  for (const DateOrder order :
       {DateOrder::year_month_day, DateOrder::day_month_year, DateOrder::month_day_year}) {
    if (given && order != *given) continue;
    bool year_first = true;
    bool short_years = true;
    readings.push_back(leading_moments(cells, [&](std::string_view cell) {
      const auto date = split_date(cell);
      year_first = year_first && date && date->parts[0].digits == 4;
      short_years = short_years && date && date->parts[0].digits < 4 && date->parts[2].digits < 4;
      const bool day_first = date && !given && (date->dotted || date->parts[1].digits == 0);
      return date ? written_moment(*date, day_first ? DateOrder::day_month_year : order)
                  : std::nullopt;
    }));
    if (short_years) settle_centuries(readings.back());
    if (year_first) break;
  }
  return readings;
}

/// The moments of cells that all have one form. `place` says where a cell is, for an error.
inline Moments read_moments(const std::vector<std::string>& cells, std::optional<DateOrder> order,
                            const std::function<std::string(std::size_t)>& place) {
  if (cells.empty()) return {};
  std::vector<Moments> readings =
      read_number(trim(cells[0])) ? numeric_readings(cells) : written_readings(cells, order);
  Moments& moments = *std::max_element(readings.begin(), readings.end(),
                                       [](auto& a, auto& b) { return a.size() < b.size(); });
  const auto shown = [&](std::size_t i) { return place(i) + ": " + in_quotes(cells[i]); };
  if (moments.size() < cells.size()) {
    throw Error(shown(moments.size()) + " is not a date" +
                (order             ? " in the order of " + mention(Option::date_order)
                 : moments.empty() ? ""
                                   : " like those above it"));
  }
  for (const Moments& other : readings) {
    for (std::size_t i = 0; other.size() == moments.size() && i < other.size(); ++i) {
      if (other[i].local == moments[i].local) continue;
      throw Error(shown(i) + " does not show the order of day, month and year; give " +
                  mention(Option::date_order));
    }
  }
  return std::move(moments);
}

}  // namespace detail

/// The dates of a label column as days since 1970-01-01; a time of day is ignored. For other
/// calendars and for the time of day, read_dataset gives Dataset::times.
///
/// Throws an Error for a cell that is no date, and if `order` is needed: when every date reads
/// both ways, as 01/02/2024 does.
inline std::vector<std::int64_t> day_numbers(const LabelColumn& column,
                                             std::optional<DateOrder> order = {}) {
  if (column.cells.empty()) return {};
  const std::string name = "column " + detail::in_quotes(column.name);
  if (column.kind == LabelKind::year || column.kind == LabelKind::index) {
    throw Error(name + " holds " + (column.kind == LabelKind::year ? "years" : "an index") +
                ", not dates");
  }
  const auto place = [&](std::size_t row) { return name + ", row " + std::to_string(row + 1); };
  std::vector<std::int64_t> days;
  for (const detail::Moment& moment : detail::read_moments(column.cells, order, place)) {
    const auto day = day_number(detail::date_in(moment.local));
    if (!day) {
      throw Error(place(days.size()) + ": " + detail::in_quotes(column.cells[days.size()]) +
                  " is not a date");
    }
    days.push_back(*day);
  }
  return days;
}

}  // namespace maxpca::io

namespace maxpca {
using io::day_numbers;  // So that a call without a namespace finds it through its LabelColumn.
}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
