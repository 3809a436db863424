#pragma once

#include <algorithm>
#include <cmath>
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

/// At most so many of some indices, evenly spread.
inline std::vector<Index> spread_among(const std::vector<Index>& all, Index most) {
  std::vector<Index> some;
  const Index count = std::min(most, size_of(all));
  for (Index j = 0; j < count; ++j) some.push_back(at(all, j * size_of(all) / count));
  return some;
}

/// The places among some rising `numbers` of those of the `wanted` that they hold.
inline std::vector<Index> places_within(const std::vector<Index>& numbers,
                                        const std::vector<Index>& wanted) {
  std::vector<Index> places;
  for (const Index number : wanted) {
    const auto found = std::lower_bound(numbers.begin(), numbers.end(), number);
    if (found != numbers.end() && *found == number) places.push_back(found - numbers.begin());
  }
  return places;
}

/// The indices of a vector's entries, the largest entry first.
template <typename Values>
std::vector<Index> largest_first(const Values& values) {
  return sorted_indices(values.size(), [&](Index a, Index b) { return values(a) > values(b); });
}

/// The value at a place among some without NaN, from 1 for the largest. A sample first sets a cut,
/// which leaves few to choose from.
inline double nth_largest(const std::vector<double>& values, Index place) {
  if (place == 1) return *std::max_element(values.begin(), values.end());
  if (place == size_of(values)) return *std::min_element(values.begin(), values.end());
  constexpr Index step = 16;
  const auto nth = [](std::vector<double>& among, Index n) {
    std::nth_element(among.begin(), among.begin() + n - 1, among.end(), std::greater<>());
    return at(among, n - 1);
  };
  std::vector<double> kept;
  for (Index i = 0; i < size_of(values); i += step) kept.push_back(at(values, i));
  const Index in_sample = 3 * place / (2 * step) + 4;
  const double cut = in_sample < size_of(kept) ? nth(kept, in_sample) : -HUGE_VAL;
  kept.resize(values.size() + 1);
  std::size_t count = 0;
  for (const double value : values) {
    kept[count] = value;
    count += value >= cut ? 1 : 0;
  }
  kept.resize(count);
  if (size_of(kept) < place) kept = values;
  return nth(kept, place);
}

}  // namespace maxpca::detail
