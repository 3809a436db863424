#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/conditions/conditions.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/design_target.hpp>

namespace maxpca {

/// How design_events() reads its target.
struct DesignOptions {
  std::optional<double> rows_per_year = {};  ///< The rows in a year; by default the model's.
  /// The conditions of the events, if the model has a covariate or volatility. By default they are
  /// the latest.
  std::optional<Conditions> at = {};
  std::optional<std::uint64_t> seed = {};  ///< It fixes the random draws; by default the model's.
  int threads = 0;  ///< 0 takes all that the hardware has. The count changes no result.
};

/// The distinct ways in which a target is reached, the most likely first.
struct DesignEvents {
  std::vector<std::string> variables;  ///< The names of the columns of `values`.
  Matrix<double> values;  ///< An event a row, in data units. Each just reaches the target.
  /// For each, the driver that brings it. One variable's own extreme is `local`, with its name in
  /// brackets.
  std::vector<std::string> drivers;
  std::vector<double>
      weights;  ///< For each, the share of the rows beyond the target that are of its kind.
  std::optional<double> level;          ///< The sum or the loss that they reach.
  double probability = 0;               ///< That a row passes the target.
  std::optional<double> return_period;  ///< The same in years, if the rows in a year are known.
  std::vector<Note> notes;              ///< What qualifies the events. Show at least the warnings.
};

/// The most likely values of all variables when a target is reached, for each driver that matters.
///
/// The rows beyond the target are sorted by their drivers. An event has the median values of
/// one such kind, scaled to where the target is just reached. Throws std::invalid_argument if the
/// target cannot be reached.
MAXPCA_INLINE DesignEvents design_events(const DataModel& fitted, const DesignTarget& target,
                                         const DesignOptions& options = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/design.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
