#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>

namespace maxpca::detail {

inline constexpr double pi = 3.141592653589793;

/// The output function of SplitMix64 (Steele, Lea and Flood): a bijection that mixes all bits.
constexpr std::uint64_t mix(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
  return bits ^ (bits >> 31U);
}

/// What a stream is for, so that two uses of one seed share no numbers.
enum class Stream : std::uint64_t {
  start = 1,
  hop,
  sample,
  cluster,
  bootstrap,
  event,
  fill,
  calibration,
  vote,
  integral,
  replicate,
  backtest,
  catalogue,
  scenario,
  date,
  count,
  sketch,
  codes,
  drivers,
  block,
  season,
  effect,
  year,
};

/// A random stream that depends on (seed, purpose, index) alone, whichever thread draws from it.
/// The distributions are written out because those of <random> differ between standard libraries.
class Random {
 public:
  Random(std::uint64_t seed, Stream purpose, Index index = 0)
      : state_(mix(mix(seed + step * static_cast<std::uint64_t>(purpose)) +
                   static_cast<std::uint64_t>(index))) {}

  std::uint64_t bits() { return mix(state_ += step); }

  /// The same stream, so many draws of bits further on.
  Random after(Index draws) const {
    Random later = *this;
    later.state_ += step * static_cast<std::uint64_t>(draws);
    return later;
  }

  /// Uniform on the open interval (0, 1).
  double uniform() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; }

  double exponential() { return -std::log(uniform()); }

  double normal() {
    const double radius = std::sqrt(2 * exponential());
    return radius * std::cos(2 * pi * uniform());
  }

  /// Uniform on 0, …, count − 1.
  Index below(Index count) {
    return static_cast<Index>(bits() % static_cast<std::uint64_t>(count));
  }

 private:
  static constexpr std::uint64_t step = 0x9e3779b97f4a7c15ULL;
  std::uint64_t state_;
};

/// `size` different numbers below `count`, in random order.
inline std::vector<Index> random_subset(Index count, Index size, Random& random) {
  std::vector<Index> order = all_indices(count);
  for (Index j = 0; j < size; ++j) std::swap(at(order, j), at(order, j + random.below(count - j)));
  order.resize(static_cast<std::size_t>(size));
  return order;
}

/// Draws an index in proportion to its weight, or uniformly where all weights are 0.
class WeightedChoice {
 public:
  template <typename Weights>
  explicit WeightedChoice(const Weights& weights) {
    double total = 0;
    for (const auto weight : entries(weights))
      cumulative_.push_back(total += static_cast<double>(weight));
  }

  Index operator()(Random& random) const {
    if (!(cumulative_.back() > 0)) return random.below(size_of(cumulative_));
    const double target = random.uniform() * cumulative_.back();
    // std::lower_bound, but without branches, which a random target would always mislead.
    Index first = 0;
    for (Index count = size_of(cumulative_); count > 1; count -= count / 2) {
      first += count / 2 * static_cast<Index>(at(cumulative_, first + count / 2 - 1) < target);
    }
    return first;
  }

 private:
  std::vector<double> cumulative_;
};

}  // namespace maxpca::detail
