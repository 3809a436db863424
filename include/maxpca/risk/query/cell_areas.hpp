#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <set>
#include <string>
#include <vector>

#include <maxpca/detail/random.hpp>
#include <maxpca/message.hpp>
#include <maxpca/station.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// For each of some coordinates of a grid, the distance to the nearest other one. A row or a column
/// that is absent, as one of sea may be, then widens no cell.
inline std::map<double, double> cell_widths(const std::set<double>& coordinates) {
  std::map<double, double> widths;
  for (auto own = coordinates.begin(); own != coordinates.end(); ++own) {
    double width = coordinates.size() > 1 ? HUGE_VAL : 1;
    if (own != coordinates.begin()) width = *own - *std::prev(own);
    if (std::next(own) != coordinates.end()) width = std::min(width, *std::next(own) - *own);
    widths[*own] = width;
  }
  return widths;
}

/// The areas of the cells of a grid of latitudes and longitudes, by their names, in proportion.
inline std::map<std::string, double> cell_areas(const std::vector<Station>& cells) {
  std::set<double> latitudes;
  std::set<double> longitudes;
  for (const Station& cell : cells) {
    latitudes.insert(cell.latitude);
    longitudes.insert(cell.longitude);
  }
  // Scattered stations have nearly two coordinates of their own each, and a grid's cells one at
  // most.
  if (cells.empty() || latitudes.size() + longitudes.size() > cells.size() + 1) {
    throw Refusal("weights by area need variables on a grid of latitudes and longitudes; give " +
                  mention(Option::weights) + " a number for each variable instead");
  }
  const std::map<double, double> heights = cell_widths(latitudes);
  const std::map<double, double> widths = cell_widths(longitudes);
  const auto height_to = [](double latitude) {
    return std::sin(std::clamp(latitude, -90.0, 90.0) * pi / 180);
  };
  std::map<std::string, double> areas;
  for (const Station& cell : cells) {
    const double half = heights.at(cell.latitude) / 2;
    areas[cell.name] = widths.at(cell.longitude) *
                       (height_to(cell.latitude + half) - height_to(cell.latitude - half));
  }
  return areas;
}

}  // namespace maxpca::detail
