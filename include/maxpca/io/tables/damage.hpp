#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/risk/damage.hpp>

namespace maxpca::io {

/// Reads a table with the columns variable, level and loss, as the points of damage curves. Other
/// columns are passed over. Each point keeps its file and line, for the errors of those who use it.
///
///     const maxpca::Losses losses = floods.losses(maxpca::io::read_damage("damage.csv"));
MAXPCA_INLINE std::vector<DamagePoint> read_damage(const Input& input);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/tables/damage.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
