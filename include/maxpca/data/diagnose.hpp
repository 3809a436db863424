#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/data/error.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca {

/// What a statistician would warn of in a dataset whose rows are in order of time: fill values,
/// levels that wander as prices do, a trend or a step in the extremes, and a lower tail of zeros.
/// An Analysis has these among its notes.
MAXPCA_INLINE std::vector<Note> diagnose(const Dataset& data, Side side = Side::upper);

/// The same where the extremes of the `low` variables are their low values. With 0 `threads`,
/// it takes all that the hardware has.
MAXPCA_INLINE std::vector<Note> diagnose(const Dataset& data, Side side,
                                         const std::vector<std::string>& low, int threads = 1);

namespace detail {

/// The same for a dataset that has been checked already.
MAXPCA_INLINE std::vector<Note> diagnose_consistent(const Dataset& data, Side side,
                                                    const std::vector<std::string>& low,
                                                    int threads);

}  // namespace detail
}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/data/diagnose.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
