#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/tables/table.hpp>

namespace maxpca::io {

/// Reads the matrix of a law, with or without names for its rows and columns. Unlike in a table of
/// observations, a first row of numbers is no header, and every column of numbers counts.
MAXPCA_INLINE Table read_matrix(const Input& input);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/tables/matrix.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
