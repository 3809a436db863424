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
  /// Finds all components at once. Throws std::invalid_argument if the measure has gaps.
  explicit DreesSabourin(const SpectralMeasure<Scalar>& measure)
      : LinearPca<Scalar>(measure.atoms(), measure.weights() / measure.weights().sum()) {
    detail::check_complete(measure, "Drees-Sabourin PCA");
  }

  /// Projects each row x, which is on the Pareto scale, on the first `rank` components U, as U Uᵀ
  /// x. Entries of the result can be negative.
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
