#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <optional>
#include <vector>

#include <maxpca/conditions/conditions.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/event_set.hpp>
#include <maxpca/risk/fit_data_model.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca {

/// How draw_scenarios() and draw_rows() draw their rows.
struct ScenarioOptions {
  std::optional<double> rows_per_year;  ///< For levels in years; by default the model's.
  std::uint64_t seed = 1;               ///< It fixes the rows; another seed gives independent ones.
  int threads = 0;  ///< 0 takes all that the hardware has. The count changes no result.

  /// The conditions of the rows, if the model has a covariate or volatility. By default they are
  /// the latest.
  std::optional<Conditions> at = {};
};

/// Streams rows of the joint law in which all of the `given` levels are passed. They show what the
/// other variables do then. Rarer levels take no longer.
MAXPCA_INLINE void draw_scenarios(const DataModel& model, Index rows,
                                  const std::vector<NamedLevel>& given,
                                  const ScenarioOptions& options, const EventSink& sink);

/// The scenarios that the streaming overload gives, all in memory at once.
MAXPCA_INLINE EventSet draw_scenarios(const DataModel& fitted, Index rows,
                                      const std::vector<NamedLevel>& given,
                                      const ScenarioOptions& options = {});

/// Streams independent rows of the joint law, ordinary and extreme ones alike, as the record has
/// them. Any function of the variables can be averaged over these.
MAXPCA_INLINE void draw_rows(const DataModel& model, Index rows, const ScenarioOptions& options,
                             const EventSink& sink);

/// The rows that the streaming overload gives, all in memory at once.
MAXPCA_INLINE EventSet draw_rows(const DataModel& fitted, Index rows,
                                 const ScenarioOptions& options = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/scenarios.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
