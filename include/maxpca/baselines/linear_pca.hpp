#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/symmetric_eigen.hpp>
#include <maxpca/spectral/law.hpp>

namespace maxpca {

/// The eigenvectors of an uncentred second moment Σ_i weight_i · a_i a_iᵀ, on which two of the
/// baselines rest. For m atoms it keeps min(m, d) of them: the other eigenvalues are 0.
template <typename Scalar>
class LinearPca {
 public:
  /// The number of variables d, which is the length of each component.
  Index variables() const { return spectrum_.vectors.rows(); }

  /// The second moment along each component, the largest first.
  const Vector<Scalar>& eigenvalues() const { return spectrum_.values; }

  /// A unit vector in each column, with its largest entry positive. Where m < d, the vector of an
  /// eigenvalue 0 is 0.
  const Matrix<Scalar>& components() const { return spectrum_.vectors; }

  /// Entry p − 1 is the mean squared distance from the first p components: the eigenvalues left
  /// over.
  Vector<Scalar> elbow() const {
    Vector<Scalar> rest = Vector<Scalar>::Zero(eigenvalues().size());
    for (Index p = rest.size() - 1; p > 0; --p) rest(p - 1) = rest(p) + eigenvalues()(p);
    return rest;
  }

 protected:
  /// Decomposes the second moment of `atoms`, which has an atom a row and a weight for each.
  LinearPca(const Matrix<Scalar>& atoms, const Vector<Scalar>& weights) {
    const Matrix<Scalar> rows = weights.cwiseSqrt().asDiagonal() * atoms;
    // The smaller of the two Gram matrices has the same eigenvalues.
    const bool wide = rows.rows() < rows.cols();
    const Matrix<Scalar> tall = wide ? Matrix<Scalar>(rows.transpose()) : rows;
    spectrum_ = detail::symmetric_eigen<Scalar>(detail::column_products(tall, tall));
    if (wide) spectrum_.vectors = detail::product(tall, spectrum_.vectors);
    const Scalar noise = 64 * std::numeric_limits<Scalar>::epsilon() * spectrum_.values(0);
    for (Index l = 0; l < spectrum_.values.size(); ++l) {
      auto vector = spectrum_.vectors.col(l);
      if (spectrum_.values(l) < noise) spectrum_.values(l) = 0;
      if (wide) vector *= spectrum_.values(l) > 0 ? 1 / vector.norm() : 0;
      if (vector.maxCoeff() < -vector.minCoeff()) vector *= -1;
    }
  }

  /// U Uᵀ x for each row x and the first `rank` components U.
  Matrix<Scalar> project(const Matrix<Scalar>& rows, Index rank) const {
    detail::check_columns(rows.cols(), variables(), "the observations");
    detail::check_rank(rank, variables());
    const Matrix<Scalar> basis = components().leftCols(std::min(rank, components().cols()));
    return detail::product(detail::product(rows, basis), Matrix<Scalar>(basis.transpose()));
  }

 private:
  detail::Spectrum<Scalar> spectrum_;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
