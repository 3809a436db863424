// The steps of a count in one row, compiled for each instruction set by kernels.hpp.

/// `out` may be one of the columns.
inline void combine(Tag /*isa*/, const Combination& given, Index size, float* out) {
  const Combination terms = given;  // A local copy, which no store can alias.
  for (Index j = 0; j < size; j += lanes<float>) {
    Floats sum = splat(terms.constant);
    MAXPCA_UNROLL
    for (const Combination::Term& term : terms.terms)
      sum = multiply_add(load(term.column + j), splat(term.factor), sum);
    store(out + j, sum);
  }
}

inline float dot(Tag /*isa*/, const float* first, const float* second, Index size) {
  constexpr Index count = column_unit / lanes<float>;
  Floats sums[count];
  MAXPCA_UNROLL
  for (Floats& sum : sums) sum = splat(0.0F);
  for (Index j = 0; j < size; j += column_unit) {
    MAXPCA_UNROLL
    for (Index v = 0; v < count; ++v)
      sums[v] = multiply_add(load(first + j + v * lanes<float>),
                             load(second + j + v * lanes<float>), sums[v]);
  }
  MAXPCA_UNROLL
  for (Index v = 1; v < count; ++v) sums[0] = sums[0] + sums[v];
  return sum_of_lanes(sums[0]);
}

/// The normal that each variable must pass, given the drivers. Two vectors go side by side, since
/// each step waits for the one before it.
inline void driven_limits(Tag /*isa*/, const DrivenLevels& given, Index size, float* out) {
  const DrivenLevels levels = given;
  for (Index first = 0; first < size; first += 2 * lanes<float>) {
    const Index places[] = {first, first + lanes<float>};
    Floats severities[2];
    MAXPCA_UNROLL
    for (int v = 0; v < 2; ++v) {
      severities[v] = load(levels.local + places[v]) +
                      load(levels.log_shares + levels.count * size + places[v]);
    }
    for (Index l = 0; l < levels.count; ++l) {
      MAXPCA_UNROLL
      for (int v = 0; v < 2; ++v) {
        severities[v] = larger(severities[v], splat(levels.drivers[l]) +
                                                  load(levels.log_shares + l * size + places[v]));
      }
    }
    MAXPCA_UNROLL
    for (int v = 0; v < 2; ++v) {
      const Index j = places[v];
      const Floats rise =
          exp_less_one(load(levels.scales + j) * (load(levels.centres + j) - severities[v]));
      store(out + j, multiply_add(load(levels.gains + j), rise, load(levels.bases + j)));
    }
  }
}

/// Writes 1 for each variable that passes, and 0 for the others.
inline PassSums add_passes(Tag /*isa*/, const PassTest& given, Index size, float* passes) {
  const PassTest row = given;
  Floats weight = splat(0.0F);
  Floats bias = splat(0.0F);
  for (Index j = 0; j < size; j += lanes<float>) {
    const Floats passed = add_if_at_least(
        load(row.normals + j), load(row.limits + j) * splat(row.factor), splat(0.0F), splat(1.0F));
    store(passes + j, passed);
    weight = weight + passed * load(row.weights + j);
    bias = bias + passed * load(row.biases + j);
  }
  return {sum_of_lanes(weight), sum_of_lanes(bias)};
}
