#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/fit/data_model.hpp>
#include <maxpca/risk/detail/extreme_rows.hpp>

namespace maxpca {

/// A variable passes a level in data units: it rises above it or, for the lower tail, falls below.
struct Exceedance {
  Index variable;
  double level;
};

/// Whether an event needs all of its exceedances, or any one.
enum class Joint { all, any };

/// Probabilities for one row of the data.
struct Risk {
  double probability;  ///< With the model's dependence.
  double
      unreduced_probability;  ///< With the estimated measure's; NaN if gaps leave no atom for it.
  std::vector<double> marginal;  ///< Of each exceedance alone. Both figures share these.
};

namespace detail {

/// For marginal probabilities p_k, and the angles a of the rows in which one of the variables is in
/// its tail: Σ min_k (p_k a_k / σ_k) for all, the first-order term as the p_k go to 0, and for any
/// the max-stable law's 1 − exp(−Σ max_k (−log(1 − p_k) a_k / σ_k)). Both are p for one variable.
inline double joint_probability(const ExtremeRows& rows, const std::vector<Index>& variables,
                                const std::vector<double>& marginal, Joint joint) {
  Matrix<double> terms = rows.angles(variables);
  for (Index j = 0; j < terms.cols(); ++j) {
    const double p = at(marginal, j);
    const double scale = terms.col(j).sum();
    if (!(scale > 0)) return gap;
    if (joint == Joint::any && p == 1) return 1;
    terms.col(j) *= (joint == Joint::all ? p : -std::log1p(-p)) / scale;
  }
  double sum = 0;
  for (Index i = 0; i < terms.rows(); ++i) {
    sum += joint == Joint::all ? terms.row(i).minCoeff() : terms.row(i).maxCoeff();
  }
  return joint == Joint::all ? std::min(1.0, sum) : -std::expm1(-sum);
}

}  // namespace detail

/// The chance that all, or any, of some variables pass their levels in one row. It extrapolates the
/// dependence seen in the rows where one of these variables is above the threshold, so it is meant
/// for levels at least that high. Other rows would only add their moderate values as false
/// dependence.
inline Risk risk(const DataModel& fitted, const std::vector<Exceedance>& event, Joint joint) {
  detail::check_consistent(fitted);
  detail::require(!event.empty(), "an event must have at least one exceedance");
  std::vector<Index> variables;
  std::vector<double> marginal;
  for (const Exceedance& part : event) {
    const Margin& margin = fitted.margins[part.variable];
    const char* name = detail::at(fitted.variables, part.variable).c_str();
    detail::require(std::isfinite(part.level), "the level of ", name, " must be finite, got ",
                    part.level);
    detail::require(std::count(variables.begin(), variables.end(), part.variable) == 0,
                    "an event must name each variable once, but names ", name, " twice");
    variables.push_back(part.variable);
    marginal.push_back(margin.exceedance_probability(fitted.margins.sign() * part.level));
  }
  if (event.size() == 1) return {marginal[0], marginal[0], marginal};
  const detail::ExtremeRows observed(fitted.measure);
  for (const Index k : variables) {
    detail::require(observed.has_tail(k),
                    "a joint event needs variables that pass the threshold, but ",
                    detail::at(fitted.variables, k).c_str(), " never does in its ",
                    fitted.margins[k].record().size(), " values; fit with a lower threshold");
  }
  const detail::ExtremeRows rebuilt = observed.reconstructed(fitted.model);
  for (const Index k : variables) detail::check_rebuilt(fitted, k, rebuilt.has_tail(k));
  return {detail::joint_probability(rebuilt, variables, marginal, joint),
          detail::joint_probability(observed, variables, marginal, joint), marginal};
}

/// The mean number of years between rows with an event; infinite for probability 0.
inline double return_period(double probability, double rows_per_year) {
  detail::require(rows_per_year > 0 && std::isfinite(rows_per_year),
                  "the rows per year must be positive and finite, got ", rows_per_year);
  detail::require(probability >= 0 && probability <= 1,
                  "a probability must be between 0 and 1, got ", probability);
  return probability > 0 ? 1 / (probability * rows_per_year) : HUGE_VAL;
}

}  // namespace maxpca
