// The inner loops of learning a law, compiled for each instruction set by pass_kernels.hpp.

inline float sum_of_lanes(Floats sums) {
  alignas(64) float parts[lanes<float>];
  store(parts, sums);
  float total = 0;
  for (const float part : parts) total += part;
  return total;
}

/// exp(x) − 1 for x from −12 to 12, and its nearest such value elsewhere. It doubles the argument
/// of a series six times, which keeps the relative precision near 0.
MAXPCA_ALWAYS_INLINE Floats exp_less_one(Floats x) {
  const Floats y = smaller(larger(x, splat(-12.0F)), splat(12.0F)) * splat(1.0F / 64);
  Floats series = multiply_add(y, splat(1.0F / 24), splat(1.0F / 6));
  series = multiply_add(series, y, splat(0.5F));
  series = multiply_add(series, y, splat(1.0F)) * y;
  MAXPCA_UNROLL
  for (int step = 0; step < 6; ++step) series = series * (series + splat(2.0F));
  return series;
}

/// Writes exp(scale · severity) − 1 for a multiple of 16 rows. A severity is the largest of `least`
/// and what the drivers give.
inline void severity_effects(Tag /*isa*/, Entries<const DriverRun> drivers, float least,
                             float scale, Index rows, float* effects) {
  for (Index i = 0; i < rows; i += lanes<float>) {
    Floats severity = splat(least);
    for (const DriverRun& driver : drivers)
      severity = larger(severity, load(driver.run + i) + splat(driver.log_share));
    store(effects + i, severity * splat(scale));
  }
  for (Index i = 0; i < rows; i += lanes<float>)
    store(effects + i, exp_less_one(load(effects + i)));
}

/// Writes a word for each variable, with a bit for each row in which it passes, and for each row
/// the number of variables that do.
inline void pass_words(Tag /*isa*/, const PassBlock& given, std::uint64_t* words, float* counts) {
  const PassBlock block = given;
  std::fill_n(words, block.variables, 0);
  for (unsigned i = 0; i < PassBlock::rows; i += lanes<float>) {
    const Floats step =
        load(block.chosen_normals + i) - load(block.noise + block.chosen * PassBlock::rows + i);
    const Floats level = load(block.levels + i);
    Floats count = splat(1.0F);
    for (Index j = 0; j < block.variables; ++j) {
      if (j == block.chosen) continue;
      const Floats normal =
          multiply_add(splat(block.links[j]), step, load(block.noise + j * PassBlock::rows + i));
      count = add_if_at_least(normal, level, count, splat(1.0F));
      words[j] |= std::uint64_t{bits_at_least(normal, level)} << i;
    }
    store(counts + i, count);
  }
  words[block.chosen] = ~std::uint64_t{0};
}

/// The rows in which so many of some variables pass: all of them, or else up to four.
inline PassWords rows_with(Tag /*isa*/, const PassWords* passed, Entries<const Index> variables,
                           Index needed) {
  if (needed == variables.count) {
    PassWords all = passed[*variables.first];
    for (const Index j : variables) {
      for (Index b = 0; b < PassWords::blocks; ++b) all.words[b] &= passed[j].words[b];
    }
    return all;
  }
  PassWords reached[4] = {};  // The rows with at least one pass, two, and so on.
  for (const Index j : variables) {
    for (Index b = 0; b < PassWords::blocks; ++b) {
      const std::uint64_t word = passed[j].words[b];
      reached[3].words[b] |= reached[2].words[b] & word;
      reached[2].words[b] |= reached[1].words[b] & word;
      reached[1].words[b] |= reached[0].words[b] & word;
      reached[0].words[b] |= word;
    }
  }
  return reached[needed - 1];
}

/// The sum of the weights whose bits are set in some words. Each word has 64 of them.
inline float sum_where(Tag /*isa*/, Entries<const std::uint64_t> words, const float* weights) {
  constexpr unsigned count = 4;
  Floats sums[count] = {splat(0.0F), splat(0.0F), splat(0.0F), splat(0.0F)};
  for (const std::uint64_t word : words) {
    MAXPCA_UNROLL
    for (unsigned i = 0; i < 64; i += lanes<float>) {
      Floats& sum = sums[i / lanes<float> % count];
      sum = add_where(static_cast<unsigned>(word >> i), sum, load(weights + i));
    }
    weights += 64;
  }
  return sum_of_lanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

/// Lists the rows whose value times a sign reaches a cut, and returns their number.
inline Index rows_reaching(Tag /*isa*/, const float* values, float sign, float cut, Index rows,
                           int* found) {
  constexpr Index word = 64;
  Index count = 0;
  Index first = 0;
  for (; first + word <= rows; first += word) {
    std::uint64_t bits = 0;
    MAXPCA_UNROLL
    for (unsigned i = 0; i < word; i += lanes<float>)
      bits |= std::uint64_t{bits_at_least(load(values + first + i) * splat(sign), splat(cut))} << i;
    for (; bits != 0; bits &= bits - 1) found[count++] = static_cast<int>(first) + lowest_bit(bits);
  }
  for (; first < rows; ++first) {
    found[count] = static_cast<int>(first);
    count += sign * values[first] >= cut ? 1 : 0;
  }
  return count;
}

/// For each of a few values, how many are at least as large. Both arrays reach to a multiple of 32.
inline void count_at_least(Tag /*isa*/, const float* values, Index count, float* found) {
  for (Index first = 0; first < count; first += 2 * lanes<float>) {
    const Floats own[] = {load(values + first), load(values + first + lanes<float>)};
    Floats sums[] = {splat(0.0F), splat(0.0F)};
    for (Index i = 0; i < count; ++i) {
      sums[0] = add_if_at_least(splat(values[i]), own[0], sums[0], splat(1.0F));
      sums[1] = add_if_at_least(splat(values[i]), own[1], sums[1], splat(1.0F));
    }
    store(found + first, sums[0]);
    store(found + first + lanes<float>, sums[1]);
  }
}
