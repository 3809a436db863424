#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include <maxpca/risk/chance/event_chance.hpp>
#include <maxpca/risk/chance/sum_quantile.hpp>
#include <maxpca/risk/interval/middle.hpp>

namespace maxpca::detail {

/// A figure by the fitted model, and under each of a query's Replicates. The same seed gives the
/// same replicates under any conditions, so those of two settings can be compared one by one.
struct Replicated {
  double value = 0;
  Vector<double> replicates;  ///< NaN where there is none. Empty if no interval is wanted.

  /// The value with the middle of each series of its replicates, all times a factor.
  Figure figure(double confidence, double factor = 1) const {
    if (replicates.size() == 0) return {factor * value, {gap, gap}};
    Figure result{factor * value, {factor * value, factor * value}};
    for (Index first = 0; first < replicates.size(); first += Replicates::count) {
      std::vector<double> series;
      for (const double replicate : entries(replicates.segment(first, Replicates::count))) {
        if (!std::isnan(replicate)) series.push_back(factor * replicate);
      }
      if (series.empty()) continue;
      const auto [lower, upper] = with_middle(result.value, series, confidence).interval;
      result.interval = {std::min(result.interval.lower, lower),
                         std::max(result.interval.upper, upper)};
    }
    return result;
  }
};

inline void check_given(const Estimate& given) {
  require(given.value > 0,
          "the given levels are never passed together, by the fitted tails and the law");
}

/// The chance of a query's event, in the rows that pass its given levels.
struct ReplicatedChance : Replicated {
  ReplicatedChance(const JointModel& fitted, const Query& query, std::uint64_t seed,
                   Workers& workers) {
    EventChance whole(fitted, query, seed, workers);
    EventChance given(fitted, query.given(), seed, workers);
    check_given(given.estimate());
    value = std::min(1.0, whole.estimate().value / given.estimate().value);
    error = std::hypot(whole.estimate().error, given.estimate().error);

    drivers = whole.driver_shares();
    if (!query.has_interval) return;
    const Replicates laws(fitted, query, seed, workers);
    replicates = whole.under(laws, workers);
    if (query.count(Role::given) == 0) return;
    const Vector<double> conditions = given.under(laws, workers);
    for (Index r = 0; r < replicates.size(); ++r)
      replicates(r) = conditions(r) > 0 ? std::min(replicates(r) / conditions(r), 1.0) : gap;
  }

  double error;  ///< Of the computation, as a share of the value.
  std::optional<std::map<DriverPlace, double>> drivers;  ///< If its draws have shown their parts.
};

/// The value at risk and the expected shortfall of a query's sum, in its own orientation and unit.
struct ReplicatedQuantile {
  ReplicatedQuantile(const JointModel& fitted, const Query& query, std::uint64_t seed,
                     Workers& workers) {
    const Estimate given = EventChance(fitted, query.given(), seed, workers).estimate();
    check_given(given);
    const SumQuantile quantile(fitted, query, given.value, seed, workers);
    require(std::isfinite(quantile.tail().level),
            "the given levels are too many, or too rare, for the sum to be computed");
    error = std::hypot(quantile.error(), given.error);
    terms = quantile.terms();

    level.value = quantile.tail().level;
    mean.value = quantile.tail().mean;
    if (!query.has_interval) return;
    const Replicates laws(fitted, query, seed, workers);
    level.replicates = mean.replicates = Vector<double>::Zero(laws.series() * Replicates::count);
    workers.for_each(level.replicates.size(), [&](Index r) {
      const SumTail tail = quantile.under(laws[r]);
      level.replicates(r) = tail.level;
      mean.replicates(r) = tail.mean;
    });
  }

  Replicated level;
  Replicated mean;       ///< Its value is infinite if a tail has no mean.
  Vector<double> terms;  ///< The part of each in that mean, where it is finite.
  double error;          ///< Of the chance with which the level is passed, as a share of it.
};

}  // namespace maxpca::detail
