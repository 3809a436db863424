#pragma once

#include <type_traits>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/detail/types.hpp>
#include <maxpca/detail/workers.hpp>

// Eigen makes new code for each form in which a product or a factorisation is written, at up to a
// second of compilation each. So the library writes them in these forms alone.
namespace maxpca::detail {

using VectorView = Eigen::Ref<const Vector<double>>;

/// A B and Aᵀ B.
MAXPCA_INLINE Matrix<double> product(const View<double>& a, const View<double>& b);
MAXPCA_INLINE Matrix<double> column_products(const View<double>& a, const View<double>& b);

/// The same for either scalar type.
template <typename Scalar>
Matrix<Scalar> product(const Matrix<Scalar>& a, const Matrix<Scalar>& b) {
  if constexpr (std::is_same_v<Scalar, double>) {
    return product(View<double>(a), View<double>(b));
  } else {
    return a * b;
  }
}

template <typename Scalar>
Matrix<Scalar> column_products(const Matrix<Scalar>& a, const Matrix<Scalar>& b) {
  if constexpr (std::is_same_v<Scalar, double>) {
    return column_products(View<double>(a), View<double>(b));
  } else {
    return a.transpose() * b;
  }
}

/// Aᵀ A, in far less time. A must have a row.
MAXPCA_INLINE Matrix<double> own_products(const View<double>& a,
                                          Workers& workers = Workers::alone());

/// A x and Aᵀ x.
MAXPCA_INLINE Vector<double> times(const View<double>& a, const VectorView& x);
MAXPCA_INLINE Vector<double> transposed_times(const View<double>& a, const VectorView& x);

/// Of two runs of numbers.
inline double dot_of(const double* first, const double* second, Index count) {
  using Run = Eigen::Map<const Vector<double>>;
  return Run(first, count).dot(Run(second, count));
}

/// The lower triangular L with L Lᵀ = A, for a positive definite A.
MAXPCA_INLINE Matrix<double> cholesky(const Matrix<double>& a);

/// The X with A X = B, for a positive definite A.
MAXPCA_INLINE Matrix<double> solved(const Matrix<double>& a, const Matrix<double>& b);

}  // namespace maxpca::detail

#ifndef MAXPCA_COMPILED
#include <maxpca/detail/linear_algebra.ipp>
#endif
