#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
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
  GapFiller(Matrix<float> scores, Random random)
      : gaps_(static_cast<std::size_t>(scores.cols())),
        scores_(std::move(scores)),
        seen_(scores_.rows(), scores_.cols()),
        random_(random) {
    for (Index cell = 0; cell < scores_.size(); ++cell) {
      seen_(cell) = !std::isnan(scores_(cell));
      if (seen_(cell)) continue;
      at(gaps_, cell / scores_.rows()).push_back(cell % scores_.rows());
      scores_(cell) = 0;
    }
  }

  Matrix<float> filled() {
    std::vector<std::vector<Index>> predictors;
    double most = 0;
    for (Index k = 0; k < scores_.cols(); ++k) {
      predictors.push_back(at(gaps_, k).empty() ? std::vector<Index>() : nearest(k));
      most = std::max(
          most, static_cast<double>(at(gaps_, k).size()) / static_cast<double>(scores_.rows()));
    }
    for (Index k = 0; k < scores_.cols(); ++k) start(k, at(predictors, k));
    // The more gaps there are, the more slowly the sweeps settle, but each also adds noise.
    for (int sweep = 0; sweep < 4 + 6 * most; ++sweep) {
      for (Index k = 0; k < scores_.cols(); ++k) {
        if (!at(gaps_, k).empty()) redraw(k, at(predictors, k));
      }
    }
    return scores_;
  }

 private:
  Index observed(Index k) const { return scores_.rows() - size_of(at(gaps_, k)); }

  /// The variables that say most about k. In a wide
  /// table it looks among the neighbouring columns and an even spread of the others.
  std::vector<Index> nearest(Index k) const {
    constexpr Index spread = 256;
    constexpr Index neighbours = 64;       // To each side.
    constexpr Index values_for_each = 20;  // With fewer, a regression would overfit.
    constexpr Index most = 12;
    const Index stride = ceil_div(scores_.cols(), spread);
    Vector<float> closeness = Vector<float>::Zero(scores_.cols());
    for (Index j = 0; j < scores_.cols(); ++j) {
      if (j == k || (j % stride != 0 && std::abs(j - k) > neighbours)) continue;
      closeness(j) = 1 + std::abs(scores_.col(j).dot(scores_.col(k)));
    }
    std::vector<Index> order = largest_first(closeness);
    const Index affordable = std::clamp<Index>(observed(k) / values_for_each, 1, most);
    order.resize(static_cast<std::size_t>(std::min(affordable, scores_.cols() - 1)));
    return order;
  }

  /// Fills each gap from the closest predictor that is observed there, by their correlation in the
  /// rows that they share. From zeros, the sweeps would hardly reach that if those rows are few.
  void start(Index k, const std::vector<Index>& predictors) {
    constexpr double fewest_rows = 10;
    Vector<double> correlations = Vector<double>::Zero(size_of(predictors));
    for (Index p = 0; p < correlations.size(); ++p) {
      const Index j = at(predictors, p);
      double rows = 0;
      double sums[2][2] = {};  // Of each one's scores, and of their squares.
      double products = 0;
      for (Index i = 0; i < scores_.rows(); ++i) {
        if (!seen_(i, k) || !seen_(i, j)) continue;
        const double both[] = {scores_(i, k), scores_(i, j)};
        for (const int v : {0, 1}) {
          sums[v][0] += both[v];
          sums[v][1] += both[v] * both[v];
        }
        products += both[0] * both[1];
        ++rows;
      }
      const auto spread = [&](int v) { return sums[v][1] - sums[v][0] * sums[v][0] / rows; };
      if (rows < fewest_rows || !(spread(0) * spread(1) > 1e-9)) continue;
      correlations(p) =
          (products - sums[0][0] * sums[1][0] / rows) / std::sqrt(spread(0) * spread(1));
    }
    const std::vector<Index> order = largest_first(Vector<double>(correlations.cwiseAbs()));
    for (const Index i : at(gaps_, k)) {
      const auto closest = std::find_if(order.begin(), order.end(),
                                        [&](Index p) { return seen_(i, at(predictors, p)); });
      const double correlation = closest == order.end() ? 0 : correlations(*closest);
      const double known =
          correlation == 0 ? 0 : correlation * scores_(i, at(predictors, *closest));
      scores_(i, k) = static_cast<float>(
          known + std::sqrt(std::max(0.0, 1 - correlation * correlation)) * draw_normal(random_));
    }
  }

  void redraw(Index k, const std::vector<Index>& predictors) {
    const Index count = size_of(predictors) + 1;
    constexpr double ridge = 0.1;   // Predictors may be equal.
    constexpr double furthest = 6;  // No observed score is beyond this.
    Matrix<double> known(scores_.rows(), count);
    Vector<double> target(scores_.rows());
    const auto predictor = [&](Index i, Index j) -> double {
      return j == 0 ? 1 : scores_(i, at(predictors, j - 1));
    };
    for (Index j = 0; j < count; ++j) {
      for (Index i = 0; i < known.rows(); ++i) known(i, j) = predictor(i, j);
      for (const Index i : at(gaps_, k)) known(i, j) = 0;
    }
    for (Index i = 0; i < known.rows(); ++i) target(i) = known(i, 0) * scores_(i, k);
    Matrix<double> normal = column_products(known, known);
    for (Index j = 0; j < count; ++j) normal(j, j) += ridge;
    const Vector<double> slopes = solved(normal, transposed_times(known, target));
    target -= times(known, slopes);
    const auto freedom = static_cast<double>(std::max<Index>(1, observed(k) - count));
    const double noise = target.norm() / std::sqrt(freedom);
    for (const Index i : at(gaps_, k)) {
      double mean = 0;
      for (Index j = 0; j < count; ++j) mean += predictor(i, j) * slopes(j);
      scores_(i, k) =
          static_cast<float>(std::clamp(mean + noise * draw_normal(random_), -furthest, furthest));
    }
  }

  std::vector<std::vector<Index>> gaps_;  // The rows, for each variable.
  Matrix<float> scores_;
  Mask seen_;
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
