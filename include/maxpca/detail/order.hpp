#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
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

/// The value at a place among some without NaN, from 1 for the largest. It is Hoare's selection,
/// but without branches, which random values would mislead.
inline double select_largest(std::vector<double> values, std::size_t place) {
  std::vector<double> others(values.size());
  std::uint64_t state = 0;  // Of a generator, so that no order of the values is slow.
  for (std::size_t count = values.size();;) {
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    const double pivot = values[(state >> 32U) % count];
    std::size_t smaller = 0;
    std::size_t larger = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const double value = values[i];
      values[smaller] = others[larger] = value;
      smaller += value < pivot ? 1 : 0;
      larger += value > pivot ? 1 : 0;
    }
    if (place <= larger) {
      values.swap(others);
      count = larger;
    } else if (place > count - smaller) {
      place -= count - smaller;
      count = smaller;
    } else {
      return pivot;
    }
  }
}

/// Those of some values that reach a cut.
inline std::vector<double> values_from(const std::vector<double>& values, double cut) {
  std::vector<double> kept(values.size());
  std::size_t count = 0;
  for (const double value : values) {
    kept[count] = value;
    count += value >= cut ? 1 : 0;
  }
  kept.resize(count);
  return kept;
}

/// The same as select_largest. A sample first sets a cut, which leaves few to choose from.
inline double nth_largest(const std::vector<double>& values, Index place) {
  if (place == 1) return *std::max_element(values.begin(), values.end());
  if (place == size_of(values)) return *std::min_element(values.begin(), values.end());
  constexpr Index step = 16;
  std::vector<double> sample(values.size() / step);
  for (Index i = 0; i < size_of(sample); ++i) at(sample, i) = at(values, i * step);
  const auto in_sample = static_cast<std::size_t>(3 * place / (2 * step) + 4);
  std::vector<double> kept;
  if (in_sample < sample.size())
    kept = values_from(values, select_largest(std::move(sample), in_sample));
  if (size_of(kept) < place) kept = values;
  return select_largest(std::move(kept), static_cast<std::size_t>(place));
}

}  // namespace maxpca::detail
