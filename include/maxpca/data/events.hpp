#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/data/error.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/margins/side.hpp>
#include <maxpca/select/decluster.hpp>

namespace maxpca {

/// Turns a series into nearly independent events, each of which lasts about `window`; the overload
/// for a matrix tells how. An event has the labels and the time of its most extreme row, and lies
/// within one member of an ensemble.
///
///     const maxpca::Dataset floods = maxpca::decluster(daily, maxpca::days(7));
MAXPCA_INLINE Dataset decluster(Dataset series, Duration window, Side side = Side::upper);

/// The same where the extremes of the `low` variables are their low values, so that an event has
/// the least value of those. Throws std::invalid_argument if one is not in the series.
MAXPCA_INLINE Dataset decluster(Dataset series, Duration window, Side side,
                                const std::vector<std::string>& low);

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/data/events.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
