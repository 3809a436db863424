#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <string>

#include <maxpca/detail/types.hpp>

#define MAXPCA_KERNELS "maxpca/detail/simd/roots.inl"
#include <maxpca/detail/simd/instantiate.hpp>

namespace maxpca {

/// Names what is known to decide how this process rounds: its vector kernels, its processor's
/// approximate roots, and the caches by which Eigen orders its sums.
///
/// Processes of one program with the same text give the same bits for a seed. Others give results
/// that are as good, but may end in different minima. So compare the texts before you count on
/// machines to agree.
inline std::string arithmetic() {
  constexpr const char* names[] = {"portable", "avx2", "avx512"};
  const detail::Isa isa = detail::chosen_isa();
  const std::uint32_t roots =
      detail::dispatch(isa, [](auto tag) { return checksum_of_roots(tag); });
  return std::string(names[static_cast<int>(isa)]) + " kernels, roots " + std::to_string(roots) +
         ", caches " + std::to_string(Eigen::l1CacheSize()) + '/' +
         std::to_string(Eigen::l2CacheSize()) + '/' + std::to_string(Eigen::l3CacheSize());
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
