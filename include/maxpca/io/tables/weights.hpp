#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca::io {

/// Reads a table with the columns variable and weight, as the weights of a Question. Other columns
/// are passed over. Throws an Error that names the line of a fault.
MAXPCA_INLINE std::vector<NamedWeight> read_weights(const Input& input);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/tables/weights.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
