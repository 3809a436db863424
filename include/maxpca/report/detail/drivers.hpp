#pragma once

#include <string>
#include <vector>

#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/map.hpp>
#include <maxpca/report/detail/section.hpp>
#include <maxpca/report/detail/shade.hpp>
#include <maxpca/report/detail/table.hpp>
#include <maxpca/risk/drivers/law_drivers.hpp>

// The section on the drivers of the joint law.

namespace maxpca::detail::report {

/// A driver of the law with its share in each variable's extremes.
struct Footprint {
  DriverPlace place;
  Vector<double> shares;
};

/// Those that bring the most extremes, the largest first.
inline std::vector<Footprint> main_footprints(const JointLaw& law) {
  constexpr std::size_t most = 12;
  constexpr double least_share = 0.05;  // In the variable that has most of it.
  const Drivers& drivers = *law.copula().drivers();
  std::vector<Footprint> found;
  for (Index g = 0; g < size_of(law.groups()); ++g) {
    const std::vector<Index>& variables = at(law.groups(), g).variables;
    const Matrix<double> shares = drivers.footprints(g, variables);
    for (Index l = 0; l < shares.rows(); ++l) {
      if (shares.row(l).maxCoeff() < least_share) continue;
      Footprint own{{g, l}, Vector<double>::Zero(law.variables())};
      for (Index j = 0; j < shares.cols(); ++j) own.shares(at(variables, j)) = shares(l, j);
      const auto smaller = [&](const Footprint& other) {
        return other.shares.sum() < own.shares.sum();
      };
      found.insert(std::find_if(found.begin(), found.end(), smaller), own);
      if (found.size() > most) found.pop_back();
    }
  }
  return found;
}

inline Markup drivers_section(const Findings& findings, const MapDrawer& drawer) {
  const DataModel& fitted = findings.analysis.data_model();
  const std::vector<Footprint> footprints = main_footprints(*fitted.law);
  if (footprints.empty()) return {};
  const LawDrivers drivers(fitted);
  const std::vector<std::string> components = driver_names(fitted);
  Table table("lrllr",
              {"driver", "share of extremes", "acts most on", "resembles component", "likeness"});
  // Among many variables only the largest drivers get a map, which keeps the page small.
  const std::size_t most_maps = fitted.model.variables() > 100 ? 6 : footprints.size();
  std::size_t mapped = 0;
  Markup maps;
  for (const auto& [place, shares] : footprints) {
    std::vector<std::string> reached;
    const std::vector<Index> order = largest_first(shares);
    for (const Index k : order) {
      if (2 * shares(k) >= shares(order.front())) reached.push_back(findings.data().name(k));
    }
    const std::string name = drivers.name(place);
    const auto [component, cosine] = drivers.resemblance(place);
    table.add({name, rounded(100 * shares.mean()) + "%", text::listed(reached, 4),
               std::to_string(component + 1) + ": " + at(components, component), fixed(cosine, 2)});
    if (drawer.empty() || ++mapped > most_maps) continue;
    maps += figure(element("b", name), drawer.small_map(shares, "Map of the driver " + name));
  }
  return section(
      "drivers", "The drivers of the joint law",
      "A driver is a hidden cause that raises several variables at once, and is named after one of "
      "them. The rest of each variable's extremes are local. The drivers are fitted to how often "
      "variables are extreme together, and the components to the extreme rows themselves, so the "
      "two can differ. A likeness of 1 means that a driver and a component have the same shape. A "
      "map shows the driver's share in each variable's extremes.",
      table.draw() + (drawer.empty()
                          ? Markup()
                          : shade_key("share") + element("div", {{"class", "row small"}}, maps)));
}

}  // namespace maxpca::detail::report
