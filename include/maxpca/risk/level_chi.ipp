#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/risk/chance/event_chance.hpp>
#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/level_chi.hpp>
#include <maxpca/risk/query/resolver.hpp>

namespace maxpca {

MAXPCA_INLINE LevelChi chi_at(const DataModel& model, const std::vector<NamedLevel>& levels,
                              const RiskOptions& options) {
  using namespace detail;
  check_consistent(model);
  check_options(options);
  require(!options.versus && !options.months,
          "chi is for the whole year, under one set of conditions");
  const Setting setting(model, options.at, {}, options.threads);
  const DataModel& fitted = setting.model();
  require(fitted.law.has_value(), "this model has no joint law to give a chi; fit it again");
  const auto rows_per_year = options.rows_per_year ? options.rows_per_year : fitted.rows_per_year;
  const std::vector<Limit> named = Resolver(fitted, rows_per_year)(Question::all(levels)).limits;
  const std::vector<Limit> limits =
      items_at(named, sorted_indices(size_of(named), [&](Index a, Index b) {
                 return at(named, a).variable < at(named, b).variable;
               }));
  const Index count = size_of(limits);
  LevelChi found{{}, Matrix<double>::Ones(count, count), Matrix<double>::Ones(count, count)};
  Matrix<double> passed(fitted.law->rows(), count);
  for (Index j = 0; j < count; ++j) {
    const Limit& limit = at(limits, j);
    found.variables.push_back(at(fitted.variables, limit.variable));
    passed.col(j) = chances_of(at(fitted.law->record(), limit.variable));
    const double share = fitted.margins[limit.variable].parts().shift.own(limit.chance);
    for (double& cell : entries(passed.col(j)))
      cell = std::isnan(cell) ? cell : cell <= share ? 1 : 0;
  }
  Workers workers(options.threads);
  workers.for_each(count * count, [&](Index cell) {
    const Index j = cell / count;
    const Index k = cell % count;
    if (k >= j) return;
    Query both;
    both.limits = {at(limits, j), at(limits, k)};
    both.needed = 2;
    const EventChance chance(fitted, both, options.seed.value_or(fitted.seed), workers,
                             counting_precision);
    const double each = (at(limits, j).chance + at(limits, k).chance) / 2;
    found.law(j, k) = found.law(k, j) =
        each > 0 ? std::min(1.0, chance.estimate().value / each) : gap;
    double together = 0;
    double passes = 0;
    for (Index i = 0; i < passed.rows(); ++i) {
      if (std::isnan(passed(i, j) + passed(i, k))) continue;
      together += passed(i, j) * passed(i, k);
      passes += (passed(i, j) + passed(i, k)) / 2;
    }
    found.observed(j, k) = found.observed(k, j) = passes > 0 ? together / passes : gap;
  });
  return found;
}

}  // namespace maxpca
