#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <vector>

namespace maxpca::detail {

/// The leading 32 bits of a number, as a key that falls when the number rises.
inline std::uint32_t falling_key(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  const auto high = static_cast<std::uint32_t>(bits >> 32U);
  return high ^ ((high >> 31U) - 1) >> 1U;
}

/// Sorts words by so many digits, which begin at their upper half.
inline void sort_by_digits(std::vector<std::uint64_t>& words, unsigned digits, unsigned width) {
  const std::uint64_t mask = (std::uint64_t{1} << width) - 1;
  std::vector<std::uint64_t> moved(words.size());
  std::vector<std::uint32_t> next(mask + 1);
  for (unsigned shift = 32; shift < 32 + digits * width; shift += width) {
    std::fill(next.begin(), next.end(), 0);
    for (const std::uint64_t word : words) ++next[word >> shift & mask];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), std::uint32_t{0});
    for (const std::uint64_t word : words) moved[next[word >> shift & mask]++] = word;
    words.swap(moved);
  }
}

/// Sorts fewer than 2³² items by value(item), which is no NaN, the largest first. Ranking is most
/// of the work on wide data, and comparisons of random values defeat a processor's guesses. So the
/// leading bits in which they differ are sorted by counting, and only items that agree in those are
/// compared.
template <typename Item, typename Value>
void sort_largest_first(std::vector<Item>& items, Value value) {
  const auto larger = [&](const Item& a, const Item& b) { return value(a) > value(b); };
  if (items.size() < 256) return std::sort(items.begin(), items.end(), larger);
  const unsigned width = items.size() < 1024 ? 8 : 11;
  const unsigned digits = items.size() < 1024 || items.size() > 8192 ? 3 : 2;
  std::uint32_t least = UINT32_MAX;
  std::uint32_t most = 0;
  for (const Item& item : items) {
    least = std::min(least, falling_key(value(item)));
    most = std::max(most, falling_key(value(item)));
  }
  unsigned dropped = 0;
  while (std::uint64_t{most - least} >> (dropped + digits * width) != 0) ++dropped;
  std::vector<std::uint64_t> words(items.size());  // A key above an item's place.
  for (std::size_t i = 0; i < items.size(); ++i)
    words[i] = std::uint64_t{(falling_key(value(items[i])) - least) >> dropped} << 32U | i;
  sort_by_digits(words, digits, width);

  std::vector<Item> sorted(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) sorted[i] = items[words[i] & UINT32_MAX];
  for (std::size_t i = 1; i < items.size(); ++i) {
    if (!larger(sorted[i], sorted[i - 1])) continue;
    const std::uint64_t key = words[i] >> 32U;
    std::size_t first = i - 1;
    while (first > 0 && words[first - 1] >> 32U == key) --first;
    while (i + 1 < items.size() && words[i + 1] >> 32U == key) ++i;
    std::sort(&sorted[first], &sorted[i] + 1, larger);
  }
  items.swap(sorted);
}

}  // namespace maxpca::detail
