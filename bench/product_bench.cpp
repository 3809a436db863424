#include <benchmark/benchmark.h>

#include <maxpca/algebra/max_product.hpp>

#include "products.hpp"
#include "support/models.hpp"

namespace {

template <typename Scalar>
struct Operands {
  explicit Operands(const benchmark::State& state)
      : shape{state.range(0), state.range(1), state.range(2)} {
    auto random = support::random_stream(1);
    left = support::random_matrix(shape.rows, shape.terms, random).cast<Scalar>();
    right = support::random_matrix(shape.terms, shape.columns, random).cast<Scalar>();
  }

  Shape shape;
  maxpca::Matrix<Scalar> left;
  maxpca::Matrix<Scalar> right;
};

/// The public function, with its checks and the allocation of its result.
template <typename Scalar>
void max_product(benchmark::State& state) {
  const Operands<Scalar> given(state);
  while (state.KeepRunning())
    benchmark::DoNotOptimize(maxpca::max_product(given.left, given.right));
}

template <typename Scalar>
void eigen_product(benchmark::State& state) {
  const Operands<Scalar> given(state);
  maxpca::Matrix<Scalar> result(given.shape.rows, given.shape.columns);
  while (state.KeepRunning()) {
    native_product(given.shape, given.left.data(), given.right.data(), result.data());
  }
}

void all_shapes(benchmark::internal::Benchmark* runs) {
  for (const Shape& shape : shapes) runs->Args({shape.rows, shape.terms, shape.columns});
}

BENCHMARK(max_product<double>)->Apply(all_shapes);
BENCHMARK(eigen_product<double>)->Apply(all_shapes);
BENCHMARK(max_product<float>)->Apply(all_shapes);
BENCHMARK(eigen_product<float>)->Apply(all_shapes);

}  // namespace
