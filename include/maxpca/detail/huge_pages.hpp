#pragma once

#include <cstddef>
#include <memory>

#include <maxpca/detail/types.hpp>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace maxpca::detail {

/// For fresh memory that is about to be written in full. The first touch of ordinary pages takes
/// longer than the writing, so Linux is asked for huge ones. Smaller blocks come from the heap,
/// whose huge pages would outlive them.
inline void prefer_huge_pages([[maybe_unused]] void* first, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 1 << 21;
  if (bytes >= 8 * page && std::align(page, page, first, bytes) != nullptr)
    ::madvise(first, bytes / page * page, MADV_HUGEPAGE);
#endif
}

/// A matrix in such memory.
template <typename Scalar>
Matrix<Scalar> matrix_to_fill(Index rows, Index columns) {
  Matrix<Scalar> matrix(rows, columns);
  prefer_huge_pages(matrix.data(), sizeof(Scalar) * static_cast<std::size_t>(matrix.size()));
  return matrix;
}

}  // namespace maxpca::detail
