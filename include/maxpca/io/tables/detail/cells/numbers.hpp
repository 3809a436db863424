#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iterator>
#include <limits>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <system_error>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/table_options.hpp>

// Numbers to and from text, correctly rounded and whatever the locale.
namespace maxpca::io::detail {

/// What the spelling of a number tells of the file's decimal mark.
enum class Mark : unsigned char {
  none,         ///< 12
  point,        ///< 1.5 or 1,234,567
  comma,        ///< 1,5 or 1.234.567
  maybe_point,  ///< 1.234, where the point may as well separate thousands
  maybe_comma   ///< 1,234
};

struct Number {
  double value = 0;  ///< Infinite if too large.
  Mark mark = Mark::none;
};

/// Whether digits with an optional point and exponent stand for less than 1.
inline bool is_tiny(std::string_view text) {
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  const auto point = static_cast<double>(std::min(text.find('.'), mark));
  const double exponent =
      std::strtod(std::string(text.substr(std::min(mark + 1, text.size()))).c_str(), nullptr);
  return point - static_cast<double>(text.find_first_of("123456789")) + exponent <= 0;
}

/// The value of digits with an optional point and exponent; infinite if too large, and 0 if too
/// small.
inline double to_double(std::string_view text) {
  double value = 0;
#ifdef __cpp_lib_to_chars
  const bool read =
      std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc{};
#else
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  // Some libraries flag a subnormal number as a failure, though they deliver it.
  const bool read = (stream >> value) || std::fpclassify(value) == FP_SUBNORMAL;
#endif
  return read ? value : is_tiny(text) ? 0 : std::numeric_limits<double>::infinity();
}

/// Appends the shortest text that reads back as `value`.
inline void append_number(std::string& text, double value) {
#ifdef __cpp_lib_to_chars
  char digits[32];
  // Left to itself, to_chars writes 100000 as 1e+05.
  const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
  char* end = whole ? std::to_chars(digits, std::end(digits), value, std::chars_format::fixed).ptr
                    : std::to_chars(digits, std::end(digits), value).ptr;
  text.append(digits, static_cast<std::size_t>(end - digits));
#else
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  for (int precision = 15; precision <= 17; ++precision) {
    stream.str("");
    stream.precision(precision);
    stream << value;
    if (to_double(stream.str()) == value) break;
  }
  text += stream.str();
#endif
}

/// The mark of a number that has `whole` before its one `mark`, and then `decimals` digits.
inline Mark mark_of(char mark, std::string_view whole, std::size_t decimals) {
  const bool maybe = decimals == 3 && !whole.empty() && whole.size() <= 3 && whole[0] != '0';
  if (mark == '.') return maybe ? Mark::maybe_point : Mark::point;
  return maybe ? Mark::maybe_comma : Mark::comma;
}

/// The fast path, for the likes of -12.5 and 12,5. Up to 15 digits and their power of ten are
/// exact doubles, so that one division rounds correctly (Clinger, 1990).
inline bool read_plain_number(std::string_view text, Number& number) {
  static constexpr double powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool negative = !text.empty() && text[0] == '-';
  if (negative) text.remove_prefix(1);
  if (text.empty() || !is_digit(text.back())) return false;
  std::uint64_t digits = 0;
  std::size_t mark = npos;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_digit(text[at])) {
      digits = 10 * digits + static_cast<std::uint64_t>(text[at] - '0');
    } else if (mark == npos && (text[at] == '.' || text[at] == ',')) {
      mark = at;
    } else {
      return false;
    }
  }
  const std::size_t decimals = mark == npos ? 0 : text.size() - mark - 1;
  if (text.size() <= 15) {
    number.value = static_cast<double>(static_cast<std::int64_t>(digits)) / powers[decimals];
  } else if (mark == npos || text[mark] == '.') {
    number.value = to_double(text);
  } else {
    return false;
  }
  if (negative) number.value = -number.value;
  number.mark = mark == npos ? Mark::none : mark_of(text[mark], {text.data(), mark}, decimals);
  return true;
}

/// Moves the groups of `,234,567` from `text` to `digits`, and tells whether there are any.
inline bool take_thousands(std::string_view& text, std::string_view separator,
                           std::string& digits) {
  const std::size_t size = digits.size();
  for (std::string_view rest = text; take(rest, {separator}); text = rest) {
    const std::string_view group = take_while(rest, is_digit);
    if (group.size() != 3) break;
    digits += group;
  }
  return digits.size() > size;
}

/// Moves an exponent, Fortran's D too, from `text` to `digits`. False if it has no digits.
inline bool take_exponent(std::string_view& text, std::string& digits) {
  if (!take(text, {"e", "E", "d", "D"})) return true;
  digits += take(text, {"-", "\xE2\x88\x92"}) ? "e-" : (take(text, {"+"}), "e");
  const std::string_view exponent = take_while(text, is_digit);
  digits += exponent;
  return !exponent.empty();
}

/// A number without a sign, with the given decimal mark and perhaps separators of thousands.
inline std::optional<double> read_magnitude(std::string_view text, Decimal decimal) {
  const bool point = decimal == Decimal::point;
  std::string digits(take_while(text, is_digit));
  if (!digits.empty() && digits.size() <= 3 && digits[0] != '0') {
    for (const char* separator : {point ? "," : ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF",
                                  "\xE2\x80\x89", "\xE2\x80\x99"}) {
      if (take_thousands(text, separator, digits)) break;
    }
  }
  if (take(text, {point ? "." : ","})) {
    const std::string_view decimals = take_while(text, is_digit);
    if (decimals.empty() && !point) return std::nullopt;  // "12," is an item of a list
    if (!decimals.empty()) digits.append(".").append(decimals);
  }
  if (digits.empty() || !take_exponent(text, digits) || !text.empty()) return std::nullopt;
  return to_double(digits);
}

/// A number in any spelling. If no decimal mark is given, 1.234 and 1,234 are read as decimals.
inline std::optional<Number> read_number(std::string_view text,
                                         std::optional<Decimal> decimal = {}) {
  const double sign = take(text, {"-", "\xE2\x88\x92", "\xE2\x80\x93"}) ? -1 : 1;
  if (sign > 0) take(text, {"+"});
  if (text.empty() || !(is_digit(text[0]) || text[0] == '.' || text[0] == ',')) return std::nullopt;

  const bool has_point = text.find('.') != npos;
  const bool has_comma = text.find(',') != npos;
  if (decimal || !(has_point || has_comma)) {
    const auto value = read_magnitude(text, decimal.value_or(Decimal::point));
    if (!value) return std::nullopt;
    return Number{sign * *value, Mark::none};
  }
  const auto by_point = read_magnitude(text, Decimal::point);
  const auto by_comma = read_magnitude(text, Decimal::comma);
  if (by_point && by_comma) {
    return has_point ? Number{sign * *by_point, Mark::maybe_point}
                     : Number{sign * *by_comma, Mark::maybe_comma};
  }
  if (by_point) return Number{sign * *by_point, Mark::point};
  if (by_comma) return Number{sign * *by_comma, Mark::comma};
  return std::nullopt;
}

}  // namespace maxpca::io::detail
