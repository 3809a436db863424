#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Core>

#include <maxpca/data/dataset.hpp>
#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/tables/detail/cells/formulas.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>
#include <maxpca/io/tables/table.hpp>

namespace maxpca::io {
namespace detail {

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

template <typename Rows>
void check_sizes(const Rows& table) {
  if (table.names.size() != static_cast<std::size_t>(table.values.cols())) {
    throw std::invalid_argument("the table has " + counted(table.names.size(), "name") + " for " +
                                counted(static_cast<std::size_t>(table.values.cols()), "variable"));
  }
  for (const LabelColumn& label : table.labels) {
    if (label.cells.size() == static_cast<std::size_t>(table.values.rows())) continue;
    throw std::invalid_argument("label " + in_quotes(label.name) + " has " +
                                counted(label.cells.size(), "cell") + " for " +
                                counted(static_cast<std::size_t>(table.values.rows()), "row"));
  }
}

inline void send(std::ostream& out, std::string& csv) {
  if (!out.write(csv.data(), static_cast<std::streamsize>(csv.size()))) {
    throw Error("cannot write the table");
  }
  csv.clear();
}

/// `Rows` is a Table or a Dataset.
template <typename Rows>
void write_rows(std::ostream& out, const Rows& table) {
  check_sizes(table);
  std::string csv;
  for (Eigen::Index i = 0; i < table.values.rows(); ++i) {
    for (const LabelColumn& label : table.labels) {
      const std::string& cell = label.cells[static_cast<std::size_t>(i)];
      append_text(csv, cell, needs_quotes(cell));
      csv += ',';
    }
    for (Eigen::Index j = 0; j < table.values.cols(); ++j) {
      if (std::isnan(table.values(i, j))) {
        csv += "NA";
      } else if (std::isinf(table.values(i, j))) {
        csv += table.values(i, j) > 0 ? "Inf" : "-Inf";
      } else {
        append_number(csv, table.values(i, j));
      }
      csv += ',';
    }
    if (!csv.empty()) csv.back() = '\n';
    if (csv.size() >= std::size_t{1} << 16) send(out, csv);
  }
  send(out, csv);
  if (!out.flush()) throw Error("cannot write the table");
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

template <typename Rows>
void write_header(std::ostream& out, const Rows& table) {
  check_sizes(table);
  std::vector<std::string_view> names;
  for (const LabelColumn& label : table.labels) names.emplace_back(label.name);
  names.insert(names.end(), table.names.begin(), table.names.end());
  write_names(out, names);
}

}  // namespace detail

/// Writes a header and the rows: the labels, then the values in the shortest form that reads back
/// exactly, with NA for a gap. Text that a spreadsheet would run as a formula gets an apostrophe
/// before it, which `read_table` removes. Throws an Error if the stream fails.
inline void write_csv(std::ostream& out, const Dataset& data) {
  detail::write_header(out, data);
  detail::write_rows(out, data);
}

/// Writes a Table in the same form as a Dataset.
inline void write_csv(std::ostream& out, const Table& table) {
  detail::write_header(out, table);
  detail::write_rows(out, table);
}

/// Writes the rows of `write_csv` without its header, to continue a long output block by block.
inline void write_csv_rows(std::ostream& out, const Table& table) {
  detail::write_rows(out, table);
}

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
