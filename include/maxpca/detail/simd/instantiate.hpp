// Compiles the file that MAXPCA_KERNELS names once for each instruction set, inside that set's
// namespace. Templates cannot do this, as a function's target is no template parameter. The file
// includes nothing itself. This one has no include guard, on purpose.

#include <maxpca/detail/simd/avx2.hpp>
#include <maxpca/detail/simd/avx512.hpp>
#include <maxpca/detail/simd/portable.hpp>

#ifdef MAXPCA_KERNELS

namespace maxpca::detail::portable {
#include MAXPCA_KERNELS
}  // namespace maxpca::detail::portable

#ifdef MAXPCA_X86
MAXPCA_BEGIN_AVX2
namespace maxpca::detail::avx2 {
#include MAXPCA_KERNELS
}  // namespace maxpca::detail::avx2
MAXPCA_END_TARGET

MAXPCA_BEGIN_AVX512
namespace maxpca::detail::avx512 {
#include MAXPCA_KERNELS
}  // namespace maxpca::detail::avx512
MAXPCA_END_TARGET
#endif

#undef MAXPCA_KERNELS
#endif
