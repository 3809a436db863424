#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <vector>

#include <maxpca/risk/query/cell_areas.hpp>
#include <maxpca/station.hpp>

// Whether a place lies among some stations, or in a cell of their grid.
namespace maxpca::detail {

/// A point on the unit sphere.
using Direction = std::array<double, 3>;

inline Direction direction_of(const Station& place) {
  const double north = place.latitude * pi / 180;
  const double east = place.longitude * pi / 180;
  return {std::cos(north) * std::cos(east), std::cos(north) * std::sin(east), std::sin(north)};
}

inline double kilometres_between(const Station& one, const Station& other) {
  constexpr double diameter = 12742;
  const Direction a = direction_of(one);
  const Direction b = direction_of(other);
  return diameter * std::asin(std::min(1.0, std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) / 2));
}

/// The cells of a grid of latitudes and longitudes.
class CellBounds {
 public:
  explicit CellBounds(const std::vector<Station>& all) {
    std::set<double> latitudes;
    std::set<double> longitudes;
    std::set<std::array<double, 2>> positions;
    for (const Station& cell : all) {
      latitudes.insert(cell.latitude);
      longitudes.insert(cell.longitude);
      positions.insert({cell.latitude, cell.longitude});
    }
    if (positions.size() < 2 || latitudes.size() + longitudes.size() > positions.size() + 1) return;
    heights_ = cell_widths(latitudes);
    widths_ = cell_widths(longitudes);
    // The cells of a single row or column are taken to be square.
    if (heights_.size() == 1) heights_.begin()->second = widths_.begin()->second;
    if (widths_.size() == 1) widths_.begin()->second = heights_.begin()->second;
  }

  /// Scattered stations have none, and nor has a curved grid.
  bool exist() const { return !heights_.empty(); }

  bool hold(const Station& cell, const Station& place) const {
    constexpr double reach = 0.55;  // A half would leave gaps where the spacing is uneven.
    return std::abs(place.latitude - cell.latitude) <= reach * heights_.at(cell.latitude) &&
           std::abs(std::remainder(place.longitude - cell.longitude, 360)) <=
               reach * widths_.at(cell.longitude);
  }

 private:
  std::map<double, double> heights_;
  std::map<double, double> widths_;
};

/// Whether a place is as close to its `nearest` station as their spacing allows. Beyond their edge
/// it must be closer than among them.
inline bool lies_among(const std::vector<Station>& all, const Station& nearest,
                       const Station& place) {
  constexpr double same_place = 0.1;  // In kilometres.
  const double distance = kilometres_between(nearest, place);
  const Direction from = direction_of(nearest);
  const Direction to = direction_of(place);
  std::vector<double> neighbours;
  bool is_inside = false;
  for (const Station& other : all) {
    const double apart = kilometres_between(nearest, other);
    // One that was set aside may be nearer.
    if (kilometres_between(other, place) < distance - same_place) return false;
    if (apart > same_place) neighbours.push_back(apart);
    const Direction own = direction_of(other);
    double beyond = 0;
    for (Index c = 0; c < 3; ++c) beyond += (at(own, c) - at(to, c)) * (at(to, c) - at(from, c));
    is_inside = is_inside || beyond > 0;
  }
  std::sort(neighbours.begin(), neighbours.end());
  const double spacing = neighbours.empty() ? 0 : at(neighbours, neighbours.size() > 1 ? 1 : 0);
  return distance <= same_place + (is_inside ? 2 : 0.5) * spacing;
}

}  // namespace maxpca::detail
