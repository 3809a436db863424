#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/margins/known_level.hpp>

namespace maxpca::io {

/// Reads a table with the columns variable, return_period and level, as the user's own levels. A
/// return period of `inf` gives a bound. Other columns are passed over. Throws an Error that names
/// the line of a fault.
///
///     options.known_levels = maxpca::io::read_known_levels("official.csv");
MAXPCA_INLINE std::vector<KnownLevel> read_known_levels(const Input& input);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/tables/known_levels.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
