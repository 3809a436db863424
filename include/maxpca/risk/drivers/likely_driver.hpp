#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <maxpca/risk/drivers/event_drivers.hpp>

namespace maxpca::detail {

/// Guesses the driver of a row whose hidden causes are not known, as those of a recorded one are
/// not. The model must outlive it.
class LikelyDriver {
 public:
  explicit LikelyDriver(const DataModel& fitted) : fitted_(fitted), drivers_(fitted) {
    if (!has_law_drivers(fitted)) return;
    const Drivers& drivers = *fitted.law->copula().drivers();
    groups_.resize(drivers.groups().size());
    for (Index k = 0; k < fitted.model.variables(); ++k)
      at(groups_, fitted.law->group_of(k)).variables.push_back(k);
    for (Index g = 0; g < size_of(groups_); ++g) {
      Group& group = at(groups_, g);
      group.roots = drivers.footprints(g, group.variables).cwiseMax(0.0).cwiseSqrt();
    }
  }

  const std::vector<std::string>& names() const { return drivers_.names(); }
  bool is_local(Index driver) const { return !groups_.empty() && driver == size_of(names()) - 1; }

  /// Which driver brought one variable's value, as a place among the names. `pareto` has each
  /// variable's rarity, or 0 for a gap. A driver counts by its share in that variable, and by how
  /// much the row looks like its footprint.
  Index operator()(const Vector<double>& pareto, Index variable) const {
    constexpr double sharpness = 6;  // It best recovers the drivers of drawn events.
    if (groups_.empty()) {
      Matrix<double> scores(1, pareto.size());
      for (Index k = 0; k < pareto.size(); ++k)
        scores(k) = normal_level(1 / std::max(pareto(k), 1 + 1e-9));
      return drivers_.components(scores).front();
    }
    const Index g = fitted_.law->group_of(variable);
    const Group& group = at(groups_, g);
    Vector<double> shape(size_of(group.variables));
    for (Index j = 0; j < shape.size(); ++j)
      shape(j) = std::sqrt(std::min(pareto(at(group.variables, j)) / pareto(variable), 1.0));
    shape /= shape.norm();
    const Index own = std::lower_bound(group.variables.begin(), group.variables.end(), variable) -
                      group.variables.begin();
    const auto merit = [](double share, double cosine) {
      return std::max(share, 0.0) * std::exp(sharpness * cosine);
    };
    Index best = local_driver;
    double most = merit(1 - group.roots.col(own).squaredNorm(), shape(own));
    for (Index l = 0; l < group.roots.rows(); ++l) {
      const Vector<double> footprint = group.roots.row(l).transpose();
      const double found =
          merit(footprint(own) * footprint(own), footprint.dot(shape) / footprint.norm());
      if (!(found > most)) continue;
      most = found;
      best = l;
    }
    return drivers_.place_of({g, best});
  }

 private:
  struct Group {
    std::vector<Index> variables;
    Matrix<double> roots;  ///< Of the footprints, a row for each driver.
  };

  const DataModel& fitted_;
  EventDrivers drivers_;
  std::vector<Group> groups_;
};

}  // namespace maxpca::detail
