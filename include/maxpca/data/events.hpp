#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <maxpca/data/dataset.hpp>
#include <maxpca/data/error.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/margins/side.hpp>
#include <maxpca/select/decluster.hpp>

namespace maxpca {

/// Turns a series into nearly independent events, each of which lasts about `window`; the overload
/// for a matrix tells how. An event has the labels and the time of its most extreme row.
///
///     const maxpca::Dataset floods = maxpca::decluster(daily, maxpca::days(7));
MAXPCA_INLINE Dataset decluster(Dataset series, Duration window, Side side = Side::upper);

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/data/events.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
