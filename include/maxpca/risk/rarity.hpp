#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/rated_event.hpp>

namespace maxpca {

/// How rarity() rates the rows.
struct RarityOptions {
  std::optional<Index> top = {};             ///< Keeps so many of the rarest, the rarest first.
  std::optional<double> rows_per_year = {};  ///< The rows in a year; by default the model's.
  /// For a model with a covariate or volatility, the conditions under which all rows are rated. By
  /// default each has those of its own day.
  std::optional<Conditions> at = {};
  int threads = 0;  ///< 0 takes all that the hardware has. The count changes no result.
};

/// What rarity() gives. Its parts have the same rows.
struct Rarity {
  std::vector<RatedEvent> events;  ///< A row without any value has NaN, and no driver.
  /// Each variable's own return period in years, or else in rows, with the data's labels, times and
  /// notes.
  Dataset periods;
};

/// Rates each row of some data, whose variables are found by name. If the model was fitted to
/// events, a series is first gathered into events in the same way.
///
/// A row's size is the mean of its variables' own return periods, and its return period is that of
/// so large a size under the joint law. So rows that are rated rarer than T years come once in T
/// years, whether they are extreme in one place or high in many.
MAXPCA_INLINE Rarity rarity(const DataModel& fitted, Dataset data,
                            const RarityOptions& options = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/rarity.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
