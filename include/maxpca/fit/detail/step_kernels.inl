// The update of a model, compiled for each instruction set by step_kernels.hpp.

MAXPCA_ALWAYS_INLINE Floats square(Floats value, int times) {
  for (int done = 0; done < times; ++done) value = value * value;
  return value;
}

/// powers = max(values, 0)^q.
inline void raise(Tag /*isa*/, const float* values, Index count, int squarings, float* powers) {
  for (Index i = 0; i < count; i += float_lanes) {
    store(powers + i, square(larger(load(values + i), splat(0.0F)), squarings));
  }
}

/// Adds a share to a whole, or takes the larger of the two.
inline void join(Tag /*isa*/, Addition addition, const float* share, Index count, float* whole) {
  for (Index i = 0; i < count; i += float_lanes) {
    const Floats more = load(share + i);
    store(whole + i,
          addition == Addition::sum ? load(whole + i) + more : larger(load(whole + i), more));
  }
}

/// Takes the step, and clears the gradients for the next.
inline void take_step(Tag /*isa*/, const AdamStep& given) {
  const AdamStep step = given;
  const Floats zero = splat(0.0F);
  for (Index i = 0; i < step.count; i += float_lanes) {
    Floats slope = zero;
    for (Index part = 0; part < step.parts; ++part) {
      slope = slope + load(step.gradients + part * step.part_step + i);
      store(step.gradients + part * step.part_step + i, zero);
    }
    if (step.squarings > 0) slope = slope * load(step.powers + i);
    const Floats squared = slope * slope;
    const Floats mean = multiply_add(splat(mean_decay), load(step.mean + i) - slope, slope);
    const Floats variance =
        multiply_add(splat(variance_decay), load(step.variance + i) - squared, squared);
    store(step.mean + i, mean);
    store(step.variance + i, variance);

    Floats growth = splat(-step.rate) * mean * inverse_root(variance + splat(1e-30F));
    growth = add_if_at_least(zero, squared, growth, splat(step.drift));
    // (1 + x/2)² is close enough to exp(x), and never negative.
    Floats entry = load(step.entries + i) * square(splat(1.0F) + splat(0.5F) * growth, 1);
    entry = smaller(larger(entry, splat(smallest_entry)), splat(largest_entry));
    store(step.entries + i, entry);
    store(step.powers + i, square(entry, step.squarings));
  }
}
