#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>

#include <maxpca/baselines/linear_pca.hpp>
#include <maxpca/spectral/estimate.hpp>

namespace maxpca {

/// Cooley and Thibaud (2019): the eigenvectors of the tail pairwise dependence matrix
/// Σ_jk = ∫ a_j a_k dH, where H is the angular measure on 2-Fréchet margins with the Euclidean
/// norm.
template <typename Scalar>
class CooleyThibaud : public LinearPca<Scalar> {
 public:
  /// From the measure of a law with 1-Fréchet margins, whose square root has 2-Fréchet margins.
  /// Then Σ_jk = Σ_i weight_i √(a_ij a_ik), and the diagonal holds the margins' scales.
  explicit CooleyThibaud(const SpectralMeasure<Scalar>& measure)
      : LinearPca<Scalar>(measure.atoms().cwiseSqrt(), measure.weights()) {
    detail::check_complete(measure, "Cooley-Thibaud PCA");
  }

  /// The authors' estimator from raw data: d times the mean of x xᵀ / ‖x‖² over the `exceedances`
  /// rows x of largest Euclidean norm on the 2-Fréchet scale, and any that are tied with the last.
  template <typename Derived>
  CooleyThibaud(const Eigen::DenseBase<Derived>& data, Index exceedances)
      : CooleyThibaud(estimate(detail::view(data), exceedances)) {}

  /// Rebuilds each row x from the first `rank` components U, as t(U Uᵀ t⁻¹(x)) with t(y) = log(1 +
  /// eʸ). The rows are on the 2-Fréchet scale, which is the square root of to_frechet().
  template <typename Derived>
  Matrix<Scalar> reconstruct(const Eigen::DenseBase<Derived>& observations, Index rank) const {
    const Matrix<Scalar> rows = detail::view(observations);
    detail::check_entries<Scalar>(rows, "the observations", "positive and finite",
                                  [](Scalar entry) { return entry > 0 && std::isfinite(entry); });
    // Both are written so that no exponential overflows.
    const auto inverse = [](Scalar x) { return x + std::log(-std::expm1(-x)); };
    const auto softplus = [](Scalar y) {
      return std::max(y, Scalar(0)) + std::log1p(std::exp(-std::abs(y)));
    };
    return this->project(rows.unaryExpr(inverse), rank).unaryExpr(softplus);
  }

 private:
  /// The Euclidean norm on the 2-Fréchet scale is the root of the sum norm on the 1-Fréchet scale.
  static SpectralMeasure<Scalar> estimate(const detail::View<Scalar>& data, Index exceedances) {
    const EstimateOptions options{Threshold::exceedances(exceedances), Norm::sum};
    const detail::RankedData ranked = detail::rank_data<Scalar>(data, options);
    const auto frechet = [&](Index i, Index k) { return ranked.value(i, k, Scale::frechet); };
    const auto found = detail::measure_of<Scalar>(frechet, data.rows(), data.cols(), options);
    const Scalar weight = static_cast<Scalar>(data.cols()) / static_cast<Scalar>(found.size());
    return {found.atoms(), Vector<Scalar>::Constant(found.size(), weight)};
  }
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
