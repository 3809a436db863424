#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <maxpca/io/detail/stamps.hpp>

namespace maxpca::io::detail {

/// Whether a bare number may be the year of a record.
inline bool is_likely_year(double number) { return number >= 1600 && number <= 2300; }

/// Whether a number is YYYYMMDD, which HH, HHMM or HHMMSS may follow.
inline bool is_compact_date(double number) {
  if (!(number >= 1e7 && number < 1e14)) return false;
  auto digits = static_cast<std::int64_t>(number);
  if (static_cast<double>(digits) != number) return false;
  while (digits >= 100'000'000) digits /= 100;
  const Date date{digits / 10'000, static_cast<int>(digits / 100 % 100),
                  static_cast<int>(digits % 100)};
  return is_likely_year(static_cast<double>(date.year)) && is_date(date);
}

/// Whether a number is YYYYMM.
inline bool is_compact_month(double number) {
  return number < 1e6 && is_compact_date(100 * number + 1);
}

/// 1 to 12 for a month's English or German name or its abbreviation, and else 0.
inline int month_of(std::string_view word) {
  constexpr std::string_view months[][2] = {
      {"january", "januar"},  {"february", "februar"},  {"march", "m\xC3\xA4rz"},
      {"april", "april"},     {"may", "mai"},           {"june", "juni"},
      {"july", "juli"},       {"august", "august"},     {"september", "september"},
      {"october", "oktober"}, {"november", "november"}, {"december", "dezember"}};
  if (word.size() < 3 || word.size() > 9) return 0;
  const std::string name = lower(word);
  for (int month = 0; month < 12; ++month) {
    if (starts_with(months[month][0], name) || starts_with(months[month][1], name)) {
      return month + 1;
    }
  }
  return name == "mrz" ? 3 : 0;
}

/// A date as it is written, before the order of its parts is known.
struct WrittenDate {
  struct Part {
    int value = 0;
    std::size_t digits = 0;  ///< 0 for the name of a month.
  };
  std::array<Part, 3> parts;
  bool dotted = false;    ///< 01.06.2001, which nobody writes with the month first.
  std::string_view rest;  ///< The time of day and the zone, if there are any.
};

inline std::optional<WrittenDate::Part> take_date_part(std::string_view& text) {
  const std::string_view digits = take_while(text, is_digit);
  if (digits.size() == 3 || digits.size() > 4) return std::nullopt;
  WrittenDate::Part part{0, digits.size()};
  for (const char digit : digits) part.value = 10 * part.value + (digit - '0');
  if (!digits.empty()) return part;
  part.value = month_of(take_while(text, [](char c) { return is_letter(c) || !is_ascii(c); }));
  if (part.value == 0) return std::nullopt;
  return part;
}

/// Whether `text` is what may follow a date: nothing, a zone or a time of day.
inline bool is_time_suffix(std::string_view text) {
  if (text.empty() || text == "Z") return true;
  if (!take(text, {"T", ", ", " ", "_", ":"})) return false;
  take_while(text, is_space);
  return !text.empty() && is_digit(text[0]) &&
         text.find_first_not_of("0123456789:.+- APMapmZUTCGESBDHKW") == npos;
}

/// Splits the likes of 2001-06-01T12:00, 1/6/01, 1 Jun 2001 and 2001-06 (the first of the month).
inline std::optional<WrittenDate> split_date(std::string_view text) {
  WrittenDate date;
  auto& [first, second, third] = date.parts;
  bool spaced = false;
  std::size_t count = 0;
  while (count < 3 && !text.empty()) {
    if (count > 0) {
      const bool mark = text[0] == '-' || text[0] == '/' || text[0] == '.';
      if (count == 1) date.dotted = text[0] == '.';
      if (!take(text, {"-", "/", ". ", ".", ", ", " "})) return std::nullopt;
      spaced = spaced || !mark;
    }
    const auto part = take_date_part(text);
    if (!part) return std::nullopt;
    date.parts[count++] = *part;
  }
  if (count < 2 || (spaced && first.digits != 0 && second.digits != 0)) return std::nullopt;
  if (count == 2) {
    if (second.digits == 4) std::swap(first, second);
    if (first.digits != 4 || second.value > 12 || date.dotted) return std::nullopt;
    third = {1, 1};
  }
  const bool has_year = first.digits == 4 || third.digits >= 2;
  if (!has_year || second.value > 31 || !is_time_suffix(text)) return std::nullopt;
  date.rest = text;
  return date;
}

}  // namespace maxpca::io::detail
