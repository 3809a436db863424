#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/law/severity/integrals/severity_profile.hpp>
#include <maxpca/law/severity/integrals/tilted_box.hpp>

namespace maxpca::detail {

/// Maps the unit cube to the rows of one group that lie in some boxes. The first coordinate chooses
/// a box and a severity, and each further one a variable's normal.
class Strata {
 public:
  using Cell = SeverityProfile::Cell;

  /// A row, and the weight that makes it a draw of the law. The mean weight is the boxes' chance.
  struct Row {
    double weight;
    double severity;
    Vector<double> normals;
  };

  Strata() = default;

  Strata(std::vector<TiltedBox> boxes, const std::vector<Cell>& cells, Workers& workers)
      : boxes_(std::move(boxes)) {
    for (Index b = 0; b < size_of(boxes_); ++b) {
      for (const Cell& cell : cells) strata_.push_back({b, {cell.low, cell.high}, {}, 0, 0});
    }
    workers.for_each(size_of(strata_), [&](Index s) {
      Stratum& stratum = at(strata_, s);
      const TiltedBox& box = at(boxes_, stratum.box);
      const TiltedBox::Approximation approximation =
          box.approximation(stratum.severities.quantile(0.5));
      stratum.tilt = box.tilt(approximation);
      stratum.width = approximation.chance;
    });
    Vector<double> totals = Vector<double>::Zero(size_of(cells));
    for (Index s = 0; s < size_of(strata_); ++s) totals(s % size_of(cells)) += at(strata_, s).width;
    // Every box keeps a small share, since its rough chance may be far too low.
    constexpr double kept = 0.02;
    const double even = 1 / static_cast<double>(boxes_.size());
    double end = 0;
    for (Index s = 0; s < size_of(strata_); ++s) {
      Stratum& stratum = at(strata_, s);
      const Index c = s % size_of(cells);
      const double share =
          totals(c) > 0 ? (1 - kept) * stratum.width / totals(c) + kept * even : even;
      stratum.width = share * at(cells, c).weight();
      stratum.end = end += stratum.width;
    }
  }

  bool empty() const { return strata_.empty(); }

  /// The weight of a point's row. The point is overwritten.
  double weight(double* point) const {
    const auto [stratum, severity] = chosen(point[0]);
    return stratum->severities.mass() * strata_.back().end / stratum->width *
           at(boxes_, stratum->box).weight(severity, stratum->tilt, point + 1);
  }

  /// The row itself, where the boxes bound every variable. One of weight 0 has no normals.
  Row row(double* point) const {
    const auto [stratum, severity] = chosen(point[0]);
    const double found = weight(point);
    return {found, severity,
            found > 0 ? at(boxes_, stratum->box).normals(point + 1) : Vector<double>()};
  }

 private:
  /// A box within a range of severities. It has a part of the first coordinate's axis to itself.
  struct Stratum {
    Index box;
    CutNormal severities;
    Vector<double> tilt;
    double width;
    double end;
  };

  std::pair<const Stratum*, double> chosen(double coordinate) const {
    const double place = coordinate * strata_.back().end;
    const Stratum& stratum = *std::partition_point(strata_.begin(), strata_.end() - 1,
                                                   [&](const Stratum& s) { return s.end < place; });
    const double within = std::clamp(1 - (stratum.end - place) / stratum.width, 1e-9, 1 - 1e-9);
    return {&stratum, stratum.severities.quantile(within)};
  }

  std::vector<TiltedBox> boxes_;
  std::vector<Stratum> strata_;
};

}  // namespace maxpca::detail
