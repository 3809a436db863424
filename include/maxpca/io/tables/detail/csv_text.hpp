#pragma once

#include <algorithm>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/cells/formulas.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>

namespace maxpca::io::detail {

inline bool needs_quotes(std::string_view text) {
  return starts_with(text, "#") || trim(text).size() < text.size() ||
         std::any_of(text.begin(), text.end(), [](char c) {
           return c == ',' || c == ';' || c == '|' || c == '"' || c == '\t' || is_line_end(c);
         });
}

inline void append_text(std::string& csv, std::string_view text, bool quoted) {
  if (quoted) csv += '"';
  if (needs_formula_guard(text)) csv += '\'';
  for (const char c : text) csv.append(c == '"' ? 2 : 1, c);
  if (quoted) csv += '"';
}

/// Whether a reader can take the name for nothing but a name.
inline bool is_plain_name(std::string_view name) {
  return !name.empty() && (is_letter(name[0]) || !is_ascii(name[0])) && !needs_quotes(name) &&
         name.find_first_of(" :=") == npos && CellReader({}, {})(name).kind == CellKind::word;
}

inline void send(std::ostream& out, std::string& csv) {
  if (!out.write(csv.data(), static_cast<std::streamsize>(csv.size()))) {
    throw Error("cannot write the table");
  }
  csv.clear();
}

inline void write_names(std::ostream& out, const std::vector<std::string_view>& names) {
  // A row that is all in quotes is a header, even one of numbers.
  const bool quoted = !std::all_of(names.begin(), names.end(), is_plain_name);
  std::string csv;
  for (const std::string_view name : names) {
    if (!csv.empty()) csv += ',';
    append_text(csv, name, quoted);
  }
  csv += '\n';
  send(out, csv);
}

}  // namespace maxpca::io::detail
