#pragma once

#include <cstdlib>
#include <string_view>

#include <maxpca/detail/linkage.hpp>

// The vector kernels need per-function targets, which GCC and Clang have on x86-64. Everything
// else takes the portable kernels, and so does a program that defines MAXPCA_PORTABLE throughout.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(MAXPCA_PORTABLE)
#define MAXPCA_X86
#include <immintrin.h>
#endif

#if defined(__GNUC__)
#define MAXPCA_PRAGMA(text) _Pragma(#text)
#endif

// A sanitizer adds checks to each copy of an unrolled loop, and then takes minutes to compile them.
#if defined(__GNUC__) && !defined(MAXPCA_NO_UNROLLING)
#define MAXPCA_UNROLL MAXPCA_PRAGMA(GCC unroll 16)
#else
#define MAXPCA_UNROLL
#endif

// Functions between these two are compiled for `features`, whatever the flags of the build.
#if defined(__clang__)
#define MAXPCA_BEGIN_TARGET(features) \
  MAXPCA_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define MAXPCA_END_TARGET MAXPCA_PRAGMA(clang attribute pop)
#else
#define MAXPCA_BEGIN_TARGET(features) \
  MAXPCA_PRAGMA(GCC push_options) MAXPCA_PRAGMA(GCC target(features))
#define MAXPCA_END_TARGET MAXPCA_PRAGMA(GCC pop_options)
#endif
#define MAXPCA_BEGIN_AVX2 MAXPCA_BEGIN_TARGET("avx2,fma")
#define MAXPCA_BEGIN_AVX512 MAXPCA_BEGIN_TARGET("avx512f,avx2,fma")

namespace maxpca::detail {

/// An instruction set. A processor that has one has those before it.
enum class Isa { portable, avx2, avx512 };

// Each instruction set has a namespace, and a tag by which a call finds the kernels in it.
namespace portable {
struct Tag {};
}  // namespace portable
namespace avx2 {
struct Tag {};
}  // namespace avx2
namespace avx512 {
struct Tag {};
}  // namespace avx512

inline Isa hardware_isa() {
#ifdef MAXPCA_X86
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return __builtin_cpu_supports("avx512f") ? Isa::avx512 : Isa::avx2;
  }
#endif
  return Isa::portable;
}

/// The best that the processor has, unless the environment variable MAXPCA_ISA names a lesser one.
inline Isa chosen_isa() {
  static const Isa chosen = [] {
    const char* variable = std::getenv("MAXPCA_ISA");
    const std::string_view wish = variable == nullptr ? "" : variable;
    if (wish == "portable") return Isa::portable;
    return wish == "avx2" && hardware_isa() > Isa::avx2 ? Isa::avx2 : hardware_isa();
  }();
  return chosen;
}

/// Calls `kernel` with the tag of `isa`.
template <typename Kernel>
auto dispatch([[maybe_unused]] Isa isa, Kernel kernel) {
#ifdef MAXPCA_X86
  if (isa == Isa::avx512) return kernel(avx512::Tag{});
  if (isa == Isa::avx2) return kernel(avx2::Tag{});
#endif
  return kernel(portable::Tag{});
}

/// Within its scope this thread rounds subnormal numbers to 0. High powers of small entries
/// produce many, and x86 processors take up to a hundred times as long over each.
class FlushSubnormals {
#ifdef MAXPCA_X86
 public:
  FlushSubnormals() { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace maxpca::detail
