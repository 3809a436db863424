#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/fit_data_model.hpp>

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
MAXPCA_INLINE Risk risk(const DataModel& model, const std::vector<Exceedance>& event, Joint joint);

/// The mean number of years between rows with an event; infinite for probability 0.
MAXPCA_INLINE double return_period(double probability, double rows_per_year);

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/probability.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
