#include <benchmark/benchmark.h>

extern "C" {
#include <GraphBLAS.h>
}

#include "support/models.hpp"

namespace {

GrB_Matrix full_matrix(GrB_Index size) {
  auto random = support::random_stream(size);
  GrB_Matrix matrix = nullptr;
  GrB_Matrix_new(&matrix, GrB_FP64, size, size);
  for (GrB_Index cell = 0; cell < size * size; ++cell) {
    GrB_Matrix_setElement_FP64(matrix, random.uniform(), cell / size, cell % size);
  }
  GrB_Matrix_wait(matrix, GrB_MATERIALIZE);
  return matrix;
}

/// The max-times semiring of SuiteSparse:GraphBLAS on one thread.
void graphblas_product(benchmark::State& state) {
  GrB_init(GrB_BLOCKING);
  GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, 1);
  const auto size = static_cast<GrB_Index>(state.range(0));
  GrB_Matrix factor = full_matrix(size);
  GrB_Matrix result = nullptr;
  GrB_Matrix_new(&result, GrB_FP64, size, size);
  while (state.KeepRunning()) {
    if (GrB_mxm(result, nullptr, nullptr, GrB_MAX_TIMES_SEMIRING_FP64, factor, factor, nullptr) !=
        GrB_SUCCESS) {
      state.SkipWithError("GrB_mxm failed");
    }
  }
  GrB_Matrix_free(&factor);
  GrB_Matrix_free(&result);
}

BENCHMARK(graphblas_product)->Arg(1000);

}  // namespace
