#pragma once

#include <string_view>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

// A spreadsheet runs a cell that starts with =, +, - or @. The writer puts an apostrophe before
// such text, and the reader takes it off again.
namespace maxpca::io::detail {

/// Apostrophes that the text has already are looked through, so that the guard can be undone.
inline bool needs_formula_guard(std::string_view text) {
  Number number;
  if (read_plain_number(text, number)) return false;
  take_while(text, [](char c) { return c == '\''; });
  if (take(text, {"\t", "\r"})) return true;
  text = trim(text);
  take_while(text, [](char c) { return is_ascii(c) && c <= ' '; });
  // Some spreadsheets take the full-width forms of the four as well.
  return take(text,
              {"=", "+", "-", "@", "\xEF\xBC\x9D", "\xEF\xBC\x8B", "\xEF\xBC\x8D", "\xEF\xBC\xA0"});
}

inline std::string_view without_formula_guard(std::string_view text) {
  return starts_with(text, "'") && needs_formula_guard(text.substr(1)) ? text.substr(1) : text;
}

}  // namespace maxpca::io::detail
