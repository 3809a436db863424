#pragma once

#include <stdexcept>

#include <Eigen/Eigenvalues>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

template <typename Scalar>
struct Spectrum {
  Vector<Scalar> values;   ///< The largest first.
  Matrix<Scalar> vectors;  ///< A column each.
};

template <typename Scalar>
Spectrum<Scalar> symmetric_eigen(const Matrix<Scalar>& matrix) {
  const Eigen::SelfAdjointEigenSolver<Matrix<Scalar>> solver(matrix);
  if (solver.info() != Eigen::Success) throw std::runtime_error("the eigenvalues did not converge");
  return {solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
}

#ifdef MAXPCA_COMPILED
extern template Spectrum<double> symmetric_eigen(const Matrix<double>&);
#endif

}  // namespace maxpca::detail
