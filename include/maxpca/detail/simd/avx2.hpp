#pragma once

#include <maxpca/detail/simd/isa.hpp>

#ifdef MAXPCA_X86
MAXPCA_BEGIN_AVX2

/// The operations of portable.hpp. The compiler supplies +, − and ·.
namespace maxpca::detail::avx2 {

inline constexpr int vector_bytes = 32;
inline constexpr int vector_registers = 16;

using Floats = __m256;
using Doubles = __m256d;

MAXPCA_ALWAYS_INLINE Floats load(const float* from) { return _mm256_loadu_ps(from); }
MAXPCA_ALWAYS_INLINE Doubles load(const double* from) { return _mm256_loadu_pd(from); }
MAXPCA_ALWAYS_INLINE void store(float* to, Floats a) { _mm256_storeu_ps(to, a); }
MAXPCA_ALWAYS_INLINE void store(double* to, Doubles a) { _mm256_storeu_pd(to, a); }
MAXPCA_ALWAYS_INLINE Floats splat(float value) { return _mm256_set1_ps(value); }
MAXPCA_ALWAYS_INLINE Doubles splat(double value) { return _mm256_set1_pd(value); }
MAXPCA_ALWAYS_INLINE Floats larger(Floats a, Floats b) { return _mm256_max_ps(a, b); }
MAXPCA_ALWAYS_INLINE Doubles larger(Doubles a, Doubles b) { return _mm256_max_pd(a, b); }
MAXPCA_ALWAYS_INLINE Floats smaller(Floats a, Floats b) { return _mm256_min_ps(a, b); }
MAXPCA_ALWAYS_INLINE Floats multiply_add(Floats a, Floats b, Floats c) {
  return _mm256_fmadd_ps(a, b, c);
}
MAXPCA_ALWAYS_INLINE Doubles multiply_add(Doubles a, Doubles b, Doubles c) {
  return _mm256_fmadd_pd(a, b, c);
}
MAXPCA_ALWAYS_INLINE Floats inverse_root(Floats a) { return _mm256_rsqrt_ps(a); }

MAXPCA_ALWAYS_INLINE Floats add_if_at_least(Floats a, Floats b, Floats sum, Floats term) {
  return sum + _mm256_and_ps(_mm256_cmp_ps(a, b, _CMP_GE_OQ), term);
}

MAXPCA_ALWAYS_INLINE unsigned bits_at_least(Floats a, Floats b) {
  return static_cast<unsigned>(_mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_GE_OQ)));
}

MAXPCA_ALWAYS_INLINE Floats add_where(unsigned bits, Floats sum, Floats term) {
  const __m256i signs = _mm256_sllv_epi32(_mm256_set1_epi32(static_cast<int>(bits)),
                                          _mm256_set_epi32(24, 25, 26, 27, 28, 29, 30, 31));
  return sum + _mm256_and_ps(_mm256_castsi256_ps(_mm256_srai_epi32(signs, 31)), term);
}

MAXPCA_ALWAYS_INLINE Floats add_pairs(Floats a, Floats b) {
  const Doubles by_halves = _mm256_castps_pd(_mm256_hadd_ps(a, b));
  return _mm256_castpd_ps(_mm256_permute4x64_pd(by_halves, _MM_SHUFFLE(3, 1, 2, 0)));
}

}  // namespace maxpca::detail::avx2

MAXPCA_END_TARGET
#endif
