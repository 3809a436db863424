#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/detail/random.hpp>
#include <maxpca/interrupt.hpp>
#include <maxpca/spectral/law.hpp>

namespace maxpca {
namespace detail {

/// A sample whose i-th row is filled by draw(random, row) from the stream (seed, i), so that a
/// longer sample begins with the shorter one.
template <typename Scalar, typename Draw>
Matrix<Scalar> sample_rows(Index rows, Index variables, std::uint64_t seed, Draw draw) {
  check_at_least(rows, 0, "the number of rows");
  check_at_least(variables, 1, "the dimension");
  Matrix<Scalar> sample(rows, variables);
  Vector<double> row(variables);
  for (Index i = 0; i < rows; ++i) {
    if (i % 16 == 0) Interruptible::check();
    Random random(seed, Stream::sample, i);
    draw(random, row);
    for (Index k = 0; k < variables; ++k) sample(i, k) = static_cast<Scalar>(row(k));
  }
  return sample;
}

}  // namespace detail

/// Rows A ⋄ Z for a d × l matrix A and l independent unit Fréchet factors Z.
template <typename Derived>
Matrix<typename Derived::Scalar> sample_max_linear(const Eigen::DenseBase<Derived>& coefficients,
                                                   Index rows, std::uint64_t seed = 1) {
  using Scalar = typename Derived::Scalar;
  const Matrix<Scalar> a = detail::view(coefficients);
  detail::check_non_negative<Scalar>(a, "the coefficients");
  const auto frechet = [](detail::Random& random, Vector<double>& factors) {
    for (double& factor : detail::entries(factors)) factor = 1 / random.exponential();
  };
  return detail::map_rows<Scalar>(a, detail::sample_rows<Scalar>(rows, a.cols(), seed, frechet));
}

/// Rows from the max-stable law of a measure, which is max-linear with a factor for each atom.
template <typename Scalar>
Matrix<Scalar> sample_max_stable(const SpectralMeasure<Scalar>& measure, Index rows,
                                 std::uint64_t seed = 1) {
  detail::check_complete(measure, "sampling");
  const Matrix<Scalar> weighted = measure.weights().asDiagonal() * measure.atoms();
  return sample_max_linear(weighted.transpose(), rows, seed);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
