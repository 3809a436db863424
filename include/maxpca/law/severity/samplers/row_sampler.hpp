#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/batch_products.hpp>
#include <maxpca/law/severity/samplers/mixture.hpp>
#include <maxpca/law/severity/score_map.hpp>

namespace maxpca::detail {

/// The standard normals behind some rows, a column each. They serve any replicate.
struct RowNoise {
  std::vector<Matrix<double>> pattern;     ///< For each group, what its root makes correlated,
  std::vector<Matrix<double>> correlated;  ///< and what the record's own root makes of that.
  Matrix<double> own;
  Matrix<double> common;  ///< This and the next have a row for each group.
  Matrix<double> severity;
  double offset;  ///< Where the shifts' shares begin, between two rows.
};

/// The correlations of some variables' scores, as a root for each group: at most as large as its
/// record.
class PatternRoots {
 public:
  explicit PatternRoots(const RestrictedLaw& restricted) : restricted_(restricted) {
    for (const RestrictedLaw::Group& group : restricted.groups()) {
      const Matrix<double> scores = restricted.scores(group);
      const bool is_wide = group.size > scores.rows();
      roots_.push_back(is_wide ? Matrix<double>(scores.transpose())
                               : root_of(column_products(scores, scores)));
      const bool varies = !is_wide && group.size > 1 && group.size <= BatchProducts::widest;
      products_.push_back(
          varies ? BatchProducts(scores, restricted.law().record(), restricted.variables(group))
                 : BatchProducts());
    }
  }

  const RestrictedLaw& restricted() const { return restricted_; }

  /// A group's root in a resampled record. Without weights, or if the group is too wide for them,
  /// it is that of the record itself, and `spare` is not used.
  const Matrix<double>& root(Index group, const CopulaReplicate& replicate,
                             Matrix<double>& spare) const {
    if (replicate.batch_weights.size() == 0 || at(products_, group).empty())
      return at(roots_, group);
    return spare = root_of(at(products_, group).correlation(replicate));
  }

  RowNoise noise(Index rows, Random random) const {
    const auto normals = [&](Index count) {
      Matrix<double> drawn(count, rows);
      for (double& z : entries(drawn)) z = draw_normal(random);
      return drawn;
    };
    const Index groups = size_of(roots_);
    RowNoise drawn{
        {}, {}, normals(restricted_.size()), normals(groups), normals(groups), random.uniform()};
    for (const Matrix<double>& root : roots_) {
      drawn.pattern.push_back(normals(root.cols()));
      drawn.correlated.emplace_back(product(root, drawn.pattern.back()));
    }
    return drawn;
  }

 private:
  static Matrix<double> root_of(const Matrix<double>& correlation) {
    return cholesky(VarianceShares(Dependence()).correlation(correlation));
  }

  const RestrictedLaw& restricted_;
  std::vector<Matrix<double>> roots_;
  std::vector<BatchProducts> products_;
};

/// A shift that all rows share, toward the conditions of an event.
struct BaseShift {
  Vector<double> tilts;       ///< The normals move by their correlation times these.
  Vector<double> severities;  ///< One for each group.
};

/// Weighted rows, with the latent numbers behind them.
struct WeightedRows : WeightedScores {
  Matrix<double> normals;  ///< These and the severities are as the shifts drew them.
  Matrix<double> severities;
};

/// Draws rows of one replicate from a mixture of shifts.
class RowSampler {
 public:
  RowSampler(const PatternRoots& roots, const CopulaReplicate& replicate,
             const Vector<double>& direction, const BaseShift& base)
      : groups_(roots.restricted().groups()),
        direction_(direction),
        base_(base),
        resampled_(groups_.size()) {
    for (const RestrictedLaw::Group& group : groups_) {
      const Index g = size_of(roots_);
      roots_.push_back(&roots.root(g, replicate, at(resampled_, g)));
      const Dependence dependence = roots.restricted().dependence(group, replicate);
      shares_.emplace_back(dependence);
      maps_.emplace_back(dependence);
    }
    rise_ = correlated(direction);
    base_mean_ = correlated(base.tilts);
    deviations_ = group_sums(rise_.cwiseProduct(direction)).cwiseMax(1e-300).cwiseSqrt();
  }

  // The roots may lie in this object.
  RowSampler(const RowSampler&) = delete;
  RowSampler& operator=(const RowSampler&) = delete;
  ~RowSampler() = default;

  WeightedRows draw(const Mixture& mixture, const RowNoise& noise) const {
    WeightedRows rows{{{}, Vector<double>(noise.own.cols())}, noise.own, noise.severity};
    for (Index g = 0; g < size_of(groups_); ++g) {
      const VarianceShares& shares = at(shares_, g);
      auto normals = rows.normals.middleRows(at(groups_, g).first, at(groups_, g).size);
      const Matrix<double> pattern = at(resampled_, g).size() > 0
                                         ? product(at(resampled_, g), at(noise.pattern, g))
                                         : at(noise.correlated, g);
      normals = std::sqrt(shares.own) * normals + std::sqrt(shares.pattern) * pattern;
      normals.rowwise() += std::sqrt(shares.common) * noise.common.row(g);
    }
    const auto count = static_cast<double>(rows.weights.size());
    double covered = noise.offset;
    Index first = 0;
    for (const MeanShift& shift : mixture.shifts()) {
      const auto end = static_cast<Index>(std::min(count, covered += shift.share * count));
      if (end > first) follow(shift, first, end - first, rows);
      first = end;
    }
    rows.scores = rows.normals.colwise() + base_mean_;
    const double base_square = base_.tilts.dot(base_mean_) + base_.severities.squaredNorm();
    Matrix<double> fits;
    for (Index i = 0; i < rows.weights.size(); ++i) {
      explain(mixture, rows, i, fits);
      const double based = base_.tilts.dot(rows.normals.col(i)) +
                           base_.severities.dot(rows.severities.col(i)) + base_square / 2;
      rows.weights(i) = std::exp(-based) / fits.col(0).sum();
      for (Index g = 0; g < size_of(groups_); ++g) {
        at(maps_, g).apply(rows.severities(g, i) + base_.severities(g),
                           {&rows.scores(at(groups_, g).first, i), at(groups_, g).size});
      }
    }
    return rows;
  }

  /// For each shift: its share times how much likelier it makes a row, and how far the row lies
  /// along it and in its severity.
  void explain(const Mixture& mixture, const WeightedRows& rows, Index i,
               Matrix<double>& fits) const {
    fits.resize(size_of(mixture.shifts()), 3);
    const auto normals = rows.normals.col(i);
    for (Index r = 0; r < fits.rows(); ++r) {
      const MeanShift& shift = at(mixture.shifts(), r);
      const RestrictedLaw::Group& group = at(groups_, shift.group);
      double along = 0;
      double severity = rows.severities(shift.group, i);
      if (shift.kind == MeanShift::Kind::variable) {
        along = direction_(shift.place) > 0 ? normals(shift.place) : -normals(shift.place);
      } else if (shift.kind == MeanShift::Kind::group) {
        along = direction_.segment(group.first, group.size)
                    .dot(normals.segment(group.first, group.size)) /
                deviations_(shift.group);
      } else if (shift.kind == MeanShift::Kind::everything) {
        along = direction_.dot(normals) / deviations_.norm();
        severity = rows.severities.col(i).sum() / std::sqrt(groups_.size());
      }
      fits(r, 0) = shift.share * std::exp(shift.along * (along - shift.along / 2) +
                                          shift.severity * (severity - shift.severity / 2));
      fits(r, 1) = along;
      fits(r, 2) = severity;
    }
  }

 private:
  /// A group's correlations given the severity, times a vector.
  Vector<double> correlated(Index g, const Vector<double>& part) const {
    const VarianceShares& shares = at(shares_, g);
    const Matrix<double>& root = *at(roots_, g);
    const Vector<double> pattern = times(root, transposed_times(root, part));
    return (shares.pattern * pattern + shares.own * part).array() + shares.common * part.sum();
  }

  Vector<double> correlated(const Vector<double>& whole) const {
    Vector<double> result(whole.size());
    for (Index g = 0; g < size_of(groups_); ++g) {
      const RestrictedLaw::Group& group = at(groups_, g);
      result.segment(group.first, group.size) =
          correlated(g, whole.segment(group.first, group.size));
    }
    return result;
  }

  Vector<double> group_sums(const Vector<double>& whole) const {
    Vector<double> sums(size_of(groups_));
    for (Index g = 0; g < sums.size(); ++g) {
      sums(g) = whole.segment(at(groups_, g).first, at(groups_, g).size).sum();
    }
    return sums;
  }

  /// Moves some of the rows by a shift.
  void follow(const MeanShift& shift, Index first, Index count, WeightedRows& rows) const {
    if (shift.kind == MeanShift::Kind::none) return;
    if (shift.kind == MeanShift::Kind::everything) {
      rows.normals.middleCols(first, count).colwise() += shift.along / deviations_.norm() * rise_;
      rows.severities.middleCols(first, count).array() +=
          shift.severity / std::sqrt(groups_.size());
      return;
    }
    const RestrictedLaw::Group& group = at(groups_, shift.group);
    Vector<double> step = rise_.segment(group.first, group.size) / deviations_(shift.group);
    if (shift.kind == MeanShift::Kind::variable) {
      step = correlated(shift.group, Vector<double>::Unit(group.size, shift.place - group.first));
      if (direction_(shift.place) < 0) step = -step;
    }
    rows.normals.block(group.first, first, group.size, count).colwise() += shift.along * step;
    rows.severities.block(shift.group, first, 1, count).array() += shift.severity;
  }

  const std::vector<RestrictedLaw::Group>& groups_;
  const Vector<double>& direction_;
  const BaseShift& base_;
  std::vector<Matrix<double>> resampled_;  // A group's root, where it is not the record's own.
  std::vector<const Matrix<double>*> roots_;
  std::vector<VarianceShares> shares_;
  std::vector<ScoreMap> maps_;
  Vector<double> rise_;  // How the normals move with the direction.
  Vector<double> base_mean_;
  Vector<double> deviations_;  // Of each group's sum along the direction.
};

}  // namespace maxpca::detail
