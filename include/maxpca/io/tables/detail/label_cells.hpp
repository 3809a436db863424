#pragma once

#include <string>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/table.hpp>

namespace maxpca::io::detail {

/// The cells of the label of a name in small letters. They are empty if there is none.
inline std::vector<std::string> label_cells(const Table& table, const std::string& name) {
  for (const LabelColumn& label : table.labels) {
    if (lower(label.name) == name) return label.cells;
  }
  return std::vector<std::string>(table.lines.size());
}

}  // namespace maxpca::io::detail
