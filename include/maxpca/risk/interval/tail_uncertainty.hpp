#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/detail/record.hpp>
#include <maxpca/risk/interval/margin_replicate.hpp>
#include <maxpca/risk/interval/tail_posterior.hpp>

namespace maxpca::detail {

/// What the record leaves open about one margin. A pooled tail knows its own errors. For a lone
/// one, it tries besides the fitted threshold those that keep a half, a quarter and an eighth of
/// the excesses, since the fitted one may be too low for its law.
class TailUncertainty {
 public:
  TailUncertainty(const Margin& margin, const RankedColumn& column) : margin_(&margin) {
    constexpr std::size_t fewest_excesses = 20;  // Fewer say next to nothing of a shape.
    const std::vector<double>& record = margin.record();
    const Index in_tail = count_above(record, margin.threshold());
    if (margin.parts().tail.errors) {
      Matrix<double> influence = influence_of_batches(column, in_tail);
      for (Index c = 0; c < 3; ++c) influence.col(c).normalize();
      tails_.push_back({margin.threshold(), std::move(influence), std::nullopt});
      return;
    }
    for (const Index part : {1, 2, 4, 8}) {
      const double threshold = part == 1 ? margin.threshold() : at(record, in_tail / part);
      const std::vector<double> excesses = excesses_over(record, threshold);
      if (part > 1 && excesses.size() < fewest_excesses) break;
      Matrix<double> influence = influence_of_batches(column, size_of(excesses));
      const double clustering = influence.col(1).squaredNorm();
      influence.col(1).normalize();
      tails_.push_back({threshold, std::move(influence), TailPosterior(excesses, clustering)});
    }
  }

  /// The margin of a replicate. `noise` has four columns of standard normals, a row for each
  /// batch. Variables that get the same err together as far as they were extreme in the same rows.
  MarginReplicate drawn(Index replicate, const Matrix<double>& noise) const {
    MarginErrors errors{};
    for (Index c = 0; c < 3; ++c)
      at(errors, c) = noise.col(c).dot(tail_of(replicate).influence.col(c));
    if (const auto& pooled = margin_->parts().tail.errors) {
      const double common = noise.col(1).sum() / std::sqrt(noise.rows());
      errors[1] = std::sqrt(pooled->alike) * common + std::sqrt(1 - pooled->alike) * errors[1];
    }
    if (const auto& effect = margin_->parts().effect) {
      const double common = noise.col(3).sum() / std::sqrt(noise.rows());
      const double own = noise.col(3).dot(tail_of(replicate).influence.col(1).normalized());
      errors[3] = std::sqrt(effect->alike) * common + std::sqrt(1 - effect->alike) * own;
    }
    return with_errors(replicate, errors);
  }

  /// The same from four standard normals. Variables that get the same err alike.
  MarginReplicate drawn_alike(Index replicate, MarginErrors noise) const {
    for (Index c = 0; c < 3; ++c) at(noise, c) *= tail_of(replicate).influence.col(c).norm();
    return with_errors(replicate, noise);
  }

  /// A margin whose tail is heavier than nine in ten of the drawn ones.
  MarginReplicate heavy() const {
    constexpr double top_tenth = 1.3;  // As a normal score.
    return with_errors(size_of(tails_) - 1, {0, top_tenth, 0});
  }

 private:
  struct Tail {
    double threshold;
    Matrix<double> influence;
    std::optional<TailPosterior> posterior;  ///< For a lone tail.
  };

  const Tail& tail_of(Index replicate) const { return at(tails_, replicate % size_of(tails_)); }

  MarginReplicate with_errors(Index replicate, const MarginErrors& errors) const {
    const Tail& tail = tail_of(replicate);
    if (!tail.posterior) return {*margin_, errors};
    return {*margin_, errors, tail.threshold, tail.posterior->tail(errors[1], errors[2])};
  }

  /// What each batch adds to the estimates of a tail's share, shape and scale. A column has length
  /// 1 if the rows are independent, and more if the extremes come in clusters.
  static Matrix<double> influence_of_batches(const RankedColumn& column, Index in_tail) {
    Matrix<double> rows = Matrix<double>::Zero(column.rows(), 3);
    for (Index i = 0; i < column.rows(); ++i) {
      const Index place = at(column.places, i);
      if (place == 0) rows(i, 0) = rows(i, 1) = rows(i, 2) = gap;
      if (place == 0 || place > in_tail) continue;
      const double height = std::log(static_cast<double>(in_tail + 1) / static_cast<double>(place));
      rows(i, 0) = 1;
      rows(i, 1) = height * height / 2 - 2 * height + 1;
      rows(i, 2) = height - 1;
    }
    const Batches batches(column.rows());
    Matrix<double> sums = Matrix<double>::Zero(batches.count(), 3);
    for (Index c = 0; c < 3; ++c) {
      const Vector<double> parts = standardised(rows.col(c));
      for (Index i = 0; i < parts.size(); ++i) {
        sums(batches.of(i), c) += std::isnan(parts(i)) ? 0 : parts(i);
      }
      sums.col(c) /= std::sqrt(column.rows() - column.gaps());
      if (sums.col(c).norm() < 1e-6) sums.col(c).setConstant(1e-6);
      if (sums.col(c).norm() < 1) sums.col(c).normalize();
    }
    return sums;
  }

  const Margin* margin_;
  std::vector<Tail> tails_;
};

}  // namespace maxpca::detail
