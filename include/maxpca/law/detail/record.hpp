#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/normal.hpp>
#include <maxpca/margins/ranks.hpp>

namespace maxpca::detail {

/// One variable's part of the joint record. With its margin it gives back the observed values.
struct RankedColumn {
  /// For each row, 1 plus the number of larger values, or 0 for a gap.
  std::vector<std::int32_t> places;

  /// For each gap in turn, a plausible normal score. These serve the correlations alone.
  std::vector<double> fills;

  Index rows() const { return size_of(places); }
  Index gaps() const { return std::count(places.begin(), places.end(), 0); }

  /// For each row, the chance of a larger value, where ties take their middle. NaN for a gap.
  Vector<double> chances() const {
    std::vector<std::int32_t> ties(places.size() + 1);
    for (const std::int32_t place : places) ++at(ties, place);
    const auto count = static_cast<double>(rows() - ties[0]);
    Vector<double> result(rows());
    for (Index i = 0; i < rows(); ++i) {
      const std::int32_t place = at(places, i);
      result(i) = place == 0 ? gap : (place + (at(ties, place) - 1) / 2.0) / (count + 1);
    }
    return result;
  }

  /// The normal scores, with mean 0 and variance 1. NaN for a gap.
  Vector<double> observed_scores() const {
    // Most variables of a record have the same chances, in another order.
    thread_local std::vector<std::pair<double, double>> known;  // A chance and its score, by place.
    known.resize(places.size() + 1);
    Vector<double> result = chances();
    for (Index i = 0; i < rows(); ++i) {
      if (at(places, i) == 0) continue;
      auto& [chance, score] = at(known, at(places, i));
      if (chance != result(i)) score = normal_level(chance = result(i));
      result(i) = score;
    }
    return standardised(std::move(result));
  }

  /// The same with the gaps filled, and of length 1, so that a dot product is a correlation.
  Vector<double> scores() const {
    Vector<double> filled = observed_scores();
    auto fill = fills.begin();
    for (double& score : entries(filled)) score = std::isnan(score) ? *fill++ : score;
    return standardised(filled).normalized();
  }

  /// Values with mean 0 and variance 1, or all 0 if they are equal. NaN stays.
  static Vector<double> standardised(Vector<double> values) {
    const auto mean_of = [](const Eigen::ArrayXd& cells) {
      return cells.isNaN().select(0, cells).sum() / static_cast<double>((!cells.isNaN()).count());
    };
    values.array() -= mean_of(values.array());
    const double variance = mean_of(values.array().square());
    return values * (variance > 1e-20 ? 1 / std::sqrt(variance) : 0);
  }
};

/// The rows that were observed, as ranks.
using JointRecord = std::vector<RankedColumn>;

inline void check_column(const RankedColumn& column, Index rows) {
  require(column.rows() == rows, "each variable must have a place for each row (", rows, "), got ",
          column.rows());
  const Index observed = rows - column.gaps();
  std::vector<Index> ties(column.places.size() + 1);
  for (const std::int32_t place : column.places) {
    require(place >= 0 && place <= observed, "a place must be between 0 and ", observed, ", got ",
            place);
    ++at(ties, place);
  }
  require(observed > 0 && ties[1] < observed, "a variable must have two different places");
  for (Index place = 1; place <= observed; place += at(ties, place)) {
    require(at(ties, place) > 0, "the places must be ranks, but place ", place, " is missing");
    for (Index tied = 1; tied < at(ties, place); ++tied) {
      require(at(ties, place + tied) == 0, "the places must be ranks, but a tie covers place ",
              place + tied);
    }
  }
  require(size_of(column.fills) == rows - observed, "there must be a fill for each gap (",
          rows - observed, "), got ", column.fills.size());
  for (const double fill : column.fills) {
    require(std::abs(fill) < 1e6, "a fill must be a normal score, got ", fill);
  }
}

/// The scores of some variables, a column each.
inline Matrix<double> scores_of(const JointRecord& record, const std::vector<Index>& variables) {
  Matrix<double> scores(record.front().rows(), size_of(variables));
  for (Index j = 0; j < scores.cols(); ++j) scores.col(j) = at(record, at(variables, j)).scores();
  return scores;
}

/// Deals runs of neighbouring rows into batches. Resampling takes whole batches, so that a storm
/// which fills several rows counts as one piece of evidence.
class Batches {
 public:
  explicit Batches(Index rows)
      : run_(static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(rows)) / 2))),
        count_(std::min<Index>(64, ceil_div(rows, run_))) {}

  Index run() const { return run_; }
  Index count() const { return count_; }
  Index of(Index row) const { return row / run_ % count_; }

  /// A weight for each batch, with mean 1: the Bayesian bootstrap (Rubin, 1981).
  Vector<double> weights(Random& random) const {
    Vector<double> drawn(count_);
    for (double& weight : entries(drawn)) weight = random.exponential();
    return drawn / drawn.mean();
  }

 private:
  Index run_;
  Index count_;
};

}  // namespace maxpca::detail
