#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

namespace maxpca::detail {

/// Sorts items by value(item), which is no NaN, the largest first. Ranking is most of the work on
/// wide data, and comparisons of random values defeat a processor's guesses. So the leading 32 bits
/// are sorted by counting, and only items that agree in those are compared.
template <typename Item, typename Value>
void sort_largest_first(std::vector<Item>& items, Value value) {
  const auto larger = [&](const Item& a, const Item& b) { return value(a) > value(b); };
  if (items.size() < 256) return std::sort(items.begin(), items.end(), larger);
  const auto key = [&](const Item& item) {
    const double x = value(item);
    std::uint64_t bits = 0;
    std::memcpy(&bits, &x, sizeof bits);
    const auto high = static_cast<std::uint32_t>(bits >> 32U);
    return high ^ ((high >> 31U) - 1) >> 1U;
  };
  std::array<std::array<std::size_t, 257>, 4> begins{};
  for (const Item& item : items) {
    for (unsigned byte = 0; byte < 4; ++byte) ++begins[byte][(key(item) >> 8 * byte & 255U) + 1];
  }
  std::vector<Item> moved(items.size());
  for (unsigned byte = 0; byte < 4; ++byte) {
    std::array<std::size_t, 257>& next = begins[byte];
    for (std::size_t digit = 1; digit < next.size(); ++digit) next[digit] += next[digit - 1];
    for (const Item& item : items) moved[next[key(item) >> 8 * byte & 255U]++] = item;
    items.swap(moved);
  }
  for (auto first = items.begin(); first != items.end();) {
    auto end = first + 1;
    while (end != items.end() && key(*end) == key(*first)) ++end;
    if (!std::is_sorted(first, end, larger)) std::sort(first, end, larger);
    first = end;
  }
}

}  // namespace maxpca::detail
