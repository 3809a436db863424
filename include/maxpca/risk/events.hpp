#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/fit_data_model.hpp>

namespace maxpca {

/// The events that simulate_events() drew, and how often such events happen.
struct SimulatedEvents {
  Matrix<double> values;  ///< An event a row, in data units.
  double rate;            ///< By the model, how many such events a row holds on average.
};

/// New extreme events from the model: rows whose norm on the Pareto scale is above the threshold.
/// Each is an atom of the reconstructed measure, with unit scales, times a Pareto radius, so a
/// variable passes a high level with its frequency here times `rate`. Sizes are new, but shapes are
/// those of fitted events: their moderate entries grow with the radius, which overstates
/// dependence. A gap in a fitted event is filled from the most similar one.
MAXPCA_INLINE SimulatedEvents simulate_events(const DataModel& fitted, Index rows,
                                              std::uint64_t seed = 1);

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/events.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
