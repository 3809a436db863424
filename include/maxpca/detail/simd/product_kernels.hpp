#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

#include <maxpca/detail/simd/buffer.hpp>
#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// What adds the terms of a product: the ordinary sum, or the maximum.
enum class Addition { sum, maximum };

/// out[r] = Σ_t factor(r, t) · in[t] for r < rows and t < terms, where out[r] and in[t] are runs of
/// numbers that lie side by side in memory, and Σ is either addition.
template <typename T>
struct Product {
  const T* factors;  ///< factor(r, t) = factors[r · row_step + t · term_step]
  Index row_step;
  Index term_step;
  Index rows;
  Index terms;
  const T* in;  ///< in[t] begins at in + t · in_step
  Index in_step;
  T* out;  ///< out[r] begins at out + r · out_step
  Index out_step;
  bool accumulate;  ///< Adds to what `out` holds.
};

/// A column-major matrix that someone else owns.
template <typename T>
struct Columns {
  T* data;
  Index rows;
  Index columns;
  Index step;
};

}  // namespace maxpca::detail

#define MAXPCA_KERNELS "maxpca/detail/simd/product_kernels.inl"
#include <maxpca/detail/simd/instantiate.hpp>
