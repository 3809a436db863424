#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>

#include <maxpca/baselines/linear_pca.hpp>

namespace maxpca {

/// Drees and Sabourin (2021): ordinary, uncentred PCA of the atoms, with the weights scaled to sum
/// to 1. It finds the linear subspace that lies closest to the measure.
template <typename Scalar>
class DreesSabourin : public LinearPca<Scalar> {
 public:
  explicit DreesSabourin(const SpectralMeasure<Scalar>& measure)
      : LinearPca<Scalar>(measure.atoms(), measure.weights() / measure.weights().sum()) {
    detail::check_complete(measure, "Drees-Sabourin PCA");
  }

  /// U Uᵀ x for each row x on the Pareto scale. Entries of the result can be negative.
  template <typename Derived>
  Matrix<Scalar> reconstruct(const Eigen::DenseBase<Derived>& observations, Index rank) const {
    const Matrix<Scalar> rows = detail::view(observations);
    detail::check_entries<Scalar>(rows, "the observations", "finite",
                                  [](Scalar entry) { return std::isfinite(entry); });
    return this->project(rows, rank);
  }
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
