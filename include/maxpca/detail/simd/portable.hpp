#pragma once

#include <cmath>

#include <maxpca/detail/simd/isa.hpp>

/// The operations that kernels are written in, as plain loops over 16 bytes, which compilers turn
/// into SSE2 or NEON. avx2.hpp and avx512.hpp give the same names the same meaning.
namespace maxpca::detail::portable {

inline constexpr int vector_bytes = 16;
inline constexpr int vector_registers = 16;

template <typename T>
struct Pack {
  static constexpr int size = vector_bytes / static_cast<int>(sizeof(T));
  T lane[size];
};

using Floats = Pack<float>;

template <typename T, typename Formula>
MAXPCA_ALWAYS_INLINE Pack<T> each_lane(Formula formula) {
  Pack<T> result;
  MAXPCA_UNROLL
  for (int i = 0; i < Pack<T>::size; ++i) result.lane[i] = formula(i);
  return result;
}

template <typename T>
MAXPCA_ALWAYS_INLINE Pack<T> load(const T* from) {
  return each_lane<T>([&](int i) { return from[i]; });
}

template <typename T>
MAXPCA_ALWAYS_INLINE void store(T* to, Pack<T> a) {
  MAXPCA_UNROLL
  for (int i = 0; i < Pack<T>::size; ++i) to[i] = a.lane[i];
}

template <typename T>
MAXPCA_ALWAYS_INLINE Pack<T> splat(T value) {
  return each_lane<T>([&](int) { return value; });
}

template <typename T>
MAXPCA_ALWAYS_INLINE Pack<T> operator*(Pack<T> a, Pack<T> b) {
  return each_lane<T>([&](int i) { return a.lane[i] * b.lane[i]; });
}

template <typename T>
MAXPCA_ALWAYS_INLINE Pack<T> larger(Pack<T> a, Pack<T> b) {
  return each_lane<T>([&](int i) { return a.lane[i] > b.lane[i] ? a.lane[i] : b.lane[i]; });
}

MAXPCA_ALWAYS_INLINE Floats smaller(Floats a, Floats b) {
  return each_lane<float>([&](int i) { return a.lane[i] < b.lane[i] ? a.lane[i] : b.lane[i]; });
}

template <typename T>
MAXPCA_ALWAYS_INLINE Pack<T> operator+(Pack<T> a, Pack<T> b) {
  return each_lane<T>([&](int i) { return a.lane[i] + b.lane[i]; });
}

MAXPCA_ALWAYS_INLINE Floats operator-(Floats a, Floats b) {
  return each_lane<float>([&](int i) { return a.lane[i] - b.lane[i]; });
}

/// a · b + c.
template <typename T>
MAXPCA_ALWAYS_INLINE Pack<T> multiply_add(Pack<T> a, Pack<T> b, Pack<T> c) {
  return a * b + c;
}

/// 1 / √a, to 11 bits at least.
MAXPCA_ALWAYS_INLINE Floats inverse_root(Floats a) {
  return each_lane<float>([&](int i) { return 1 / std::sqrt(a.lane[i]); });
}

/// `sum + term` where a ≥ b, and `sum` elsewhere.
MAXPCA_ALWAYS_INLINE Floats add_if_at_least(Floats a, Floats b, Floats sum, Floats term) {
  return sum + each_lane<float>([&](int i) { return a.lane[i] >= b.lane[i] ? term.lane[i] : 0; });
}

/// A bit for each lane in which a ≥ b, the first lane's lowest.
MAXPCA_ALWAYS_INLINE unsigned bits_at_least(Floats a, Floats b) {
  unsigned bits = 0;
  MAXPCA_UNROLL
  for (int i = 0; i < Floats::size; ++i) bits |= (a.lane[i] >= b.lane[i] ? 1U : 0U) << i;
  return bits;
}

/// `sum + term` in the lanes whose bits are set, and `sum` elsewhere. Higher bits do not count.
MAXPCA_ALWAYS_INLINE Floats add_where(unsigned bits, Floats sum, Floats term) {
  static constexpr Floats lanes_of[] = {
      {{0, 0, 0, 0}}, {{1, 0, 0, 0}}, {{0, 1, 0, 0}}, {{1, 1, 0, 0}},
      {{0, 0, 1, 0}}, {{1, 0, 1, 0}}, {{0, 1, 1, 0}}, {{1, 1, 1, 0}},
      {{0, 0, 0, 1}}, {{1, 0, 0, 1}}, {{0, 1, 0, 1}}, {{1, 1, 0, 1}},
      {{0, 0, 1, 1}}, {{1, 0, 1, 1}}, {{0, 1, 1, 1}}, {{1, 1, 1, 1}}};
  return multiply_add(lanes_of[bits & 15U], term, sum);
}

/// The sums of neighbouring lanes: those of a, then those of b.
MAXPCA_ALWAYS_INLINE Floats add_pairs(Floats a, Floats b) {
  return {
      {a.lane[0] + a.lane[1], a.lane[2] + a.lane[3], b.lane[0] + b.lane[1], b.lane[2] + b.lane[3]}};
}

}  // namespace maxpca::detail::portable
