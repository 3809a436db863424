#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/detail/utf8.hpp>

namespace maxpca {
namespace detail {

/// A number with a decimal point, whichever locale the host program has set.
inline std::string printed(const char* format, int precision, double value) {
  if (std::isnan(value)) return "NA";
  char digits[400];
  std::snprintf(digits, sizeof digits, format, precision, value);
  std::string text = digits;
  const std::size_t mark = text.find_first_not_of("+-0123456789einf");
  if (mark == std::string::npos) return text;
  return text.replace(mark, text.find_first_of("0123456789", mark) - mark, ".");
}

}  // namespace detail

/// How the library's notes and its report write numbers and names, for a front end to match them.
namespace text {

/// Writes a number with so many decimals, and with a point in any locale. NaN is `NA`.
inline std::string fixed(double value, int decimals) {
  return detail::printed("%.*f", decimals, value);
}

/// Writes a number with at most so many significant digits, as printf's `g` does, but with a point
/// in any locale. NaN is `NA`.
inline std::string significant(double value, int digits = 5) {
  return detail::printed("%.*g", digits, value);
}

/// Writes a number with as few digits as read back to the same number.
inline std::string exact(double value) {
  int digits = 15;
  for (char written[32]; digits < 17; ++digits) {
    std::snprintf(written, sizeof written, "%.*g", digits, value);
    if (std::strtod(written, nullptr) == value) break;
  }
  return significant(value, digits);
}

/// The finite number that a whole text spells with a decimal point; or nothing.
inline std::optional<double> number(const std::string& text) {
  std::istringstream stream(text);
  stream.imbue(std::locale::classic());
  double value = 0;
  if (!(stream >> value) || !(stream.eof() || (stream >> std::ws).eof())) return std::nullopt;
  return value;
}

/// Writes a share as a percentage with one decimal: 0.125 is `12.5%`.
inline std::string percent(double share) { return fixed(100 * share, 1) + "%"; }

/// Writes a count with its noun, which gets an s unless the count is 1: `1 row`, `2 rows`.
template <typename Whole>
std::string counted(Whole count, const std::string& noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

/// Joins up to `most` items with commas, and counts the rest: `a, b, c and 4 more`.
inline std::string listed(const std::vector<std::string>& items, std::size_t most = 12) {
  std::string text;
  for (std::size_t i = 0; i < std::min(most, items.size()); ++i) {
    text += (i == 0 ? "" : ", ") + items[i];
  }
  return items.size() > most ? text + " and " + std::to_string(items.size() - most) + " more"
                             : text;
}

/// Valid UTF-8 that is safe on a terminal, cut with "..." after about `most` bytes. Line breaks and
/// tabs become spaces; other controls and invalid bytes become U+FFFD.
inline std::string printable(std::string_view text, std::size_t most = std::string_view::npos) {
  std::string result;
  while (!text.empty() && result.size() < most) {
    const std::size_t length = text.substr(0, 2) == "\r\n" ? 2 : detail::utf8_length(text);
    if (text[0] == '\t' || text[0] == '\n' || text[0] == '\r') {
      result += ' ';
    } else if (length == 0 || detail::is_control(text.substr(0, length))) {
      result += "\xEF\xBF\xBD";
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text.empty() ? result : result + "...";
}

}  // namespace text
}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
