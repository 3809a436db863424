#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/grid_layout.hpp>
#include <maxpca/io/records/detail/places.hpp>

namespace maxpca::io::detail {

/// The grid of some named series of one quantity, if they are the cells of all pairs of some
/// latitudes and longitudes. Those keep the order in which they first appear.
inline std::optional<GridLayout> lattice_of(const SeriesList& all) {
  std::vector<double> latitudes;
  std::vector<double> longitudes;
  std::set<double> seen[2];
  std::map<std::pair<double, double>, std::string> names;
  const Series& first = all.front();
  for (const Series& series : all) {
    if (!place_of(series) || series.quantity != first.quantity || series.units != first.units ||
        names.try_emplace(*series.position, series.variable).first->second != series.variable)
      return std::nullopt;
    const auto [north, east] = *series.position;
    if (seen[0].insert(north).second) latitudes.push_back(north);
    if (seen[1].insert(east).second) longitudes.push_back(east);
  }
  if (names.size() < 2 || names.size() != latitudes.size() * longitudes.size()) return std::nullopt;
  GridLayout grid{{"lat", "lon"},
                  {maxpca::detail::size_of(latitudes), maxpca::detail::size_of(longitudes)},
                  {{"lat", {"lat"}, latitudes, {}, {}, {{"units", "degrees_north"}}},
                   {"lon", {"lon"}, longitudes, {}, {}, {{"units", "degrees_east"}}}},
                  {},
                  first.quantity,
                  first.units};
  for (const double north : latitudes) {
    for (const double east : longitudes) grid.cells.push_back(names.at({north, east}));
  }
  if (std::set(grid.cells.begin(), grid.cells.end()).size() < names.size()) return std::nullopt;
  return grid;
}

}  // namespace maxpca::io::detail
