#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/random.hpp>
#include <maxpca/report/detail/chart.hpp>
#include <maxpca/station.hpp>

// Where stations lie on a map, and the cells that they stand for if they are a grid.
namespace maxpca::detail::report {

/// The positions of stations. The map is cut at the widest gap between their longitudes, so that a
/// region across 0° or 180° stays in one piece.
inline std::vector<Point> positions_of(const std::vector<Station>& stations) {
  std::vector<double> east;
  east.reserve(stations.size());
  for (const Station& station : stations) east.push_back(station.longitude);
  std::sort(east.begin(), east.end());
  double cut = east.back();
  double widest = 1.5 * (east.front() + 360 - east.back());
  for (std::size_t j = 1; j < east.size(); ++j) {
    if (east[j] - east[j - 1] <= std::max(widest, 30.0)) continue;
    widest = east[j] - east[j - 1];
    cut = east[j - 1];
  }
  // What lies beyond the cut moves a turn west or, if that would pass −180°, the rest moves east.
  const double turn = cut == east.back() ? 0 : 360;
  const bool westward = east.back() > 180;
  std::vector<Point> positions;
  for (const Station& station : stations) {
    const double shift = (station.longitude > cut ? 0 : turn) - (westward ? turn : 0);
    positions.emplace_back(station.longitude + shift, station.latitude);
  }
  return positions;
}

/// The lines of a grid along one axis.
class GridLines {
 public:
  explicit GridLines(std::vector<double> values) : lines_(std::move(values)) {
    std::sort(lines_.begin(), lines_.end());
    const auto same = [](double a, double b) { return b - a < 1e-5; };
    lines_.erase(std::unique(lines_.begin(), lines_.end(), same), lines_.end());
    for (std::size_t j = 1; j < lines_.size(); ++j) steps_.push_back(lines_[j] - lines_[j - 1]);
    std::sort(steps_.begin(), steps_.end());
  }

  double count() const { return static_cast<double>(lines_.size()); }

  /// Whether most steps are about the least one. Whole lines may be absent, as over the sea.
  bool is_even() const { return !steps_.empty() && step() < 1.3 * steps_[steps_.size() / 10]; }

  /// A cell reaches half way to the next line, or half a usual step into a gap.
  Interval<double> cell(double value) const {
    const auto line = std::upper_bound(lines_.begin(), lines_.end(), value) - 1;
    const auto half = [&](double distance) {
      return (distance < 1.5 * step() ? distance : step()) / 2;
    };
    return {*line - half(line == lines_.begin() ? step() : *line - line[-1]),
            *line + half(line + 1 == lines_.end() ? step() : line[1] - *line)};
  }

 private:
  double step() const { return steps_[(steps_.size() - 1) / 2]; }

  std::vector<double> lines_;
  std::vector<double> steps_;
};

/// The cells of a grid that does not follow the meridians. They come row by row, so each is a
/// square that just overlaps the nearer of its neighbours in the list.
inline std::vector<Rectangle> squares_around(const std::vector<Point>& positions) {
  std::vector<double> narrowing;
  std::vector<double> steps{HUGE_VAL};
  for (std::size_t j = 0; j < positions.size(); ++j) {
    narrowing.push_back(std::max(0.1, std::cos(positions[j].second * pi / 180)));
    if (j == 0) continue;
    steps.push_back(std::hypot((positions[j].first - positions[j - 1].first) * narrowing[j],
                               positions[j].second - positions[j - 1].second));
  }
  steps.push_back(HUGE_VAL);
  std::vector<double> sorted = steps;
  std::sort(sorted.begin(), sorted.end());
  const double usual = sorted[(positions.size() - 2) / 2];
  std::vector<Rectangle> cells;
  for (std::size_t j = 0; j < positions.size() && usual > 0; ++j) {
    const auto [east, north] = positions[j];
    const double half = 0.65 * std::clamp(std::min(steps[j], steps[j + 1]), usual / 2, 1.5 * usual);
    cells.push_back(
        {{east - half / narrowing[j], east + half / narrowing[j]}, {north - half, north + half}});
  }
  return cells;
}

/// A cell for each station, or none if they are no grid.
inline std::vector<Rectangle> cells_of(const std::vector<Station>& stations,
                                       const std::vector<Point>& positions) {
  if (stations.size() < 4) return {};
  std::vector<double> longitudes;
  std::vector<double> latitudes;
  for (const auto& [east, north] : positions) {
    longitudes.push_back(east);
    latitudes.push_back(north);
  }
  const GridLines east(std::move(longitudes));
  const GridLines north(std::move(latitudes));
  const auto count = static_cast<double>(stations.size());
  if (east.is_even() && north.is_even() && 2 * std::max(east.count(), north.count()) <= count &&
      east.count() * north.count() <= 10 * count) {
    std::vector<Rectangle> cells;
    cells.reserve(positions.size());
    for (const auto& [x, y] : positions) cells.push_back({east.cell(x), north.cell(y)});
    return cells;
  }
  // The reader names the cells of a grid, and nothing else, by their position.
  const auto is_cell = [](const Station& station) {
    return station.name.rfind("lat", 0) == 0 && station.name.find("_lon") != std::string::npos;
  };
  if (count < 30 || !std::all_of(stations.begin(), stations.end(), is_cell)) return {};
  return squares_around(positions);
}

}  // namespace maxpca::detail::report
