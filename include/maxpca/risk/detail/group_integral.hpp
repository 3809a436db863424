#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/risk/detail/even_points.hpp>
#include <maxpca/risk/detail/strata.hpp>

namespace maxpca::detail {

/// The chance that one group meets its demands, with a number of its counted levels passed.
class GroupIntegral {
 public:
  /// `correlation` is that of the normal scores.
  GroupIntegral(const std::vector<Demand>& demands, const Dependence& dependence,
                const Matrix<double>& correlation)
      : severity_(dependence),
        correlation_(Blend(dependence).correlation(correlation)),
        tree_(demands, severity_, correlation_) {}

  /// Quick, and off by about the same factor for similar laws and levels.
  double rough(Index needed) {
    if (!severity_.matters()) return tree_.approximate(needed, 0);
    return profile(needed, 3e-3, 5).integral();
  }

  /// The event's boxes, divided by the severity.
  Strata strata(Index needed) {
    std::vector<TiltedBox> boxes;
    for (const Box& box : tree_.boxes(needed)) boxes.emplace_back(box, severity_, correlation_);
    return {std::move(boxes), cells(needed)};
  }

  Estimate precise(Index needed, double precision, std::uint64_t seed, Workers& workers) {
    const Strata parts = strata(needed);
    if (parts.empty()) return {};
    const auto weight = [&](double* point) { return parts.weight(point); };
    const Index size = correlation_.rows();
    return mean_over_cube(size + 1, weight, precision, (1 << 23) / (size + 8), seed, workers);
  }

  /// Where the rows that meet the demands lie: their likeliest severity, and the pull on each
  /// variable there.
  std::pair<double, Vector<double>> centre() {
    const std::vector<Box> boxes = tree_.boxes(0);
    const std::vector<Cell> ranges = cells(0);
    Vector<double> forces = Vector<double>::Zero(correlation_.rows());
    if (boxes.empty() || ranges.empty()) return {0, forces};
    const auto density = [](const Cell& cell) { return cell.integral() / (cell.high - cell.low); };
    const Cell& peak =
        *std::max_element(ranges.begin(), ranges.end(),
                          [&](const Cell& a, const Cell& b) { return density(a) < density(b); });
    const double severity = severity_.matters() ? (peak.low + peak.high) / 2 : 0;
    const TiltedBox box(boxes.front(), severity_, correlation_);
    const TiltedBox::Pull pull = box.pull(severity);
    for (Index j = 0; j < box.size(); ++j) forces(box.place(j)) = pull.forces(j);
    return {severity, forces};
  }

 private:
  using Cell = SeverityProfile::Cell;

  SeverityProfile profile(Index needed, double neglected, int splits) {
    return {[&](double v) { return tree_.approximate(needed, v); }, neglected, splits};
  }

  /// The ranges of the severity that add to the event.
  std::vector<Cell> cells(Index needed) {
    if (!severity_.matters()) {
      if (tree_.approximate(needed, 0) == 0) return {};
      return {{-severity_reach, severity_reach, 1, 1}};
    }
    const SeverityProfile found = profile(needed, 1e-5, 24);
    const double least = 1e-6 * found.integral();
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
