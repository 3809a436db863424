#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/law/severity/law.hpp>
#include <maxpca/law/severity/samplers/loadings.hpp>
#include <maxpca/law/severity/score_map.hpp>

namespace maxpca::detail {

/// A standard normal number that is right to five digits.
inline double draw_quick_normal(Random& random) { return quick_normal_level(random.uniform()); }

/// Draws the independent normals of a row place by place, given the normal of one variable. Each is
/// drawn given what the later ones must still add to that.
class NormalsGivenOne {
 public:
  NormalsGivenOne(const Loadings& loadings, Index place, double normal, double variance)
      : loadings_(loadings), place_(place), missing_(normal), variance_(variance) {}

  /// The places must come in order, up to the variable's own.
  void draw(Index j, float* shared, float* own, Random& random) {
    if (j < loadings_.depth()) {
      const double weight = loadings_.weight(j, place_);
      const double share = weight / std::max(variance_, 1e-12);
      const double drawn = share * missing_ +
                           std::sqrt(std::max(0.0, 1 - share * weight)) * draw_quick_normal(random);
      shared[j] = static_cast<float>(drawn);
      missing_ -= weight * drawn;
      variance_ -= weight * weight;
    }
    if (loadings_.own() > 0) {
      own[j] =
          static_cast<float>(j < place_ ? draw_quick_normal(random) : missing_ / loadings_.own());
    }
  }

 private:
  const Loadings& loadings_;
  Index place_;
  double missing_;
  double variance_;
};

/// The independent standard normals behind one row. The variables lie group by group.
struct RowFactors {
  Vector<float> shared;
  Vector<float> own;
  Vector<double> severities;  ///< One for each group.
};

/// A law written in independent factors, from which rows of all its variables are drawn.
class FactorForm {
 public:
  struct Group {
    Index first;  ///< Its variables have the places from here on.
    std::vector<Index> variables;
    Dependence dependence;
    Severity severity;
    ScoreMap map;
    Loadings loadings;
  };

  /// Each group's variables are shuffled, so that its first few lie all over it.
  explicit FactorForm(const SeverityLaw& law) : size_(law.variables()) {
    Index first = 0;
    for (const LawGroup& group : law.groups()) {
      const Index size = size_of(group.variables);
      Random random(0, Stream::catalogue, -1);
      std::vector<Index> variables = random_subset(size, size, random);
      for (Index& k : variables) k = at(group.variables, k);
      const Dependence dependence = size > 1 ? group.dependence : Dependence();
      groups_.push_back({first, variables, dependence, Severity(dependence), ScoreMap(dependence),
                         Loadings(scores_of(law.record(), variables), dependence)});
      first += size;
    }
  }

  const std::vector<Group>& groups() const { return groups_; }

  RowFactors blank() const {
    return {Vector<float>::Zero(size_), Vector<float>::Zero(size_),
            Vector<double>::Zero(size_of(groups_))};
  }

  /// Draws the places of a group from `from` up to `end` freely.
  static void draw_places(const Group& group, Index from, Index end, RowFactors& row,
                          Random& random) {
    for (Index j = from; j < std::min(end, group.loadings.depth()); ++j) {
      row.shared(group.first + j) = static_cast<float>(draw_quick_normal(random));
    }
    for (Index j = from; j < end && group.loadings.own() > 0; ++j) {
      row.own(group.first + j) = static_cast<float>(draw_quick_normal(random));
    }
  }

  void draw_severity(Index g, RowFactors& row, Random& random) const {
    row.severities(g) = at(groups_, g).severity.matters() ? draw_normal(random) : 0;
  }

  void draw_group(Index g, RowFactors& row, Random& random) const {
    draw_severity(g, row, random);
    draw_places(at(groups_, g), 0, at(groups_, g).loadings.size(), row, random);
  }

  /// A group's correlated normals, a column for each row.
  Matrix<double> normals(Index g, const std::vector<RowFactors>& rows) const {
    const Group& group = at(groups_, g);
    Matrix<float> shared(group.loadings.depth(), size_of(rows));
    Matrix<float> own(group.loadings.size(), size_of(rows));
    for (Index i = 0; i < size_of(rows); ++i) {
      shared.col(i) = at(rows, i).shared.segment(group.first, shared.rows());
      own.col(i) = at(rows, i).own.segment(group.first, own.rows());
    }
    return group.loadings.normals(shared, own).cast<double>();
  }

  /// Turns those normals into the group's columns of `scores`, which has a row for each row.
  void score(Index g, const std::vector<RowFactors>& rows, Matrix<double> normals,
             Matrix<double>& scores) const {
    const Group& group = at(groups_, g);
    for (Index i = 0; i < size_of(rows); ++i) {
      group.map.apply(at(rows, i).severities(g), {&normals(0, i), normals.rows()});
    }
    for (Index j = 0; j < normals.rows(); ++j) {
      scores.col(at(group.variables, j)) = normals.row(j).transpose();
    }
  }

 private:
  Index size_;
  std::vector<Group> groups_;
};

}  // namespace maxpca::detail
