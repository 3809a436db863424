#pragma once

#include <maxpca/detail/simd/product_kernels.hpp>

namespace maxpca::detail {

/// The variables whose means one pass over a Cholesky factor finds.
inline constexpr Index panel_rows = 32;

}  // namespace maxpca::detail

#define MAXPCA_KERNELS "maxpca/law/detail/normal_kernels.inl"
#include <maxpca/detail/simd/instantiate.hpp>

namespace maxpca::detail {

/// Adds factor · v vᵀ to the lower triangle of a square block, whose columns begin `step` apart.
inline void add_outer_product(double factor, Entries<const double> v, double* block, Index step) {
  dispatch(chosen_isa(), [&](auto tag) { add_outer_product(tag, factor, v, block, step); });
}

}  // namespace maxpca::detail
