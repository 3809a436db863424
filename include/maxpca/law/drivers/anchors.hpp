#pragma once

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/law/detail/group_drivers.hpp>
#include <maxpca/law/detail/record.hpp>

namespace maxpca::detail {

/// The most variables of a group that drivers are fitted to.
inline constexpr Index most_anchors = 48;

/// The variables of a group that drivers are fitted to. From a large group it takes one from each
/// of 32 runs of columns, and for half of those a neighbour, so that close pairs are among them.
inline std::vector<Index> choose_anchors(const JointRecord& record, const std::vector<Index>& group,
                                         Random random, Workers& workers) {
  constexpr Index paired = most_anchors / 3;
  constexpr Index spread = most_anchors - paired;
  constexpr Index most_searched = 2048;
  const Index size = size_of(group);
  if (size <= most_anchors) return group;
  std::set<Index> chosen;
  std::vector<Index> firsts;
  for (Index run = 0; run < spread; ++run) {
    const Index first = run * size / spread;
    const Index k = at(group, first + random.below((run + 1) * size / spread - first));
    chosen.insert(k);
    if (run % 2 == 0) firsts.push_back(k);
  }
  const std::vector<Index> searched = random_subset(size, std::min(size, most_searched), random);
  const Matrix<double> scores = scores_of(record, firsts);
  Matrix<double> closeness(size_of(searched), paired);
  workers.for_each(size_of(searched), [&](Index j) {
    closeness.row(j) = transposed_times(scores, scores_of(at(record, at(group, at(searched, j)))));
  });
  for (Index a = 0; a < paired; ++a) {
    for (const Index j : largest_first(closeness.col(a))) {
      if (chosen.insert(at(group, at(searched, j))).second) break;
    }
  }
  return {chosen.begin(), chosen.end()};
}

/// What the record says of a group's anchors, from which its fits reach any of its variables.
class GroupAnchors {
 public:
  /// `has_others` says whether the group has variables that are no anchors.
  GroupAnchors(const JointRecord& record, const GroupDrivers& drivers, bool has_others)
      : record_(record), anchors_(drivers.anchors) {
    if (drivers.fits.empty()) return;
    Matrix<double> scores = scores_of(record, anchors_);
    patterns_ = product(scores, drivers.patterns);
    if (!has_others) return;
    among_ = column_products(scores, scores);
    scores_ = std::move(scores);
  }

  /// Which anchors some variables follow, a column of weights each that add up to 1. An anchor
  /// follows itself, and any other its regression on them, with no negative slope.
  Matrix<double> followed(const std::vector<Index>& variables,
                          Workers& workers = Workers::alone()) const {
    Matrix<double> weights = Matrix<double>::Zero(size_of(anchors_), size_of(variables));
    workers.for_each(weights.cols(), [&](Index j) {
      const Index k = at(variables, j);
      const auto found = std::lower_bound(anchors_.begin(), anchors_.end(), k);
      if (found != anchors_.end() && *found == k) {
        weights(found - anchors_.begin(), j) = 1;
      } else {
        weights.col(j) = slopes(among_, transposed_times(scores_, scores_of(at(record_, k))));
      }
    });
    return weights;
  }

  /// The leading patterns, with a row for each of the record's. A group without fits has none.
  const Matrix<double>& patterns() const { return patterns_; }

  /// Scales the leading patterns in some scores, and gives each column the length 1 again.
  void scale_patterns(const Vector<double>& gains, Matrix<double>& scores) const {
    for (Index j = 0; j < scores.cols(); ++j) {
      Vector<double> parts = transposed_times(patterns_, scores.col(j));
      for (Index k = 0; k < parts.size(); ++k) parts(k) *= gains(k) - 1;
      scores.col(j) += times(patterns_, parts);
      scores.col(j).normalize();
    }
  }

  /// The products of some scores once their patterns are scaled, from their `products` before. The
  /// columns keep the lengths that this gives them.
  Matrix<double> scaled_products(const Vector<double>& gains, const Matrix<double>& scores,
                                 Matrix<double> products) const {
    const Matrix<double> parts = column_products(patterns_, scores);
    Matrix<double> added = parts;
    for (Index k = 0; k < added.rows(); ++k) added.row(k) *= gains(k) - 1;
    products += column_products(parts, added);
    products += column_products(added, parts);
    products += column_products(added, product(column_products(patterns_, patterns_), added));
    return products;
  }

 private:
  /// By coordinate descent, from the closest anchor. Small slopes are mostly noise, and would give
  /// the variable a part in drivers that never reach it.
  static Vector<double> slopes(const Matrix<double>& among, Vector<double> left) {
    constexpr int sweeps = 12;
    constexpr double noise = 0.2;  // Of the largest slope.
    const std::vector<Index> order = largest_first(left);
    Vector<double> found = Vector<double>::Zero(left.size());
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (const Index a : order) {
        const double step = std::max(left(a), -found(a));
        found(a) += step;
        if (step != 0) left -= step * among.col(a);
      }
    }
    if (!(found.maxCoeff() > 0)) found(order.front()) = 1;
    const double least = noise * found.maxCoeff();
    for (double& slope : entries(found)) slope = slope < least ? 0 : slope;
    return found / found.sum();
  }

  const JointRecord& record_;
  const std::vector<Index>& anchors_;
  Matrix<double> patterns_;  // A row for each of the record's.
  Matrix<double> scores_;
  Matrix<double> among_;
};

}  // namespace maxpca::detail
