#pragma once

#include <cmath>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The rows without a NaN.
template <typename Scalar>
std::vector<Index> complete_rows(const View<Scalar>& data) {
  std::vector<Index> rows;
  for (Index i = 0; i < data.rows(); ++i) {
    bool complete = true;
    for (Index k = 0; k < data.cols() && complete; ++k) complete = !std::isnan(data(i, k));
    if (complete) rows.push_back(i);
  }
  return rows;
}

/// Each row times its factor.
inline Matrix<double> scaled_rows(Matrix<double> rows, const Vector<double>& factors) {
  for (Index k = 0; k < rows.cols(); ++k) {
    for (Index i = 0; i < rows.rows(); ++i) rows(i, k) *= factors(i);
  }
  return rows;
}

template <typename Scalar>
Matrix<Scalar> select_rows(const View<Scalar>& data, const std::vector<Index>& rows) {
  Matrix<Scalar> selected(size_of(rows), data.cols());
  for (Index k = 0; k < data.cols(); ++k) {
    for (Index i = 0; i < selected.rows(); ++i) selected(i, k) = data(at(rows, i), k);
  }
  return selected;
}

}  // namespace maxpca::detail
