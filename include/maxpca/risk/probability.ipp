#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/risk/chance/event_chance.hpp>
#include <maxpca/risk/components/max_stable.hpp>
#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/probability.hpp>
#include <maxpca/risk/query/resolver.hpp>

namespace maxpca {

MAXPCA_INLINE Risk risk(const DataModel& model, const std::vector<Exceedance>& event, Joint joint) {
  detail::check_consistent(model);
  const detail::Setting latest(model, {});
  const DataModel& fitted = latest.model();
  detail::require(!event.empty(), "an event must have at least one exceedance");
  std::vector<NamedLevel> levels;
  for (const Exceedance& part : event) {
    detail::check_variable(part.variable, fitted.model.variables());
    levels.push_back({detail::at(fitted.variables, part.variable), part.level});
  }
  const detail::Query query = detail::Resolver(
      fitted, std::nullopt)(joint == Joint::all ? Question::all(levels) : Question::any(levels));
  const detail::MaxStableFigures figures(fitted);
  const auto [reduced, unreduced] = figures.reduced_and_unreduced(query);
  Risk result{reduced, unreduced, {}, reduced};
  for (const detail::Limit& limit : query.limits) result.marginal.push_back(limit.chance);
  if (fitted.law) {
    detail::Workers workers(1);
    result.probability = detail::EventChance(fitted, query, fitted.seed, workers).estimate().value;
  } else {
    figures.check_tails(query);
  }
  return result;
}

MAXPCA_INLINE double return_period(double probability, double rows_per_year) {
  detail::check_rows_per_year(rows_per_year);
  detail::require(probability >= 0 && probability <= 1,
                  "a probability must be between 0 and 1, got ", probability);
  return probability > 0 ? 1 / (probability * rows_per_year) : HUGE_VAL;
}

}  // namespace maxpca
