#pragma once

#include <maxpca/detail/simd/isa.hpp>

#ifdef MAXPCA_X86
MAXPCA_BEGIN_AVX512

/// The operations of portable.hpp. The compiler supplies +, − and ·.
namespace maxpca::detail::avx512 {

inline constexpr int vector_bytes = 64;
inline constexpr int vector_registers = 32;

using Floats = __m512;
using Doubles = __m512d;

// A full mask gives the same code as none, and avoids false warnings from GCC 12's own header.
inline constexpr __mmask16 all_floats = 0xffff;
inline constexpr __mmask8 all_doubles = 0xff;

MAXPCA_ALWAYS_INLINE Floats load(const float* from) { return _mm512_loadu_ps(from); }
MAXPCA_ALWAYS_INLINE Doubles load(const double* from) { return _mm512_loadu_pd(from); }
MAXPCA_ALWAYS_INLINE void store(float* to, Floats a) { _mm512_storeu_ps(to, a); }
MAXPCA_ALWAYS_INLINE void store(double* to, Doubles a) { _mm512_storeu_pd(to, a); }
MAXPCA_ALWAYS_INLINE Floats splat(float value) { return _mm512_set1_ps(value); }
MAXPCA_ALWAYS_INLINE Doubles splat(double value) { return _mm512_set1_pd(value); }
MAXPCA_ALWAYS_INLINE Floats larger(Floats a, Floats b) {
  return _mm512_maskz_max_ps(all_floats, a, b);
}
MAXPCA_ALWAYS_INLINE Doubles larger(Doubles a, Doubles b) {
  return _mm512_maskz_max_pd(all_doubles, a, b);
}
MAXPCA_ALWAYS_INLINE Floats smaller(Floats a, Floats b) {
  return _mm512_maskz_min_ps(all_floats, a, b);
}
MAXPCA_ALWAYS_INLINE Floats multiply_add(Floats a, Floats b, Floats c) {
  return _mm512_fmadd_ps(a, b, c);
}
MAXPCA_ALWAYS_INLINE Doubles multiply_add(Doubles a, Doubles b, Doubles c) {
  return _mm512_fmadd_pd(a, b, c);
}
MAXPCA_ALWAYS_INLINE Floats inverse_root(Floats a) {
  return _mm512_maskz_rsqrt14_ps(all_floats, a);
}

MAXPCA_ALWAYS_INLINE Floats add_if_at_least(Floats a, Floats b, Floats sum, Floats term) {
  return _mm512_mask_add_ps(sum, _mm512_cmp_ps_mask(a, b, _CMP_GE_OQ), sum, term);
}

MAXPCA_ALWAYS_INLINE unsigned bits_at_least(Floats a, Floats b) {
  return _mm512_cmp_ps_mask(a, b, _CMP_GE_OQ);
}

MAXPCA_ALWAYS_INLINE Floats add_where(unsigned bits, Floats sum, Floats term) {
  return _mm512_mask_add_ps(sum, static_cast<__mmask16>(bits), sum, term);
}

MAXPCA_ALWAYS_INLINE Floats add_pairs(Floats a, Floats b) {
  const __m512i even = _mm512_set_epi32(30, 28, 26, 24, 22, 20, 18, 16, 14, 12, 10, 8, 6, 4, 2, 0);
  const __m512i odd = _mm512_set_epi32(31, 29, 27, 25, 23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1);
  return _mm512_permutex2var_ps(a, even, b) + _mm512_permutex2var_ps(a, odd, b);
}

}  // namespace maxpca::detail::avx512

MAXPCA_END_TARGET
#endif
