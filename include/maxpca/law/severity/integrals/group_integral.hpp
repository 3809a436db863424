#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/law/detail/even_points.hpp>
#include <maxpca/law/severity/integrals/strata.hpp>

namespace maxpca::detail {

/// The chance that one group meets its constraints, with a number of its counted levels passed.
class GroupIntegral {
 public:
  /// Among more variables, a range of severities takes longer than a thousand points, and each
  /// point takes long too. So there are fewer of both.
  static constexpr Index wide = 100;
  static constexpr double wide_precision = 0.0085;

  /// `correlation` is that of the normal scores.
  GroupIntegral(const std::vector<Constraint>& constraints, const Dependence& dependence,
                const Matrix<double>& correlation)
      : severity_(dependence),
        correlation_(VarianceShares(dependence).correlation(correlation)),
        tree_(constraints, severity_, correlation_) {}

  /// Quick, and off by about the same factor for similar laws and levels.
  double rough(Index needed) {
    if (!severity_.matters()) return tree_.approximate(needed, 0);
    return profile(needed, rough_neglect, rough_splits).integral();
  }

  /// The event's boxes, divided by the severity.
  Strata strata(Index needed, Workers& workers) {
    std::vector<TiltedBox> boxes;
    for (const Box& box : tree_.boxes(needed)) boxes.emplace_back(box, severity_, correlation_);
    return {std::move(boxes), cells(needed), workers};
  }

  Estimate precise(Index needed, double precision, std::uint64_t seed, Workers& workers) {
    const Strata parts = strata(needed, workers);
    if (parts.empty()) return {};
    const auto weight = [&](double* point) { return parts.weight(point); };
    const Index size = correlation_.rows();
    return mean_over_cube(size + 1, weight,
                          is_wide() ? std::max(precision, wide_precision) : precision,
                          most_work / (is_wide() ? 2 * size : size + 8), seed, workers);
  }

  /// Where the rows that meet the constraints lie: their likeliest severity, and the shift of each
  /// variable there.
  std::pair<double, Vector<double>> centre() {
    const std::vector<Box> boxes = tree_.boxes(0);
    const std::vector<Cell> ranges = cells(0);
    Vector<double> tilts = Vector<double>::Zero(correlation_.rows());
    if (boxes.empty() || ranges.empty()) return {0, tilts};
    const auto density = [](const Cell& cell) { return cell.integral() / (cell.high - cell.low); };
    const Cell& peak =
        *std::max_element(ranges.begin(), ranges.end(),
                          [&](const Cell& a, const Cell& b) { return density(a) < density(b); });
    const double severity = severity_.matters() ? (peak.low + peak.high) / 2 : 0;
    const TiltedBox box(boxes.front(), severity_, correlation_);
    const TiltedBox::Approximation approximation = box.approximation(severity);
    for (Index j = 0; j < box.size(); ++j) tilts(box.place(j)) = approximation.tilts(j);
    return {severity, tilts};
  }

 private:
  using Cell = SeverityProfile::Cell;

  /// The share of an event that a profile may leave out, and how often it halves a cell. Each share
  /// is far below the error of its integral.
  static constexpr double rough_neglect = 3e-3;
  static constexpr int rough_splits = 5;
  static constexpr double precise_neglect = 1e-5;
  static constexpr int precise_splits = 24;
  static constexpr double wide_neglect = 3e-4;
  static constexpr int wide_splits = 5;
  /// A cell with less of the event gets no points.
  static constexpr double least_share = 1e-6;
  /// It bounds the wait: the coordinates of all points, where a point costs as much as 8 more.
  static constexpr Index most_work = 1 << 23;

  bool is_wide() const { return correlation_.rows() > wide; }

  SeverityProfile profile(Index needed, double neglected, int splits) {
    return {[&](double v) { return tree_.approximate(needed, v); }, neglected, splits};
  }

  /// The ranges of the severity that add to the event.
  std::vector<Cell> cells(Index needed) {
    if (!severity_.matters()) {
      if (tree_.approximate(needed, 0) == 0) return {};
      return {{-score_reach, score_reach, 1, 1}};
    }
    const SeverityProfile found = is_wide() ? profile(needed, wide_neglect, wide_splits)
                                            : profile(needed, precise_neglect, precise_splits);
    const double least = (is_wide() ? wide_neglect : least_share) * found.integral();
    std::vector<Cell> kept;
    for (const Cell& cell : found.cells()) {
      if (cell.weight() > least) kept.push_back(cell);
    }
    return kept;
  }

  Severity severity_;
  Matrix<double> correlation_;
  BoxTree tree_;
};

}  // namespace maxpca::detail
