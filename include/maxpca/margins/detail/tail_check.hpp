#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <maxpca/margins/detail/shape_pool.hpp>

namespace maxpca::detail {

/// The chance that `least` or more of some trials succeed.
inline double binomial_tail(Index trials, double chance, Index least) {
  double sum = 0;
  double ways = 1;
  for (Index count = 1; count <= trials; ++count) {
    ways *= static_cast<double>(trials - count + 1) / static_cast<double>(count);
    if (count >= least)
      sum += ways * std::pow(chance, count) * std::pow(1 - chance, trials - count);
  }
  return sum;
}

/// The prior for checking one of some variables. It is spread by ±0.2, since a tail's shape may
/// drift toward its end. So that none is faulted for being unlike the others, about one of them may
/// have any shape up to 1.25. That takes the place of the prior's own floor, which reaches to
/// shapes at which no value is too large.
inline ShapeGrid::Table widened(const ShapeGrid::Table& prior, Index variables) {
  constexpr Index reach = 8;
  constexpr Index plausible = 81;
  const float unlike = std::clamp(1 / static_cast<float>(variables), 0.02F, 0.2F);
  const float floor = *std::min_element(prior.begin(), prior.end());
  ShapeGrid::Table wide{};
  for (Index node = 0; node < ShapeGrid::size; ++node) {
    const Index end = std::min(ShapeGrid::size, node + reach + 1);
    for (Index near = std::max<Index>(0, node - reach); near < end; ++near) {
      at(wide, node) += (1 - unlike) * (at(prior, near) - floor) / (2 * reach + 1);
    }
    if (node < plausible) at(wide, node) += unlike / plausible;
  }
  return wide;
}

/// How many of the largest excesses lie far beyond the tail of the others, as a wild value or a
/// second population does; or 0. Of so many `variables` whose tails are right, one is faulted with
/// about the chance `false_alarm`. `excesses` begins with the largest.
///
/// The tail is fitted with its largest few excesses censored. Each of those then has the chance
/// that so many come so far, averaged over the shapes that the others and a prior allow.
inline Index values_beyond_tail(const std::vector<double>& excesses, const ShapeGrid::Table& prior,
                                Index variables, double false_alarm) {
  constexpr Index most_tested = 8;
  // The tests of neighbouring values overlap, and act as about so many.
  constexpr double tests = 4;
  // No tail is exactly generalised Pareto, so the others are not taken at full value.
  const double weight = std::min(0.7, 200 / static_cast<double>(excesses.size()));
  const Index tested = std::clamp<Index>(size_of(excesses) / 8, 1, most_tested);
  const double edge = at(excesses, tested);
  const ShapeProfile profile({excesses.begin() + tested, excesses.end()}, weight, tested);
  const ShapePosterior posterior(profile, widened(prior, variables));
  Index found = 0;
  double least = false_alarm / (tests * static_cast<double>(variables));
  for (Index place = 1; place <= tested; ++place) {
    const double excess = at(excesses, place - 1);
    // Values that stand apart lie above a step, and that is quicker to see.
    if (excess - at(excesses, place) < (excess - edge) / (2 * most_tested)) continue;
    const double chance = posterior.mean([&](const ParetoTail& tail) {
      return binomial_tail(tested, std::exp(tail.hazard(edge) - tail.hazard(excess)), place);
    });
    if (!(chance < least)) continue;
    least = chance;
    found = place;
  }
  return found;
}

}  // namespace maxpca::detail
