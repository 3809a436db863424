#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <maxpca/conditions/covariate.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>

namespace maxpca::io {

/// Reads a covariate from a table with a column of years or dates, and one column of values, whose
/// heading names it. Throws an Error for any other table.
///
///     options.covariate = maxpca::io::read_covariate("warming.csv");
MAXPCA_INLINE Covariate read_covariate(const Input& input);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/covariate_file.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
