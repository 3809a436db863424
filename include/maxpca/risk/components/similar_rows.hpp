#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/spectral/estimate.hpp>

namespace maxpca::detail {

/// Extreme rows on the Pareto scale, in which each gap takes the value of the most similar row that
/// has one. Rows are compared by Σ min / Σ max over the variables that both have, which their
/// largest values decide. `rows` has 0 in a gap, and an empty mask means that there is none.
inline Matrix<double> filled_from_similar(const Matrix<double>& rows, const Mask& observed) {
  if (observed.size() == 0) return rows;
  const FloatArray values = rows.transpose().cast<float>();
  const FloatArray seen = observed.transpose().cast<float>();
  // Of very many rows, an even spread is enough to choose from.
  const Index stride = 1 + rows.rows() * rows.size() / 400'000'000;
  Matrix<double> filled = rows;
  for (Index i = 0; i < rows.rows(); ++i) {
    if (observed.row(i).all()) continue;
    Vector<double> similarity = Vector<double>::Zero(rows.rows());
    for (Index other = i % stride; other < rows.rows(); other += stride) {
      const float larger =
          (values.col(i) * seen.col(other)).max(values.col(other) * seen.col(i)).sum();
      // A row that lacks this one's large values is no match, however well the rest agrees.
      const float unmatched = (values.col(i) * (1 - seen.col(other))).maxCoeff();
      similarity(other) = values.col(i).min(values.col(other)).sum() / (larger + unmatched);
    }
    const std::vector<Index> order = largest_first(similarity);
    for (Index k = 0; k < rows.cols(); ++k) {
      if (observed(i, k)) continue;
      const auto donor =
          std::find_if(order.begin(), order.end(), [&](Index j) { return observed(j, k); });
      if (donor != order.end()) filled(i, k) = rows(*donor, k);
    }
  }
  return filled;
}

/// A measure whose gaps are filled in that way. Its atoms need not have norm 1.
inline SpectralMeasure<double> without_gaps(const EstimatedMeasure<double>& measure) {
  if (!measure.has_gaps()) return {measure.atoms(), measure.weights()};
  const Matrix<double> rows = measure.radii.asDiagonal() * measure.atoms();
  return {measure.radii.cwiseInverse().asDiagonal() * filled_from_similar(rows, measure.mask()),
          measure.weights()};
}

}  // namespace maxpca::detail
