#pragma once

#include <Eigen/Core>

// Flags such as -mavx2 change how Eigen aligns its memory, and MAXPCA_PORTABLE changes the kernels.
// The linker keeps one copy of each inline function, so files that were compiled differently would
// crash together. These make it refuse them instead, with a name that says why.
#if defined(_MSC_VER)

#if EIGEN_DEFAULT_ALIGN_BYTES > 32
#pragma detect_mismatch("maxpca_needs_the_same_arch_flags_in_all_files", "64")
#elif EIGEN_DEFAULT_ALIGN_BYTES > 16
#pragma detect_mismatch("maxpca_needs_the_same_arch_flags_in_all_files", "32")
#else
#pragma detect_mismatch("maxpca_needs_the_same_arch_flags_in_all_files", "16")
#endif

#elif defined(__ELF__)

// A linker merges weak symbols, unless one is thread-local and another is not.
// NOLINTBEGIN(misc-definitions-in-headers)
extern "C" {
#if EIGEN_DEFAULT_ALIGN_BYTES > 16
thread_local
#endif
    char maxpca_needs_the_same_march_flags_in_all_files __attribute__((weak)) = 0;

#if EIGEN_DEFAULT_ALIGN_BYTES > 32
thread_local
#endif
    char maxpca_needs_the_same_march_flags_in_all_files_avx512 __attribute__((weak)) = 0;

#ifdef MAXPCA_PORTABLE
thread_local
#endif
    char maxpca_needs_the_portable_macro_in_all_files_or_none __attribute__((weak)) = 0;
}
// NOLINTEND(misc-definitions-in-headers)

#endif
