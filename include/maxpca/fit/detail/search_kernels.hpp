#pragma once

#include <algorithm>

#include <maxpca/detail/simd/product_kernels.hpp>

namespace maxpca::detail {

/// Variables are padded to whole blocks, and atoms to whole AVX-512 vectors.
inline constexpr Index variable_block = 16;
inline constexpr Index atom_chunk = 16;
inline constexpr Index widest_tile = 128;

/// Up to `widest_tile` atoms, which the kernels take side by side in vector lanes.
struct Tile {
  const float* atoms;       ///< [variable][width], negative in a gap.
  const float* weights;     ///< [width]
  const float* importance;  ///< [variable]: the factor on each variable's error.
  Index variables;
  Index width;

  /// Some whole blocks of its variables.
  Tile part(Index first, Index count) const {
    return {atoms + first * width, weights, importance + first, count, width};
  }
};

/// One pass of a model over a tile. The model is W above Bᵀ: [2 · rank][variable].
struct Pass {
  Tile tile;
  Index rank;
  const float* model;
  float* codes;  ///< Scratch for W ⋄ a and the slope of the loss in it: [2 · rank][width].

  const float* encoder() const { return model; }
  const float* decoder() const { return model + rank * tile.variables; }
  float* code_slopes() const { return codes + rank * tile.width; }
};

/// What stands in for the loss in one stage of a descent.
struct Smoothing {
  int squarings;    ///< Each maximum becomes an ℓ_q norm, q = 2^squarings; 0 keeps the maximum.
  float sharpness;  ///< The absolute value is quadratic within 1 / sharpness of 0 (Huber).
};

// With q ≤ 16 these bounds keep every intermediate sum within the range of a float.
inline constexpr float smallest_entry = 1e-6F;
inline constexpr float largest_entry = 2;
inline constexpr float smallest_power = 0x1p-90F;

}  // namespace maxpca::detail

#define MAXPCA_KERNELS "maxpca/fit/detail/search_kernels.inl"
#include <maxpca/detail/simd/instantiate.hpp>
