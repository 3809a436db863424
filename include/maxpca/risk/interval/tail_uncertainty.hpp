#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/detail/record.hpp>
#include <maxpca/margins/margin.hpp>
#include <maxpca/risk/interval/tail_posterior.hpp>

namespace maxpca::detail {

/// A margin as it was fitted, or as it might as well have been.
class MarginReplicate {
 public:
  explicit MarginReplicate(const Margin& fitted) : fitted_(&fitted) {}

  /// `turn` moves the record's shares, on the arcsine scale where their errors are even.
  MarginReplicate(const Margin& fitted, double turn, double threshold, const ParetoTail& tail)
      : fitted_(&fitted), turn_(turn), threshold_(threshold), tail_(tail) {}

  double chance(double level) const {
    if (!tail_) return fitted_->exceedance_probability(level);
    if (level <= threshold_) return turned(share_above(fitted_->record(), level), turn_);
    return turned(share_above(fitted_->record(), threshold_), turn_) *
           std::exp(-tail_->hazard(level - threshold_));
  }

  double level(double chance) const {
    if (!tail_) return fitted_->level(chance);
    const double in_tail = turned(share_above(fitted_->record(), threshold_), turn_);
    if (chance < in_tail) return threshold_ + tail_->excess(std::log(in_tail / chance));
    const std::vector<double>& record = fitted_->record();
    const auto place =
        static_cast<Index>(turned(chance, -turn_) * static_cast<double>(record.size()));
    return std::min(threshold_, at(record, std::min(place, size_of(record) - 1)));
  }

  double shape() const { return tail_.value_or(fitted_->tail()).shape; }

 private:
  static double turned(double share, double turn) {
    return std::pow(std::sin(std::clamp(std::asin(std::sqrt(share)) + turn, 1e-4, pi / 2)), 2);
  }

  const Margin* fitted_;
  double turn_ = 0;
  double threshold_ = 0;
  std::optional<ParetoTail> tail_;
};

/// What the record leaves open about one margin. Besides the fitted threshold it tries those that
/// keep a half, a quarter and an eighth of the excesses, since the fitted one may be too low for
/// its law.
class TailUncertainty {
 public:
  /// Of a tail's share, shape and scale, as normal scores.
  using Errors = std::array<double, 3>;

  TailUncertainty(const Margin& margin, const RankedColumn& column) : margin_(&margin) {
    constexpr std::size_t fewest_excesses = 20;  // Fewer say next to nothing of a shape.
    const std::vector<double>& record = margin.record();
    const Index in_tail = count_above(record, margin.threshold());
    for (const Index part : {1, 2, 4, 8}) {
      const double threshold = part == 1 ? margin.threshold() : at(record, in_tail / part);
      std::vector<double> excesses(record.begin(), record.begin() + count_above(record, threshold));
      if (part > 1 && excesses.size() < fewest_excesses) break;
      for (double& excess : excesses) excess -= threshold;
      Matrix<double> influence = influence_of_batches(column, size_of(excesses));
      const double clustering = influence.col(1).squaredNorm();
      influence.col(1).normalize();
      tails_.push_back({threshold, std::move(influence), TailPosterior(excesses, clustering)});
    }
  }

  /// The margin of a replicate. `noise` has three columns of standard normals, a row for each
  /// batch. Variables that get the same err together as far as they were extreme in the same rows.
  MarginReplicate drawn(Index replicate, const Matrix<double>& noise) const {
    Errors errors{};
    for (Index c = 0; c < 3; ++c)
      at(errors, c) = noise.col(c).dot(tail_of(replicate).influence.col(c));
    return with_errors(replicate, errors);
  }

  /// The same from three standard normals. Variables that get the same err alike.
  MarginReplicate drawn_alike(Index replicate, Errors noise) const {
    for (Index c = 0; c < 3; ++c) at(noise, c) *= tail_of(replicate).influence.col(c).norm();
    return with_errors(replicate, noise);
  }

  /// A margin whose tail is heavier than nine in ten of the drawn ones.
  MarginReplicate heavy() const {
    constexpr double top_tenth = 1.3;  // As a normal score.
    return {*margin_, 0, tails_.back().threshold, tails_.back().posterior.tail(top_tenth, 0)};
  }

 private:
  struct Tail {
    double threshold;
    Matrix<double> influence;
    TailPosterior posterior;
  };

  const Tail& tail_of(Index replicate) const { return at(tails_, replicate % size_of(tails_)); }

  MarginReplicate with_errors(Index replicate, const Errors& errors) const {
    const Tail& tail = tail_of(replicate);
    const double turn = errors[0] / 2 / std::sqrt(margin_->record().size());
    return {*margin_, turn, tail.threshold, tail.posterior.tail(errors[1], errors[2])};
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
