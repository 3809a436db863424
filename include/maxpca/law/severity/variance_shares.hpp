#pragma once

#include <maxpca/law/dependence.hpp>

namespace maxpca::detail {

/// The three parts of a variable's unit variance, given the severity.
struct VarianceShares {
  /// This much always stays the variable's own, so that every correlation matrix has an inverse.
  static constexpr double least_own = 1e-6;

  explicit VarianceShares(const Dependence& dependence)
      : pattern(dependence.pattern * (1 - least_own)),
        common(dependence.common * (1 - least_own)),
        own(1 - pattern - common) {}

  /// The correlations given the severity, from those of the normal scores.
  Matrix<double> correlation(const Matrix<double>& of_scores) const {
    Matrix<double> blended = of_scores;
    for (double& entry : entries(blended)) entry = pattern * entry + common;
    for (Index j = 0; j < blended.rows(); ++j) blended(j, j) = 1;
    return blended;
  }

  double pattern;
  double common;
  double own;
};

}  // namespace maxpca::detail
