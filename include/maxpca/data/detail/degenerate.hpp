#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <maxpca/data/detail/rows.hpp>

namespace maxpca::detail {

/// What a variable's values are like, as far as ranks are concerned.
enum class Variation { empty, constant, some };

inline Variation variation_of(const Dataset& data, Index variable) {
  const double* begin = data.values.col(variable).data();
  const double* end = begin + data.rows();
  const double* first = std::find_if(begin, end, [](double x) { return !std::isnan(x); });
  if (first == end) return Variation::empty;
  return std::any_of(first, end, [&](double x) { return x < *first || x > *first; })
             ? Variation::some
             : Variation::constant;
}

/// The variables that can be ranked. The dataset gets a note on the others.
inline std::vector<Index> rankable(Dataset& data, const std::vector<Variation>& variations) {
  if (data.rows() < 2) {
    refuse_data(data, "ranks need at least 2 rows, got " + std::to_string(data.rows()));
  }
  std::vector<std::string> empty;
  std::vector<std::string> constant;
  std::vector<Index> kept;
  for (Index k = 0; k < size_of(variations); ++k) {
    if (at(variations, k) == Variation::some) {
      kept.push_back(k);
    } else {
      (at(variations, k) == Variation::empty ? empty : constant).push_back(data.name(k));
    }
  }
  if (kept.empty()) refuse_data(data, "no variable is left: all are constant or empty");
  for (const auto& [names, cause] : {std::pair{&empty, "empty: "}, {&constant, "constant: "}}) {
    if (names->empty()) continue;
    data.notes.push_back(
        {NoteKind::set_aside, "set aside as " + (cause + text::listed(*names, 50)), *names});
  }
  return kept;
}

/// Removes the variables that cannot be ranked, with a note on them.
inline void set_aside_degenerate(Dataset& data) {
  std::vector<Variation> variations;
  for (Index k = 0; k < data.variables(); ++k) variations.push_back(variation_of(data, k));
  keep_columns(data, rankable(data, variations));
}

}  // namespace maxpca::detail
