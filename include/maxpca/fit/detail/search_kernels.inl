// The loss and its gradients, compiled for each instruction set by search_kernels.hpp.
// Below, a is an atom, z = W ⋄ a its code and y = B ⋄ z its reconstruction. Gradients are taken
// in the logarithms of the entries. Variables go a block at a time, to stay in the L1 cache.

inline constexpr int float_lanes = static_cast<int>(lanes<float>);

/// A value for each variable of a block and each atom of a tile.
struct alignas(64) Block {
  float values[variable_block * widest_tile];
};

/// Adds the sum over the lanes of sums[j] to totals[j], for all j at once.
template <int Count = float_lanes>
MAXPCA_ALWAYS_INLINE void add_lane_sums(Floats* sums, float* totals) {
  if constexpr (Count == 1) {
    store(totals, load(totals) + sums[0]);
  } else {
    MAXPCA_UNROLL
    for (Index j = 0; j < Count / 2; ++j) sums[j] = add_pairs(sums[2 * j], sums[2 * j + 1]);
    add_lane_sums<Count / 2>(sums, totals);
  }
}

/// totals[k] += Σ_i block[k][i] · run[i] for the variables k of a block.
inline void add_dots(const float* block, const float* run, Index width, float* totals) {
  for (Index k = 0; k < variable_block; k += float_lanes) {
    Floats sums[float_lanes];
    MAXPCA_UNROLL
    for (Floats& sum : sums) sum = splat(0.0F);
    for (Index i = 0; i < width; i += float_lanes) {
      const Floats factor = load(run + i);
      MAXPCA_UNROLL
      for (int j = 0; j < float_lanes; ++j) {
        sums[j] = multiply_add(load(block + (k + j) * width + i), factor, sums[j]);
      }
    }
    add_lane_sums(sums, totals + k);
  }
}

/// A product on runs of whole vectors, which go two at a time while they last.
template <Addition Add, int Rows = 6>
void multiply_runs(Product<float> product, Index width) {
  const Index paired = width - width % (2 * lanes<float>);
  multiply<Add, Rows, 2>(product, paired);
  if (paired == width) return;
  product.in += paired;
  product.out += paired;
  multiply<Add, Rows, 1>(product, float_lanes);
}

/// The codes of `atoms`, and a zero slope for each.
template <Addition Add>
void encode(const Pass& pass, const float* atoms) {
  const Index variables = pass.tile.variables;
  const Index width = pass.tile.width;
  std::fill_n(pass.codes, 2 * pass.rank * width, 0.0F);
  for (Index k = 0; k < variables; k += 4 * variable_block) {
    const Index terms = std::min(4 * variable_block, variables - k);
    multiply_runs<Add>(Product<float>{pass.encoder() + k, variables, 1, pass.rank, terms,
                                      atoms + k * width, width, pass.codes, width, true},
                       width);
  }
}

/// The reconstruction of the block of variables that begins at `first`.
template <Addition Add>
void decode(const Pass& pass, Index first, Block& rebuilt) {
  constexpr int rows = vector_registers / 4;  // They divide a block.
  const Index width = pass.tile.width;
  multiply_runs<Add, rows>(
      Product<float>{pass.decoder() + first, 1, pass.tile.variables, variable_block, pass.rank,
                     pass.codes, width, rebuilt.values, width, false},
      width);
}

/// `value` where the atom's entry is observed, and 0 in a gap.
MAXPCA_ALWAYS_INLINE Floats if_observed(Floats entry, Floats value) {
  return add_if_at_least(entry, splat(0.0F), splat(0.0F), value);
}

/// The derivative of one cell's weighted, Huberised error in log y.
MAXPCA_ALWAYS_INLINE Floats log_slope(Floats y, Floats a, Floats weight, Floats sharpness) {
  const Floats sign = smaller(larger((y - a) * sharpness, splat(-1.0F)), splat(1.0F));
  return if_observed(a, sign * (weight * y));
}

/// Turns a block of y^q into the derivatives in log y, divided by y^q.
inline void smooth_slopes(const Tile& given, Index first, Smoothing smoothing, Block& block) {
  const Tile tile = given;
  for (Index k = 0; k < variable_block; ++k) {
    const Floats importance = splat(tile.importance[first + k]);
    const float* atoms = tile.atoms + (first + k) * tile.width;
    float* cells = block.values + k * tile.width;
    for (Index i = 0; i < tile.width; i += float_lanes) {
      const Floats power = load(cells + i) + splat(smallest_power);
      const Floats inverse = inverse_root(power);
      Floats y = smoothing.squarings % 2 == 1 ? power * inverse : inverse;
      for (int root = 1; root < smoothing.squarings; ++root) y = inverse_root(y);
      const Floats weight = importance * load(tile.weights + i);
      store(cells + i,
            log_slope(y, load(atoms + i), weight, splat(smoothing.sharpness)) * inverse * inverse);
    }
  }
}

/// The part of the smoothed gradient that goes to B and to the codes.
inline void add_smooth_decoder_gradient(const Pass& pass, Smoothing smoothing, float* gradient) {
  const Index variables = pass.tile.variables;
  const Index width = pass.tile.width;
  Block slopes;
  for (Index k = 0; k < variables; k += variable_block) {
    decode<Addition::sum>(pass, k, slopes);
    smooth_slopes(pass.tile, k, smoothing, slopes);
    multiply_runs<Addition::sum>(
        Product<float>{pass.decoder() + k, variables, 1, pass.rank, variable_block, slopes.values,
                       width, pass.code_slopes(), width, true},
        width);
    for (Index l = 0; l < pass.rank; ++l) {
      add_dots(slopes.values, pass.codes + l * width, width,
               gradient + (pass.rank + l) * variables + k);
    }
  }
}

/// The part of the smoothed gradient that goes to W.
inline void add_smooth_encoder_gradient(const Pass& pass, const float* powers, float* gradient) {
  const Index variables = pass.tile.variables;
  const Index width = pass.tile.width;
  for (Index k = 0; k < variables; k += variable_block) {
    for (Index l = 0; l < pass.rank; ++l) {
      add_dots(powers + k * width, pass.code_slopes() + l * width, width,
               gradient + l * variables + k);
    }
  }
}

/// Hands each cell's slope to the entry of B, and to the code, that attain its maximum.
inline void credit_decoder(const float* entries, const float* codes, const Block& rebuilt,
                           const Block& slopes, Index width, float* code_slopes, float* totals) {
  for (Index k = 0; k < variable_block; k += float_lanes) {
    Floats sums[float_lanes];
    MAXPCA_UNROLL
    for (Floats& sum : sums) sum = splat(0.0F);
    for (Index i = 0; i < width; i += float_lanes) {
      const Floats z = load(codes + i);
      Floats code_slope[2] = {load(code_slopes + i), splat(0.0F)};  // Two halve the chain of waits.
      MAXPCA_UNROLL
      for (int j = 0; j < float_lanes; ++j) {
        const Floats term = splat(entries[k + j]) * z;
        const Floats y = load(rebuilt.values + (k + j) * width + i);
        const Floats slope = load(slopes.values + (k + j) * width + i);
        sums[j] = add_if_at_least(term, y, sums[j], slope);
        code_slope[j % 2] = add_if_at_least(term, y, code_slope[j % 2], slope);
      }
      store(code_slopes + i, code_slope[0] + code_slope[1]);
    }
    add_lane_sums(sums, totals + k);
  }
}

/// Hands each code's slope to the entry of W that attains it.
inline void credit_encoder(const float* entries, const float* atoms, const float* codes,
                           const float* code_slopes, Index width, float* totals) {
  for (Index k = 0; k < variable_block; k += float_lanes) {
    Floats sums[float_lanes];
    MAXPCA_UNROLL
    for (Floats& sum : sums) sum = splat(0.0F);
    for (Index i = 0; i < width; i += float_lanes) {
      const Floats z = load(codes + i);
      const Floats slope = load(code_slopes + i);
      MAXPCA_UNROLL
      for (int j = 0; j < float_lanes; ++j) {
        const Floats term = splat(entries[k + j]) * load(atoms + (k + j) * width + i);
        sums[j] = add_if_at_least(term, z, sums[j], slope);
      }
    }
    add_lane_sums(sums, totals + k);
  }
}

/// The part of a subgradient with true maxima that goes to B and to the codes.
inline void add_decoder_subgradient(const Pass& pass, float sharpness, float* gradient) {
  const Tile tile = pass.tile;
  const Index width = tile.width;
  Block rebuilt;
  Block slopes;
  for (Index k = 0; k < tile.variables; k += variable_block) {
    decode<Addition::maximum>(pass, k, rebuilt);
    for (Index j = 0; j < variable_block; ++j) {
      const Floats importance = splat(tile.importance[k + j]);
      for (Index i = 0; i < width; i += float_lanes) {
        store(
            slopes.values + j * width + i,
            log_slope(load(rebuilt.values + j * width + i), load(tile.atoms + (k + j) * width + i),
                      importance * load(tile.weights + i), splat(sharpness)));
      }
    }
    for (Index l = 0; l < pass.rank; ++l) {
      credit_decoder(pass.decoder() + l * tile.variables + k, pass.codes + l * width, rebuilt,
                     slopes, width, pass.code_slopes() + l * width,
                     gradient + (pass.rank + l) * tile.variables + k);
    }
  }
}

/// The part of it that goes to W.
inline void add_encoder_subgradient(const Pass& pass, float* gradient) {
  const Tile tile = pass.tile;
  const Index width = tile.width;
  for (Index k = 0; k < tile.variables; k += variable_block) {
    for (Index l = 0; l < pass.rank; ++l) {
      credit_encoder(pass.encoder() + l * tile.variables + k, tile.atoms + k * width,
                     pass.codes + l * width, pass.code_slopes() + l * width, width,
                     gradient + l * tile.variables + k);
    }
  }
}

// A gradient takes the next three steps. With smoothing, the pass's model holds q-th powers, as
// `powers` does of the atoms, and both products are ordinary ones. Each entry's gradient is then
// divided by its q-th power.

inline void encode_exactly(Tag /*isa*/, const Pass& pass) {
  encode<Addition::maximum>(pass, pass.tile.atoms);
}

inline void encode_with(Tag isa, const Pass& pass, const float* powers, Smoothing smoothing) {
  if (smoothing.squarings > 0) return encode<Addition::sum>(pass, powers);
  encode_exactly(isa, pass);
}

/// Adds the gradient in B and in the codes, which the pass holds already.
inline void add_decoder_gradient(Tag /*isa*/, const Pass& pass, Smoothing smoothing,
                                 float* gradient) {
  if (smoothing.squarings > 0) return add_smooth_decoder_gradient(pass, smoothing, gradient);
  add_decoder_subgradient(pass, smoothing.sharpness, gradient);
}

/// Adds the gradient in W, from that in the codes.
inline void add_encoder_gradient(Tag /*isa*/, const Pass& pass, const float* powers,
                                 Smoothing smoothing, float* gradient) {
  if (smoothing.squarings > 0) return add_smooth_encoder_gradient(pass, powers, gradient);
  add_encoder_subgradient(pass, gradient);
}

/// All three steps.
inline void add_gradient(Tag isa, const Pass& pass, const float* powers, Smoothing smoothing,
                         float* gradient) {
  encode_with(isa, pass, powers, smoothing);
  add_decoder_gradient(isa, pass, smoothing, gradient);
  add_encoder_gradient(isa, pass, powers, smoothing, gradient);
}

/// errors[k] += Σ_i weight_i · |y_ik − a_ik|, for the codes that the pass holds.
inline void add_decoder_errors(Tag /*isa*/, const Pass& pass, float* errors) {
  const Tile tile = pass.tile;
  Block block;
  for (Index k = 0; k < tile.variables; k += variable_block) {
    decode<Addition::maximum>(pass, k, block);
    for (Index cell = 0; cell < variable_block * tile.width; cell += float_lanes) {
      const Floats y = load(block.values + cell);
      const Floats a = load(tile.atoms + k * tile.width + cell);
      store(block.values + cell, if_observed(a, larger(y - a, a - y)));
    }
    add_dots(block.values, tile.weights, tile.width, errors + k);
  }
}

/// The same for the codes that W gives.
inline void add_errors(Tag isa, const Pass& pass, float* errors) {
  encode_exactly(isa, pass);
  add_decoder_errors(isa, pass, errors);
}

/// errors[s] += the whole error of a model to which component s of `others` is added. Both passes
/// hold their codes.
inline void add_errors_with_each(Tag /*isa*/, const Pass& pass, const Pass& others, float* errors) {
  const Tile tile = pass.tile;
  Block rebuilt;
  for (Index k = 0; k < tile.variables; k += variable_block) {
    decode<Addition::maximum>(pass, k, rebuilt);
    for (Index s = 0; s < others.rank; ++s) {
      const float* entries = others.decoder() + s * tile.variables + k;
      Floats total = splat(0.0F);
      for (Index i = 0; i < tile.width; i += float_lanes) {
        const Floats z = load(others.codes + s * tile.width + i);
        Floats sum = splat(0.0F);
        MAXPCA_UNROLL
        for (Index j = 0; j < variable_block; ++j) {
          const Floats y = larger(load(rebuilt.values + j * tile.width + i), splat(entries[j]) * z);
          const Floats a = load(tile.atoms + (k + j) * tile.width + i);
          sum = sum + if_observed(a, splat(tile.importance[k + j]) * larger(y - a, a - y));
        }
        total = multiply_add(sum, load(tile.weights + i), total);
      }
      alignas(64) float parts[float_lanes];
      store(parts, total);
      for (const float part : parts) errors[s] += part;
    }
  }
}

/// overlaps[k] += Σ_i weight_i · min(a_ik, a_i,anchor).
inline void add_overlaps(Tag /*isa*/, const Tile& tile, Index anchor, float* overlaps) {
  Block block;
  for (Index k = 0; k < tile.variables; k += variable_block) {
    for (Index j = 0; j < variable_block; ++j) {
      for (Index i = 0; i < tile.width; i += float_lanes) {
        const Floats shared = smaller(load(tile.atoms + (k + j) * tile.width + i),
                                      load(tile.atoms + anchor * tile.width + i));
        store(block.values + j * tile.width + i, larger(shared, splat(0.0F)));
      }
    }
    add_dots(block.values, tile.weights, tile.width, overlaps + k);
  }
}
