#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/detail/random.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/law/detail/event.hpp>

namespace maxpca::detail {

/// The fractional parts of the roots of the first primes, as shares of 2⁶⁴ (Richtmyer, 1951).
inline std::vector<std::uint64_t> even_steps(Index dimensions) {
  std::vector<int> primes;
  std::vector<std::uint64_t> steps;
  for (int number = 2; size_of(steps) < dimensions; ++number) {
    if (std::any_of(primes.begin(), primes.end(), [&](int p) { return number % p == 0; })) continue;
    primes.push_back(number);
    steps.push_back(static_cast<std::uint64_t>(std::fmod(std::sqrt(number), 1) * 0x1p64));
  }
  return steps;
}

/// The mean of a function over the unit cube, from evenly spread points. Several copies of them are
/// shifted at random, and their disagreement is the error. The points are doubled until that is at
/// most `precision`, or there are `most`. In many dimensions, where each takes long, the last steps
/// add only as many as seem to be missing. The function may overwrite its point.
inline Estimate mean_over_cube(Index dimensions, const std::function<double(double*)>& function,
                               double precision, Index most, std::uint64_t seed, Workers& workers) {
  constexpr Index copies = 12;
  const double least_growth = dimensions > 100 ? 1.1 : 2;
  const std::vector<std::uint64_t> steps = even_steps(dimensions);
  Vector<double> sums = Vector<double>::Zero(copies);
  for (Index done = 0, count = precision < 0.02 ? 128 : 32;;) {
    workers.for_each(copies, [&](Index copy) {
      Random random(seed, Stream::integral, copy);
      std::vector<std::uint64_t> place = steps;
      for (std::uint64_t& start : place) {
        start = random.bits() + start * static_cast<std::uint64_t>(done);
      }
      std::vector<double> point(steps.size());
      double sum = 0;
      for (Index i = done; i < count; ++i) {
        for (std::size_t j = 0; j < steps.size(); ++j) {
          // Folding each coordinate makes the function periodic, which such points reward.
          const auto bits = static_cast<std::int64_t>((place[j] += steps[j]) >> 12U);
          point[j] = std::abs((static_cast<double>(bits) + 0.5) * 0x1p-51 - 1);
        }
        sum += function(point.data());
      }
      sums(copy) += sum;
    });
    const double mean = sums.mean();
    const double error =
        mean > 0 ? (sums.array() / mean - 1).matrix().norm() / std::sqrt(copies * (copies - 1)) : 1;
    if (error <= precision || count * copies >= most) {
      return {mean / static_cast<double>(count), error};
    }
    const double growth = std::clamp(std::pow(error / precision, 2), least_growth, 2.0);
    done = std::exchange(count, std::lround(growth * static_cast<double>(count)));
  }
}

}  // namespace maxpca::detail
