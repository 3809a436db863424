#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/data_model.hpp>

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

/// How rare one row is as a whole.
struct RatedEvent {
  /// Its place in the data, from 0. With a window it is that of the event's most extreme row.
  Index row;
  double probability;    ///< That a row is at least as rare.
  double return_period;  ///< The same in years; NaN if the rows in a year are not known.
  std::string driver;    ///< The one of the law's drivers that probably brought it, or `local`.
  /// The variables that made it rare, the rarest first: those that hold four fifths of its size,
  /// and at most five.
  std::vector<std::string> variables;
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
