#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/law.hpp>
#include <maxpca/law/severity/samplers/factor_form.hpp>
#include <maxpca/law/severity/samplers/loadings.hpp>

namespace maxpca::detail {

/// What was drawn of one group in one row.
struct GroupRow {
  Index form = 0;
  std::vector<double> drivers;
  std::vector<float> shared;  ///< These two are the independent normals behind the correlated ones.
  std::vector<float> own;
  std::vector<double> severities;
  std::vector<std::int8_t> causes;  ///< The rows of the shares that gave the severities.

  void set(Index place, Form::Cause cause) {
    at(severities, place) = cause.severity;
    at(causes, place) = static_cast<std::int8_t>(cause.driver);
  }
};

/// A whole group, from which rows are drawn variable by variable, so that they can be given up
/// early. Its variables are shuffled, so that the first few lie all over it.
class WholeGroup {
 public:
  WholeGroup(const DriverLaw& law, Index number)
      : law_(law.among(shuffled(law.variables(number)))), choose_(law_.weights()) {
    for (const Form& form : law_.forms()) {
      loadings_.emplace_back(law_.scores(size_of(loadings_)), form.field());
    }
  }

  const GroupLaw& law() const { return law_; }
  Index size() const { return law_.size(); }
  const Form& form(const GroupRow& row) const { return at(law_.forms(), row.form); }
  const Loadings& loadings(Index form) const { return at(loadings_, form); }

  GroupRow blank() const {
    const auto count = static_cast<std::size_t>(size());
    return {0,
            std::vector<double>(most_drivers),
            std::vector<float>(count),
            std::vector<float>(count),
            std::vector<double>(count),
            std::vector<std::int8_t>(count)};
  }

  void draw_form(GroupRow& row, Random& random) const { row.form = choose_(random); }

  void draw_drivers(GroupRow& row, Random& random) const {
    for (Index l = 0; l < form(row).drivers(); ++l)
      at(row.drivers, l) = -std::log(random.exponential());
  }

  void draw_severity(Index j, GroupRow& row, Random& random) const {
    const double own = form(row).has_local(j) ? -std::log(random.exponential()) : -HUGE_VAL;
    row.set(j, form(row).cause(j, row.drivers.data(), own));
  }

  /// Draws the places from `from` up to `end` freely, given the drivers.
  void draw_places(Index from, Index end, GroupRow& row, Random& random) const {
    const Loadings& own = loadings(row.form);
    for (Index j = from; j < end; ++j) {
      if (j < own.depth()) at(row.shared, j) = static_cast<float>(draw_quick_normal(random));
      if (own.own() > 0) at(row.own, j) = static_cast<float>(draw_quick_normal(random));
      draw_severity(j, row, random);
    }
  }

  void draw_freely(GroupRow& row, Random& random) const {
    draw_form(row, random);
    draw_drivers(row, random);
    draw_places(0, size(), row, random);
  }

  /// The correlated normals of some rows, a column each.
  Matrix<double> normals(const std::vector<GroupRow>& rows) const {
    Matrix<double> found(size(), size_of(rows));
    for (Index f = 0; f < size_of(loadings_); ++f) {
      std::vector<Index> chosen;
      for (Index i = 0; i < size_of(rows); ++i) {
        if (at(rows, i).form == f) chosen.push_back(i);
      }
      if (chosen.empty()) continue;
      Matrix<float> shared(loadings(f).depth(), size_of(chosen));
      Matrix<float> own(size(), size_of(chosen));
      for (Index i = 0; i < size_of(chosen); ++i) {
        std::copy_n(at(rows, at(chosen, i)).shared.data(), shared.rows(), &shared(0, i));
        std::copy_n(at(rows, at(chosen, i)).own.data(), size(), &own(0, i));
      }
      const Matrix<float> normals = loadings(f).normals(shared, own);
      for (Index i = 0; i < size_of(chosen); ++i) {
        std::copy_n(&normals(0, i), size(), &found(0, at(chosen, i)));
      }
    }
    return found;
  }

  /// Turns those normals into the group's columns of `drawn`. The driver of a row is that of its
  /// most extreme variable, whose score so far is in `highest`.
  void score(const std::vector<GroupRow>& rows, Matrix<double> normals, DrawnRows& drawn,
             Vector<double>& highest) const {
    for (Index i = 0; i < size_of(rows); ++i) {
      const GroupRow& row = at(rows, i);
      form(row).score(row.severities.data(), &normals(0, i));
      const Index top = std::max_element(&normals(0, i), &normals(0, i) + size()) - &normals(0, i);
      if (normals(top, i) <= highest(i)) continue;
      highest(i) = normals(top, i);
      at(drawn.drivers, i) = {law_.number(), form(row).driver_of(at(row.causes, top))};
    }
    for (Index j = 0; j < size(); ++j) {
      drawn.scores.col(at(law_.variables(), j)) = normals.row(j).transpose();
    }
  }

 private:
  static std::vector<Index> shuffled(const std::vector<Index>& variables) {
    Random random(0, Stream::catalogue, -1);
    std::vector<Index> order = random_subset(size_of(variables), size_of(variables), random);
    for (Index& k : order) k = at(variables, k);
    return order;
  }

  GroupLaw law_;
  WeightedChoice choose_;
  std::vector<Loadings> loadings_;  // For each form.
};

inline std::deque<WholeGroup> whole_groups(const DriverLaw& law) {
  std::deque<WholeGroup> groups;
  for (Index g = 0; g < size_of(law.drivers()); ++g) groups.emplace_back(law, g);
  return groups;
}

}  // namespace maxpca::detail
