#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/risk/detail/even_points.hpp>
#include <maxpca/risk/detail/severity_profile.hpp>
#include <maxpca/risk/detail/tilted_box.hpp>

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

  Estimate precise(Index needed, double precision, std::uint64_t seed, Workers& workers) {
    std::vector<TiltedBox> boxes;
    for (const Box& box : tree_.boxes(needed)) boxes.emplace_back(box, severity_, correlation_);
    const std::vector<Stratum> strata = stratified(boxes, cells(needed));
    if (strata.empty()) return {};
    const auto weight = [&](double* point) {
      const double place = point[0] * strata.back().end;
      const Stratum& stratum = *std::partition_point(
          strata.begin(), strata.end() - 1, [&](const Stratum& s) { return s.end < place; });
      const double within = std::clamp(1 - (stratum.end - place) / stratum.width, 1e-9, 1 - 1e-9);
      return stratum.severities.mass() * strata.back().end / stratum.width *
             stratum.box->weight(stratum.severities.quantile(within), stratum.tilt, point + 1);
    };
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

  /// A box within a range of severities. It has a part of the first coordinate's axis to itself.
  struct Stratum {
    const TiltedBox* box;
    CutNormal severities;
    Vector<double> tilt;
    double width;
    double end;
  };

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

  static std::vector<Stratum> stratified(const std::vector<TiltedBox>& boxes,
                                         const std::vector<Cell>& cells) {
    std::vector<Stratum> strata;
    Vector<double> totals = Vector<double>::Zero(size_of(cells));
    for (const TiltedBox& box : boxes) {
      for (Index c = 0; c < size_of(cells); ++c) {
        const CutNormal severities(at(cells, c).low, at(cells, c).high);
        const TiltedBox::Pull pull = box.pull(severities.quantile(0.5));
        strata.push_back({&box, severities, box.tilt(pull), pull.chance, 0});
        totals(c) += pull.chance;
      }
    }
    // Every box keeps a small share, since its rough chance may be far too low.
    const double even = 1 / static_cast<double>(boxes.size());
    double end = 0;
    for (Index s = 0; s < size_of(strata); ++s) {
      Stratum& stratum = at(strata, s);
      const Index c = s % size_of(cells);
      const double share = totals(c) > 0 ? 0.98 * stratum.width / totals(c) + 0.02 * even : even;
      stratum.width = share * at(cells, c).weight();
      stratum.end = end += stratum.width;
    }
    return strata;
  }

  Severity severity_;
  Matrix<double> correlation_;
  BoxTree tree_;
};

}  // namespace maxpca::detail
