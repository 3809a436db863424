#pragma once

#include <algorithm>
#include <cstdint>

#include <maxpca/detail/simd/product_kernels.hpp>
#include <maxpca/law/detail/shared_rows.hpp>

namespace maxpca::detail {

/// The values of a driver in some rows, and what a variable adds to them.
struct DriverRun {
  const float* run;
  float log_share;
  Index column;  ///< Of the shares.
};

/// Some rows, in each of which one chosen variable's normal is set, and the others follow it.
struct PassBlock {
  static constexpr Index rows = 64;

  const float* noise;  ///< The free normals, a column for each variable.
  const float* links;  ///< The correlations with the chosen one.
  const float* chosen_normals;
  const float* levels;
  Index variables;
  Index chosen;
};

/// A word for each of some blocks, with a bit for each row.
struct PassWords {
  static constexpr Index blocks = 32;

  std::uint64_t words[blocks];
};

}  // namespace maxpca::detail

#define MAXPCA_KERNELS "maxpca/law/detail/pass_kernels.inl"
#include <maxpca/detail/simd/instantiate.hpp>
