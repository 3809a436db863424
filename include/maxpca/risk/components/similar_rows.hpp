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
  Matrix<float> values(rows.cols(), rows.rows());  // These two have a column for each row.
  Matrix<float> seen(rows.cols(), rows.rows());
  for (Index k = 0; k < rows.cols(); ++k) {
    for (Index i = 0; i < rows.rows(); ++i) {
      values(k, i) = static_cast<float>(rows(i, k));
      seen(k, i) = observed(i, k) ? 1 : 0;
    }
  }
  constexpr Index most_compared_cells = 400'000'000;
  // Of very many rows, an even spread is enough to choose from.
  const Index stride = 1 + rows.rows() * rows.size() / most_compared_cells;
  Matrix<double> filled = rows;
  for (Index i = 0; i < rows.rows(); ++i) {
    if (seen.col(i).minCoeff() > 0) continue;
    const auto own = values.col(i);
    Vector<double> similarity = Vector<double>::Zero(rows.rows());
    for (Index other = i % stride; other < rows.rows(); other += stride) {
      const float larger = own.cwiseProduct(seen.col(other))
                               .cwiseMax(values.col(other).cwiseProduct(seen.col(i)))
                               .sum();
      // A row that lacks this one's large values is no match, however well the rest agrees.
      const float unmatched = (own - own.cwiseProduct(seen.col(other))).maxCoeff();
      similarity(other) = own.cwiseMin(values.col(other)).sum() / (larger + unmatched);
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
  const Matrix<double> rows = scaled_rows(measure.atoms(), measure.radii);
  return {scaled_rows(filled_from_similar(rows, measure.mask()), measure.radii.cwiseInverse()),
          measure.weights()};
}

}  // namespace maxpca::detail
