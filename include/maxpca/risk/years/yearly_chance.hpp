#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/risk/interval/replicated.hpp>
#include <maxpca/risk/years/event_sequences.hpp>

namespace maxpca::detail {

/// A level's chance in a row of the months that are asked about.
inline double chance_in_months(const JointModel& fitted, const Limit& limit) {
  const AnnualCycles* seasons = fitted.law != nullptr ? fitted.law->copula().seasons() : nullptr;
  if (seasons == nullptr || seasons->is_whole_year()) return limit.chance;
  return seasons->chance_within(seasons->scores(limit.variable), limit.chance);
}

/// The chance of a query's event: in a row or, where the query says so, within a year, whose events
/// may each pass some of the levels.
class QueryChance : public ReplicatedChance {
 public:
  QueryChance(const JointModel& fitted, const Query& query, std::uint64_t seed, Workers& workers)
      : ReplicatedChance(fitted, query, seed, workers) {
    if (!query.rows_of_year) return;
    const double rows = *query.rows_of_year;
    const YearLaw law = fitted.years.for_rows(rows);
    std::vector<YearLaw> laws;
    Random random(seed, Stream::year, -1);
    for (Index r = 0; r < replicates.size(); ++r) laws.push_back(law.moved(draw_normal(random)));
    const bool adds_up = (query.needed > 1 || query.is_weighted()) && !law.has_one_row;
    const Replicated in_row = *this;
    value = -std::expm1(law.log_chance_of_none(rows * value));
    for (Index r = 0; r < replicates.size(); ++r)
      replicates(r) = -std::expm1(at(laws, r).log_chance_of_none(rows * replicates(r)));
    if (adds_up) add_several(fitted, query, in_row, law, laws, seed, workers);
  }

 private:
  /// Adds the years in which no one event is enough.
  void add_several(const JointModel& fitted, const Query& query, const Replicated& in_row,
                   const YearLaw& law, const std::vector<YearLaw>& laws, std::uint64_t seed,
                   Workers& workers) {
    const double rows = *query.rows_of_year;
    std::vector<double> chances;
    chances.reserve(query.limits.size());
    for (const Limit& limit : query.limits) chances.push_back(chance_in_months(fitted, limit));
    const EventSequences sequences(
        PassingSets(fitted, query).find(chances, in_row.value, seed, workers), in_row.value,
        Tally(query));
    const double rate = rows * sequences.chance();
    if (!(rate > 0)) return;
    const Index most = size_of(query.limits) + law.reach(2 * rate);
    const auto lengths =
        sequences.lengths(law.chances_of_at_least(rate, most), rows, seed, workers);
    // What a year adds to the chance of one event that is enough by itself.
    const auto added = [&](const YearLaw& own, double factor) {
      const std::vector<double> reached = own.chances_of_at_least(factor * rate, most);
      double sum = std::expm1(own.log_chance_of_none(factor * rows * in_row.value));
      for (Index n = 1; n < size_of(lengths.chances); ++n)
        sum += at(lengths.chances, n) * at(reached, n);
      return std::max(0.0, sum);
    };
    const double several = added(law, 1);
    error =
        std::hypot(lengths.error, several + value > 0 ? error * value / (several + value) : error);
    value = std::min(1.0, value + several);

    if (!(several > 0) || !query.has_interval) return;

    // Such years have about so many events that matter, and hang on the rate of events of that
    // size.
    const double events = std::log(std::log1p(-std::min(added(law, 1.05), 0.999)) /
                                   std::log1p(-std::min(several, 0.99))) /
                          std::log(1.05);
    const Index size = std::lround(static_cast<double>(query.needed) / std::fmax(events, 2.0));
    const Vector<double> margins = margin_factors(fitted, query, seed, workers);
    const Vector<double> dependence =
        dependence_factors(fitted, query, std::max<Index>(size, 1), seed, workers);
    // Dependence changes how the levels are bunched and not how many pass, so over many events it
    // evens out.
    const double power = 2 / std::fmax(events, 2.0);
    for (Index r = 0; r < replicates.size(); ++r) {
      const double factor =
          std::min(margins(r) * std::pow(dependence(r % dependence.size()), power), 1e3 / rate + 2);
      replicates(r) = std::min(1.0, replicates(r) + (factor > 0 ? added(at(laws, r), factor) : 0));
    }
  }

  /// For each replicate, the factor by which it changes the chances of the levels that matter: the
  /// geometric mean of all if all are needed, and more and more the plain mean if few are.
  Vector<double> margin_factors(const JointModel& fitted, const Query& query, std::uint64_t seed,
                                Workers& workers) const {
    const Replicates laws(fitted, query, seed, workers);
    const auto levels = static_cast<double>(query.limits.size());
    const double power = std::max(1e-3, 1 - static_cast<double>(query.needed) / levels);
    Vector<double> factors(replicates.size());
    workers.for_each(factors.size(), [&](Index r) {
      const Query own = laws[r].revised(query);
      double mean = 0;
      for (Index j = 0; j < size_of(own.limits); ++j) {
        const double chance = at(query.limits, j).chance;
        mean += std::pow(chance > 0 ? at(own.limits, j).chance / chance : 1, power) / levels;
      }
      factors(r) = std::pow(mean, 1 / power);
    });
    return factors;
  }

  /// The same for the chance that a row passes so many levels, if only the dependence is in doubt.
  static Vector<double> dependence_factors(const JointModel& fitted, Query query, Index needed,
                                           std::uint64_t seed, Workers& workers) {
    for (Limit& limit : query.limits)
      limit = {limit.variable, limit.role, limit.level, limit.chance, false};
    query.needed = needed;
    query.needed_weight = 0;
    EventChance chance(fitted, query, seed, workers, rough_precision);
    if (chance.estimate().value == 0) return Vector<double>::Ones(1);
    return chance.under(Replicates(fitted, query, seed, workers), workers) /
           chance.estimate().value;
  }
};

}  // namespace maxpca::detail
