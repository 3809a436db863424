#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/law/detail/group_drivers.hpp>
#include <maxpca/law/drivers/anchors.hpp>
#include <maxpca/law/drivers/response.hpp>
#include <maxpca/law/severity/law.hpp>

// The rules that stored drivers must keep.

namespace maxpca::detail {

inline void check_fit(const DriverFit& fit, const GroupDrivers& group) {
  const Index anchors = size_of(group.anchors);
  require(fit.weight > 0 && fit.weight <= 1,
          "the weight of a fit must be above 0 and at most 1, got ", fit.weight);
  check_dependence({Family::gaussian, 0, fit.pattern, fit.common});
  require(
      fit.gains.size() == group.patterns.cols() && group.patterns.rows() == anchors,
      "there must be a gain for each pattern, and each pattern must have a weight for each anchor");
  for (const double gain : entries(fit.gains)) {
    require(gain > 0 && gain < 1e3, "a gain must be above 0 and below 1000, got ", gain);
  }
  require(!fit.drivers.empty() && size_of(fit.drivers) <= most_drivers, "a fit must have 1 to ",
          most_drivers, " drivers, got ", fit.drivers.size());
  for (const Index driver : fit.drivers) {
    require(driver >= 0 && driver < size_of(group.leaders), "a fit's driver must be below ",
            group.leaders.size(), ", got ", driver);
  }
  require(fit.shares.rows() == anchors && fit.shares.cols() == size_of(fit.drivers) + 1 &&
              fit.lifts.size() == anchors && fit.scales.size() == anchors,
          "a fit must have a lift, a scale and ", fit.drivers.size() + 1,
          " shares for each anchor (", anchors, ")");
  for (Index a = 0; a < anchors; ++a) {
    require(fit.shares.row(a).minCoeff() >= 0 && std::abs(fit.shares.row(a).sum() - 1) < 0.01,
            "the shares of anchor ", a, " must be non-negative and add up to 1");
    require(fit.lifts(a) >= Response::least && fit.lifts(a) <= Response::most_lift,
            "a lift must be between ", Response::least, " and ", Response::most_lift, ", got ",
            fit.lifts(a));
    require(fit.scales(a) >= Response::least && fit.scales(a) <= Response::most_scale,
            "a scale must be between ", Response::least, " and ", Response::most_scale, ", got ",
            fit.scales(a));
  }
}

inline void check_drivers(const SeverityLaw& law, const std::vector<GroupDrivers>& drivers) {
  require(drivers.size() == law.groups().size(), "there must be drivers for each group (",
          law.groups().size(), "), got ", drivers.size());
  for (Index g = 0; g < size_of(drivers); ++g) {
    const GroupDrivers& group = at(drivers, g);
    const std::vector<Index>& anchors = group.anchors;
    require(!anchors.empty() && size_of(anchors) <= most_anchors &&
                std::adjacent_find(anchors.begin(), anchors.end(), std::greater_equal<>()) ==
                    anchors.end(),
            "a group must have 1 to ", most_anchors, " anchors, in increasing order");
    for (const Index k : anchors) {
      check_variable(k, law.variables());
      require(law.group_of(k) == g, "anchor ", k, " must be in its group");
    }
    for (const Index k : group.leaders) {
      require(std::binary_search(anchors.begin(), anchors.end(), k),
              "the variable that names a driver must be an anchor, got ", k);
    }
    for (const double weight : entries(group.patterns)) {
      require(std::abs(weight) < 1e6, "a pattern's weight must be finite, got ", weight);
    }
    double weight = 0;
    for (const DriverFit& fit : group.fits) {
      check_fit(fit, group);
      weight += fit.weight;
    }
    require(weight <= 1 + 1e-9, "the weights of a group's fits must add up to at most 1, got ",
            weight);
  }
}

}  // namespace maxpca::detail
