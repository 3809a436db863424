#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>
#include <vector>

#include <maxpca/fit/data_model.hpp>
#include <maxpca/risk/detail/chance.hpp>
#include <maxpca/risk/detail/max_stable.hpp>

namespace maxpca {

/// A variable passes a level in data units: it rises above it or, for the lower tail, falls below.
struct Exceedance {
  Index variable;  ///< Its column in the model, counting from 0.
  double level;    ///< It is in that variable's units.
};

/// Whether an event needs all of its exceedances, or any one.
enum class Joint {
  all,  ///< Every level must be passed in the same row.
  any   ///< At least one level must be passed.
};

/// Probabilities for one row of the data. See Answer for their meaning.
struct Risk {
  double probability;  ///< The chance by the joint law or, without one, the max-stable figure.
  double unreduced_probability;  ///< The max-stable figure by the data's own measure.
  std::vector<double> marginal;  ///< The chance of each exceedance alone, which all figures share.
  double max_stable_probability = detail::gap;  ///< The max-stable figure by the fitted components.
};

/// The chance that all, or any, of some variables pass their levels in one row, by the model's
/// joint law. `ask` gives the same figure with an interval and a check, and takes more kinds of
/// question. A model without a joint law gives its max-stable figure.
inline Risk risk(const DataModel& fitted, const std::vector<Exceedance>& event, Joint joint) {
  detail::check_consistent(fitted);
  detail::require(!event.empty(), "an event must have at least one exceedance");
  std::vector<NamedLevel> levels;
  for (const Exceedance& part : event) {
    detail::check_variable(part.variable, fitted.model.variables());
    levels.push_back({detail::at(fitted.variables, part.variable), part.level});
  }
  const detail::Query query = detail::Resolver(
      fitted, std::nullopt)(joint == Joint::all ? Question::all(levels) : Question::any(levels));
  const detail::MaxStableFigures figures(fitted);
  Risk result{figures.reduced(query), figures.unreduced(query), {}, figures.reduced(query)};
  for (const detail::Limit& limit : query.limits) result.marginal.push_back(limit.chance);
  if (fitted.law) {
    detail::Workers workers(1);
    result.probability = detail::EventChance(fitted, query, fitted.seed, workers).estimate().value;
  } else {
    figures.check_tails(query);
  }
  return result;
}

/// The mean number of years between rows with an event; infinite for probability 0.
inline double return_period(double probability, double rows_per_year) {
  detail::check_rows_per_year(rows_per_year);
  detail::require(probability >= 0 && probability <= 1,
                  "a probability must be between 0 and 1, got ", probability);
  return probability > 0 ? 1 / (probability * rows_per_year) : HUGE_VAL;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
