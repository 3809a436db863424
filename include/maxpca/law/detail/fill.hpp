#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/law/detail/record.hpp>

namespace maxpca::detail {

/// Fills the gaps in normal scores by chained regressions with noise (van Buuren, 2007). Pairwise
/// correlations of the observed cells need not fit together; those of filled scores always do.
class GapFiller {
 public:
  /// `scores` has a column for each of the variables of a group, with NaN for a gap.
  GapFiller(const Matrix<float>& scores, Random random)
      : missing_(scores.array().isNaN()), scores_(missing_.select(0, scores)), random_(random) {}

  Matrix<float> filled() {
    std::vector<std::vector<Index>> predictors;
    for (Index k = 0; k < scores_.cols(); ++k) {
      predictors.push_back(missing_.col(k).any() ? nearest(k) : std::vector<Index>());
    }
    // The start, 0 in each gap, is forgotten more slowly the more gaps there are.
    const double most = missing_.cast<double>().colwise().mean().maxCoeff();
    for (int sweep = 0; sweep < 4 + 30 * most; ++sweep) {
      for (Index k = 0; k < scores_.cols(); ++k) {
        if (missing_.col(k).any()) redraw(k, at(predictors, k));
      }
    }
    return scores_;
  }

 private:
  /// The variables that say most about k: one for each 20 of its values, and 12 at most. In a wide
  /// table it looks among the neighbouring columns and an even spread of the others.
  std::vector<Index> nearest(Index k) const {
    const Index stride = ceil_div(scores_.cols(), 256);
    Vector<float> closeness = Vector<float>::Zero(scores_.cols());
    for (Index j = 0; j < scores_.cols(); ++j) {
      if (j == k || (j % stride != 0 && std::abs(j - k) > 64)) continue;
      closeness(j) = 1 + std::abs(scores_.col(j).dot(scores_.col(k)));
    }
    std::vector<Index> order = largest_first(closeness);
    const Index affordable = std::clamp<Index>((!missing_.col(k)).count() / 20, 1, 12);
    order.resize(static_cast<std::size_t>(std::min(affordable, scores_.cols() - 1)));
    return order;
  }

  void redraw(Index k, const std::vector<Index>& predictors) {
    const Index count = size_of(predictors) + 1;
    Matrix<float> design = Matrix<float>::Ones(scores_.rows(), count);
    for (Index j = 1; j < count; ++j) design.col(j) = scores_.col(at(predictors, j - 1));
    const Vector<float> seen = (!missing_.col(k)).cast<float>();
    const Matrix<double> known = (design.array().colwise() * seen.array()).cast<double>();
    const Vector<double> target = scores_.col(k).cwiseProduct(seen).cast<double>();
    Matrix<double> normal = column_products(known, known);
    normal.diagonal().array() += 0.1;  // Predictors may be equal.
    const Vector<double> slopes = solved(normal, transposed_times(known, target));
    const double freedom = std::max(1.0, seen.cast<double>().sum() - static_cast<double>(count));
    const double noise = (target - times(known, slopes)).norm() / std::sqrt(freedom);
    for (Index i = 0; i < scores_.rows(); ++i) {
      if (!missing_(i, k)) continue;
      const double drawn = design.row(i).cast<double>().dot(slopes) + noise * draw_normal(random_);
      scores_(i, k) = static_cast<float>(std::clamp(drawn, -6.0, 6.0));
    }
  }

  Mask missing_;
  Matrix<float> scores_;
  Random random_;
};

/// Gives the variables of one group their fills, with three decimals.
inline void fill_gaps(JointRecord& record, const std::vector<Index>& group, std::uint64_t seed) {
  if (std::all_of(group.begin(), group.end(), [&](Index k) { return at(record, k).gaps() == 0; })) {
    return;
  }
  Matrix<float> scores(record.front().rows(), size_of(group));
  for (Index j = 0; j < scores.cols(); ++j) {
    scores.col(j) = observed_scores(at(record, at(group, j))).cast<float>();
  }
  const Matrix<float> filled = GapFiller(scores, {seed, Stream::fill, group.front()}).filled();
  for (Index j = 0; j < scores.cols(); ++j) {
    std::vector<double>& fills = at(record, at(group, j)).fills;
    for (Index i = 0; i < scores.rows(); ++i) {
      if (std::isnan(scores(i, j))) fills.push_back(std::round(1000.0 * filled(i, j)) / 1000);
    }
  }
}

}  // namespace maxpca::detail
