#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/label_column.hpp>
#include <maxpca/io/tables/detail/cells/calendar.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

namespace maxpca::io {

enum class DateOrder { year_month_day, day_month_year, month_day_year };

namespace detail {

using Days = std::vector<std::int64_t>;

/// The day of a written date. `order` settles only what the date itself leaves open.
inline std::optional<std::int64_t> written_day(const WrittenDate& date, DateOrder order) {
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
  return day_number(century + year.value, month.value, day.value);
}

/// The day of a spreadsheet's serial number, which counts from 1899-12-30, or of Unix time.
inline std::optional<std::int64_t> counted_day(double number) {
  if (number >= 61 && number < 1e5) return static_cast<std::int64_t>(number) - 25'569;
  if (number >= 1e8 && number < 1e10) return static_cast<std::int64_t>(number) / 86'400;
  return std::nullopt;
}

/// The days of the cells before the first one that `day_of` cannot read.
template <class DayOf>
Days leading_days(const LabelColumn& column, DayOf day_of) {
  Days days;
  for (const std::string& cell : column.cells) {
    const std::optional<std::int64_t> day = day_of(trim(cell));
    if (!day) break;
    days.push_back(*day);
  }
  return days;
}

/// The column in each form that dates take as bare numbers, as far as that form reads it.
inline std::vector<Days> numeric_readings(const LabelColumn& column) {
  std::vector<Days> readings;
  for (const auto form : {compact_day, compact_month, counted_day}) {
    readings.push_back(leading_days(column, [&](std::string_view cell) {
      const auto number = read_number(cell);
      return number ? form(number->value) : std::nullopt;
    }));
    if (!readings.back().empty()) break;  // YYYYMMDDHH with a fault is not Unix time
  }
  return readings;
}

/// The column in each order that it may have, as far as that order reads it.
inline std::vector<Days> written_readings(const LabelColumn& column,
                                          std::optional<DateOrder> given) {
  std::vector<Days> readings;
  for (const DateOrder order :
       {DateOrder::year_month_day, DateOrder::day_month_year, DateOrder::month_day_year}) {
    if (given && order != *given) continue;
    readings.push_back(leading_days(column, [&](std::string_view cell) {
      const auto date = split_date(cell);
      const bool day_first = date && !given && (date->dotted || date->parts[1].digits == 0);
      return date ? written_day(*date, day_first ? DateOrder::day_month_year : order)
                  : std::nullopt;
    }));
  }
  return readings;
}

}  // namespace detail

/// The dates of a label column as days since 1970-01-01; a time of day is ignored.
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
  std::vector<detail::Days> readings = detail::read_number(detail::trim(column.cells[0]))
                                           ? detail::numeric_readings(column)
                                           : detail::written_readings(column, order);
  detail::Days& days = *std::max_element(readings.begin(), readings.end(),
                                         [](auto& a, auto& b) { return a.size() < b.size(); });
  const auto place = [&](std::size_t row) {
    return name + ", row " + std::to_string(row + 1) + ": " + detail::in_quotes(column.cells[row]);
  };
  if (days.size() < column.cells.size()) {
    throw Error(place(days.size()) + " is not a date" +
                (order          ? " in the order of " + mention(Option::date_order)
                 : days.empty() ? ""
                                : " like those above it"));
  }
  for (const detail::Days& other : readings) {
    if (other.size() < days.size() || other == days) continue;
    const auto row = std::mismatch(days.begin(), days.end(), other.begin()).first - days.begin();
    throw Error(place(static_cast<std::size_t>(row)) +
                " does not show the order of day, month and year; give " +
                mention(Option::date_order));
  }
  return std::move(days);
}

}  // namespace maxpca::io

namespace maxpca {
using io::day_numbers;  // So that a call without a namespace finds it through its LabelColumn.
}  // namespace maxpca
