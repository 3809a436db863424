#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/tables/detail/label_cells.hpp>
#include <maxpca/io/tables/table.hpp>

namespace maxpca::io::detail {

/// A table whose rows each have a variable's name, and a number in each of some columns.
struct NamedRows {
  NamedRows(const Input& input, const std::vector<std::string>& columns) {
    const std::string bytes = input.bytes();
    naming_side_table(input.name() + " (variable, " + text::listed(columns) + ")", [&] {
      TableOptions options;
      options.header = true;
      options.units_row = false;
      options.skip_footer = 0;
      options.labels = {"variable"};
      options.columns = columns;
      table = parse_table(bytes, options);
      names = label_cells(table, "variable");
      check(columns);
    });
  }

  /// The number in one of the columns, by its name in small letters.
  double operator()(std::size_t row, const std::string& column) const {
    const auto found = std::find_if(table.names.begin(), table.names.end(),
                                    [&](const std::string& name) { return lower(name) == column; });
    return table.values(static_cast<Index>(row), found - table.names.begin());
  }

  std::string line(std::size_t row) const { return "line " + std::to_string(table.lines[row]); }

  Table table;
  std::vector<std::string> names;

 private:
  void check(const std::vector<std::string>& columns) const {
    for (std::size_t row = 0; row < names.size(); ++row) {
      if (names[row].empty()) throw Error(line(row) + ": the variable has no name");
      for (const std::string& column : columns) {
        if (std::isnan((*this)(row, column)))
          throw Error(line(row) + ": the " + column + " of " + in_quotes(names[row]) +
                      " is missing");
      }
    }
  }
};

}  // namespace maxpca::io::detail
