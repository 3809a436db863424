#pragma once

#include <maxpca/fit/detail/search_kernels.hpp>

namespace maxpca::detail {

/// One Adam step on the logarithms of `count` entries.
struct AdamStep {
  float* entries;
  float* powers;  ///< entries^q
  float* mean;
  float* variance;
  float* gradients;  ///< The gradient is the sum of `parts` arrays, `part_step` apart.
  Index parts;
  Index part_step;
  Index count;
  int squarings;
  float rate;
  float drift;  ///< The growth of an entry that has no gradient.
};

inline constexpr float mean_decay = 0.8F;
inline constexpr float variance_decay = 0.95F;

}  // namespace maxpca::detail

#define MAXPCA_KERNELS "maxpca/fit/detail/step_kernels.inl"
#include <maxpca/detail/simd/instantiate.hpp>
