#pragma once

#include <Eigen/Cholesky>

#include <maxpca/detail/linear_algebra.hpp>

namespace maxpca::detail {

MAXPCA_INLINE Matrix<double> product(const View<double>& a, const View<double>& b) { return a * b; }

MAXPCA_INLINE Matrix<double> column_products(const View<double>& a, const View<double>& b) {
  return a.transpose() * b;
}

MAXPCA_INLINE Vector<double> times(const View<double>& a, const VectorView& x) { return a * x; }

MAXPCA_INLINE Vector<double> transposed_times(const View<double>& a, const VectorView& x) {
  return a.transpose() * x;
}

MAXPCA_INLINE Matrix<double> cholesky(const Matrix<double>& a) { return a.llt().matrixL(); }

MAXPCA_INLINE Matrix<double> solved(const Matrix<double>& a, const Matrix<double>& b) {
  return a.llt().solve(b);
}

}  // namespace maxpca::detail
