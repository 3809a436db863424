#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/law/detail/group_drivers.hpp>

namespace maxpca::detail {

/// Tells which drivers of a group's fits are the same one, and names each by an anchor. Drivers
/// with proportional footprints act as one, and the counts hardly tell a driver from two that
/// split it. So those with similar footprints count as one.
///
/// The name is that of the anchor which is most like the footprint: it has much of the driver, and
/// is correlated with the others that do.
inline void name_drivers(GroupDrivers& group, const Matrix<double>& correlation) {
  constexpr double same = 0.85;  // The cosine of two footprints.
  const Index anchors = size_of(group.anchors);
  std::vector<Vector<double>> footprints;
  if (group.severity_weight() > 0) {
    footprints.emplace_back(Vector<double>::Constant(anchors, group.severity_weight()));
  }
  for (DriverFit& fit : group.fits) {
    for (Index l = size_of(fit.drivers); l-- > 0;) {
      const Vector<double> own = fit.weight * fit.shares.col(l);
      Index& driver = at(fit.drivers, l) = 0;
      if (own.sum() == 0) continue;
      Vector<double> cosines(size_of(footprints));
      for (Index m = 0; m < cosines.size(); ++m) {
        cosines(m) = own.dot(at(footprints, m)) / own.norm() / at(footprints, m).norm();
      }
      if (cosines.size() > 0 && cosines.maxCoeff() > same) {
        at(footprints, driver = largest_first(cosines).front()) += own;
      } else {
        driver = size_of(footprints);
        footprints.push_back(own);
      }
    }
  }
  if (footprints.empty()) footprints.emplace_back(Vector<double>::Ones(anchors));
  for (const Vector<double>& footprint : footprints) {
    const Vector<double> likeness = times(correlation, footprint).cwiseProduct(footprint);
    const std::vector<Index> order = largest_first(likeness);
    const auto is_free = [&](Index a) {
      return footprint(a) >= 0.75 * footprint.maxCoeff() &&
             std::count(group.leaders.begin(), group.leaders.end(), at(group.anchors, a)) == 0;
    };
    const auto free = std::find_if(order.begin(), order.end(), is_free);
    group.leaders.push_back(at(group.anchors, free != order.end() ? *free : order.front()));
  }
}

}  // namespace maxpca::detail
