#pragma once

#include <algorithm>

#include <Eigen/Cholesky>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/simd/product_kernels.hpp>

namespace maxpca::detail {

MAXPCA_INLINE Matrix<double> product(const View<double>& a, const View<double>& b) { return a * b; }

MAXPCA_INLINE Matrix<double> column_products(const View<double>& a, const View<double>& b) {
  return a.transpose() * b;
}

MAXPCA_INLINE Matrix<double> own_products(const View<double>& a, Workers& workers) {
  constexpr Index panel = 32;
  Matrix<double> found(a.cols(), a.cols());
  const Index panels = ceil_div(a.cols(), panel);
  workers.for_each(panels, [&](Index p) {
    const Index first = (panels - 1 - p) * panel;  // The last take longest.
    const Index count = std::min(panel, a.cols() - first);
    const Matrix<double> turned = a.middleCols(first, count).transpose();
    dispatch(chosen_isa(), [&](auto tag) {
      sum_product(tag, Columns<const double>{turned.data(), count, a.rows(), count},
                  Columns<const double>{a.data(), a.rows(), first + count, a.outerStride()},
                  Columns<double>{&found(first, 0), count, first + count, found.rows()});
    });
  });
  for (Index j = 0; j < found.cols(); ++j) {
    for (Index i = 0; i < j; ++i) found(i, j) = found(j, i);
  }
  return found;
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
