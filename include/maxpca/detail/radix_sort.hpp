#pragma once

#include <algorithm>
#include <cmath>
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

/// The rows of fewer than 2³² values, the largest first and without those that are NaN. Ranking is
/// most of the work on wide data, and comparisons of random values defeat a processor's guesses. So
/// the leading bits in which they differ are sorted by counting, and only values that agree in
/// those are compared.
template <typename Scalar>
class FallingOrder {
 public:
  FallingOrder(const Scalar* values, std::size_t rows) : values_(values), words_(rows) {
    std::uint32_t least = UINT32_MAX;
    std::uint32_t most = 0;
    std::size_t count = 0;
    for (std::size_t row = 0; row < rows; ++row) {
      if (std::isnan(values[row])) continue;
      const std::uint32_t key = falling_key(values[row] + 0.0);  // The sum has no negative zero.
      least = std::min(least, key);
      most = std::max(most, key);
      words_[count++] = std::uint64_t{key} << 32U | row;
    }
    words_.resize(count);
    if (count < 256) {
      std::sort(words_.begin(), words_.end());
    } else {
      sort_by_keys(least, most);
    }
    sort_within_keys();
  }

  std::size_t size() const { return words_.size(); }
  std::size_t row(std::size_t place) const { return words_[place] & UINT32_MAX; }

  /// Whether a value equals the one before it.
  bool is_tied(std::size_t place) const {
    return place > 0 && key(place) == key(place - 1) &&
           values_[row(place)] == values_[row(place - 1)];
  }

 private:
  std::uint64_t key(std::size_t place) const { return words_[place] >> 32U; }

  /// It first shortens the keys to the digits that are worth sorting.
  void sort_by_keys(std::uint32_t least, std::uint32_t most) {
    const unsigned width = size() < 1024 ? 8 : 11;
    const unsigned digits = size() < 1024 || size() > 8192 ? 3 : 2;
    unsigned dropped = 0;
    while (std::uint64_t{most - least} >> (dropped + digits * width) != 0) ++dropped;
    for (std::uint64_t& word : words_)
      word = ((word >> 32U) - least) >> dropped << 32U | (word & UINT32_MAX);
    sort_by_digits(words_, digits, width);
  }

  void sort_within_keys() {
    const auto larger = [&](std::uint64_t a, std::uint64_t b) {
      return values_[a & UINT32_MAX] > values_[b & UINT32_MAX];
    };
    for (std::size_t end = 1; end < size(); ++end) {
      if (key(end) != key(end - 1)) continue;
      const std::size_t first = end - 1;
      while (end < size() && key(end) == key(first)) ++end;
      std::uint64_t* const words = words_.data();
      if (!std::is_sorted(words + first, words + end, larger))
        std::sort(words + first, words + end, larger);
    }
  }

  const Scalar* values_;
  std::vector<std::uint64_t> words_;  // A key above a row.
};

/// There must be no NaN.
inline void sort_largest_first(std::vector<double>& values) {
  const FallingOrder<double> order(values.data(), values.size());
  std::vector<double> sorted(order.size());
  for (std::size_t place = 0; place < order.size(); ++place)
    sorted[place] = values[order.row(place)];
  values.swap(sorted);
}

}  // namespace maxpca::detail
