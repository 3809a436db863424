#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <maxpca/data/detail/rows.hpp>

namespace maxpca::detail {

/// Removes the variables that cannot be ranked, with a note on them.
inline void set_aside_degenerate(Dataset& data) {
  if (data.rows() < 2) {
    refuse_data(data, "ranks need at least 2 rows, got " + std::to_string(data.rows()));
  }
  std::vector<std::string> empty;
  std::vector<std::string> constant;
  std::vector<Index> kept;
  for (Index k = 0; k < data.variables(); ++k) {
    const auto column = entries(data.values.col(k));
    double* first =
        std::find_if(column.begin(), column.end(), [](double x) { return !std::isnan(x); });
    if (std::any_of(first, column.end(), [&](double x) { return x < *first || x > *first; })) {
      kept.push_back(k);
    } else {
      (first == column.end() ? empty : constant).push_back(data.name(k));
    }
  }
  if (kept.empty()) refuse_data(data, "no variable is left: all are constant or empty");
  keep_columns(data, kept);
  for (const auto& [names, cause] : {std::pair{&empty, "empty: "}, {&constant, "constant: "}}) {
    if (names->empty()) continue;
    data.notes.push_back(
        {NoteKind::set_aside, "set aside as " + (cause + text::listed(*names, 50)), *names});
  }
}

}  // namespace maxpca::detail
