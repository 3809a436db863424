#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// 0, …, count − 1.
inline std::vector<Index> all_indices(Index count) {
  std::vector<Index> indices(static_cast<std::size_t>(count));
  std::iota(indices.begin(), indices.end(), Index{0});
  return indices;
}

/// 0, …, count − 1, sorted so that `before` holds, with ties in their given order. It is no
/// template, so that a program compiles one sort and not one for each caller.
inline std::vector<Index> sorted_indices(Index count,
                                         const std::function<bool(Index, Index)>& before) {
  std::vector<Index> indices = all_indices(count);
  std::stable_sort(indices.begin(), indices.end(), [&](Index a, Index b) { return before(a, b); });
  return indices;
}

/// The items at some places.
template <typename Item>
std::vector<Item> items_at(const std::vector<Item>& items, const std::vector<Index>& places) {
  std::vector<Item> found;
  found.reserve(places.size());
  for (const Index j : places) found.push_back(at(items, j));
  return found;
}

/// The indices of a vector's entries, the largest entry first.
template <typename Values>
std::vector<Index> largest_first(const Values& values) {
  return sorted_indices(values.size(), [&](Index a, Index b) { return values(a) > values(b); });
}

}  // namespace maxpca::detail
