#pragma once

#include <cmath>
#include <cstddef>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/tables/csv_writer.hpp>
#include <maxpca/io/tables/detail/csv_text.hpp>

namespace maxpca::io {

namespace detail {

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

template <typename Rows>
void write_header(std::ostream& out, const Rows& table) {
  check_sizes(table);
  std::vector<std::string_view> names;
  for (const LabelColumn& label : table.labels) names.emplace_back(label.name);
  names.insert(names.end(), table.names.begin(), table.names.end());
  write_names(out, names);
}

}  // namespace detail

MAXPCA_INLINE void write_csv(std::ostream& out, const Dataset& data) {
  detail::write_header(out, data);
  detail::write_rows(out, data);
}

MAXPCA_INLINE void write_csv(std::ostream& out, const Table& table) {
  detail::write_header(out, table);
  detail::write_rows(out, table);
}

MAXPCA_INLINE void write_csv_rows(std::ostream& out, const Table& table) {
  detail::write_rows(out, table);
}

}  // namespace maxpca::io
