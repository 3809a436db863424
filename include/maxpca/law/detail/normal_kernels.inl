// The inner loops on many correlated normals, compiled for each instruction set by
// normal_kernels.hpp.

/// sums = Σ_t factors[t] · column t of a panel, whose columns have `panel_rows` numbers. Their
/// count is even.
inline void combine_columns(Tag /*isa*/, const float* panel, const float* factors, Index count,
                            float* sums) {
  constexpr Index vectors = panel_rows / lanes<float>;
  Floats totals[vectors];
  MAXPCA_UNROLL
  for (Floats& total : totals) total = splat(0.0F);
  for (Index t = 0; t < count; t += 2, panel += 2 * panel_rows) {
    const Floats even = splat(factors[t]);
    const Floats odd = splat(factors[t + 1]);
    MAXPCA_UNROLL
    for (Index v = 0; v < vectors; ++v) {
      const float* first = panel + v * lanes<float>;
      totals[v] = totals[v] + multiply_add(even, load(first), odd * load(first + panel_rows));
    }
  }
  MAXPCA_UNROLL
  for (Index v = 0; v < vectors; ++v) store(sums + v * lanes<float>, totals[v]);
}

inline void add_outer_product(Tag /*isa*/, double factor, Entries<const double> entries,
                              double* block, Index step) {
  const double* v = entries.first;
  const Index size = entries.count;
  for (Index j = 0; j < size; ++j, block += step) {
    const double multiple = factor * v[j];
    Index i = j;
    for (; i + lanes<double> <= size; i += lanes<double>)
      store(block + i, load(block + i) + splat(multiple) * load(v + i));
    for (; i < size; ++i) block[i] += multiple * v[i];
  }
}
