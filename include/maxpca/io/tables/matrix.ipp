#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/matrix.hpp>

namespace maxpca::io {

namespace detail {

/// A column such as 0, 1, 2 is no index in a matrix: only row names are labels.
inline Table parse_matrix(std::string_view bytes, bool has_header) {
  TableOptions options;
  options.header = has_header;
  options.skip_footer = 0;
  if (!has_header) options.skip = 0;
  const Table guess = parse_table(bytes, options);
  const auto row_names = std::count_if(guess.labels.begin(), guess.labels.end(), [](auto& label) {
    return label.kind == LabelKind::text || label.name == "index";
  });
  options.columns = {std::to_string(row_names + 1) + ":" +
                     std::to_string(guess.labels.size() + guess.names.size())};
  return parse_table(bytes, options);
}

inline void check_no_gap(const Table& table) {
  const auto rows = static_cast<std::size_t>(table.values.rows());
  for (std::size_t cell = 0; cell < rows * table.names.size(); ++cell) {
    if (!std::isnan(table.values.data()[cell])) continue;
    throw Error(at_line(table.lines[cell % rows]) + ", column " + table.names[cell / rows] +
                " is a gap, but a matrix needs every entry");
  }
}

}  // namespace detail

MAXPCA_INLINE Table read_matrix(const Input& input) {
  const std::string bytes = input.bytes();
  return detail::naming(input.name(), [&] {
    Table table;
    try {
      table = detail::parse_matrix(bytes, false);
    } catch (const Error&) {
      table = detail::parse_matrix(bytes, true);
    }
    detail::check_no_gap(table);
    return table;
  });
}

}  // namespace maxpca::io
