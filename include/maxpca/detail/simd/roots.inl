// A kernel; see instantiate.hpp.

/// A checksum of the approximate roots, which differ between the makers of processors.
inline std::uint32_t checksum_of_roots(Tag /*tag*/) {
  constexpr int lanes = vector_bytes / static_cast<int>(sizeof(float));
  const volatile float step =
      1.0F / 1024;  // So that the processor computes them, not the compiler.
  std::uint32_t sum = 0;
  for (int place = 1024; place < 4096; ++place) {
    float roots[lanes];
    store(roots, inverse_root(splat(static_cast<float>(place) * step)));
    sum = 31 * sum + static_cast<std::uint32_t>(roots[0] * 0x1p24F);
  }
  return sum;
}
