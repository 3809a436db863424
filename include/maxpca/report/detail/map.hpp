#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/report/detail/cells.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>
#include <maxpca/report/detail/shade.hpp>

namespace maxpca::detail::report {

/// Draws maps of a dataset's variables: as dots on their rivers, or as the cells of a grid. A map
/// takes a shade from 0 to 1 for each variable, and leaves out those that have NaN.
class MapDrawer {
 public:
  explicit MapDrawer(const Dataset& data) : data_(data) {
    if (empty()) return;
    positions_ = positions_of(data.stations);
    cells_ = cells_of(data.stations, positions_);
    std::map<std::string, Index> named;
    for (Index s = 0; s < size_of(data.stations); ++s) named[at(data.stations, s).name] = s;
    for (Index k = 0; k < data.variables(); ++k) {
      if (named.count(data.name(k)) > 0) station_of_[k] = named[data.name(k)];
    }
  }

  bool empty() const { return data_.stations.empty(); }
  bool is_grid() const { return !cells_.empty(); }

  /// With axes, a ring around one variable, and each value under the pointer.
  Markup map(const Vector<double>& shades, Index leader, const std::string& description) const {
    Chart chart = blank(chart_width);
    const double size = paint(chart, shades, 1);
    if (station_of_.count(leader) > 0) {
      chart.ring(at(positions_, station_of_.at(leader)), 1.25 * size + 3,
                 data_.name(leader) + " leads this component");
    }
    return chart.draw(description);
  }

  Markup small_map(const Vector<double>& shades, const std::string& description) const {
    constexpr double width = 164;
    Chart chart = blank(width);
    paint(chart, shades, width / chart_width);
    return chart.draw_bare(description);
  }

 private:
  /// Beyond this many marks a map names none of them, to keep the page small.
  static constexpr std::size_t most_named = 1000;

  /// Axes around the stations, on which a kilometre is as long east as north.
  Chart blank(double size) const {
    Axis east{"longitude (°E)", HUGE_VAL, -HUGE_VAL};
    Axis north{"latitude (°N)", HUGE_VAL, -HUGE_VAL};
    const auto widen = [](Axis& axis, Interval<double> range) {
      axis.low = std::min(axis.low, range.lower);
      axis.high = std::max(axis.high, range.upper);
    };
    for (Index s = 0; s < size_of(positions_); ++s) {
      const auto [x, y] = at(positions_, s);
      widen(east, is_grid() ? at(cells_, s).x : Interval<double>{x, x});
      widen(north, is_grid() ? at(cells_, s).y : Interval<double>{y, y});
    }
    const double narrowing = std::max(0.1, std::cos((north.low + north.high) * pi / 360));
    const double wide = (east.high - east.low) * narrowing;
    const double tall = north.high - north.low;
    const double longer = std::max({wide, tall, 0.01});
    const double border = is_grid() ? 0 : 0.14;
    const auto set_span = [&](Axis& axis, double extent, double factor) {
      const double span = std::max(extent, 0.4 * longer) + border * longer;
      const double middle = (axis.low + axis.high) / 2;
      axis.low = middle - span / factor / 2;
      axis.high = middle + span / factor / 2;
      return size * span / ((1 + border) * longer);
    };
    const double width = set_span(east, wide, narrowing);
    const double height = set_span(north, tall, 1);
    return {width, height, east, north};
  }

  /// Returns the size of a dot. A map of a `scale` below 1 names no mark.
  double paint(Chart& chart, const Vector<double>& shades, double scale) const {
    const bool named = scale == 1 && station_of_.size() <= most_named;
    const auto tip = [&](Index k) {
      return named ? data_.name(k) + ": " + fixed(shades(k), 2) : "";
    };
    std::vector<Index> shown;
    for (const auto& [k, station] : station_of_) {
      if (!std::isnan(shades(k))) shown.push_back(k);
    }
    if (is_grid()) {
      std::vector<Patch> patches;
      for (const Index k : shown) {
        const double value = named ? shades(k) : std::round(20 * shades(k)) / 20;
        patches.push_back({at(cells_, station_of_.at(k)), shade(value), tip(k)});
      }
      chart.backdrop("sea");
      chart.patches(patches);
      chart.group("cells");
      return 2;
    }
    for (Index s = 0; s < size_of(positions_); ++s) {
      const std::optional<std::size_t>& below = at(data_.stations, s).downstream;
      if (below) chart.line({at(positions_, s), positions_[*below]}, "river");
    }
    const double size =
        scale * std::clamp(40 / std::sqrt(static_cast<double>(station_of_.size())), 1.5, 6.0);
    // The darkest end up on top.
    std::stable_sort(shown.begin(), shown.end(),
                     [&](Index a, Index b) { return shades(a) < shades(b); });
    for (const Index k : shown) {
      chart.dot(at(positions_, station_of_.at(k)),
                size * (0.65 + 0.6 * std::clamp(shades(k), 0.0, 1.0)), tip(k), shade(shades(k)));
    }
    chart.group("stations");
    return size;
  }

  const Dataset& data_;
  std::vector<Point> positions_;
  std::vector<Rectangle> cells_;
  std::map<Index, Index> station_of_;
};

inline Markup map_section(const Findings& findings, const MapDrawer& drawer) {
  if (drawer.empty()) return {};
  Markup maps;
  for (Index l = 0; l < findings.analysis.rank(); ++l) {
    const Index leader = findings.model().leading_variable(l);
    const std::string title = "Component " + std::to_string(l + 1);
    maps += figure(element("b", title) + ": " + findings.data().name(leader),
                   drawer.map(findings.model().decoder().col(l), leader, "Map of " + title));
  }
  return section(
      "maps", "Where each component acts",
      std::string(
          "Each map is the extreme event that one component causes alone: its column of B. ") +
          (drawer.is_grid() ? "Darker is stronger, and grey has no data. The ring marks the cell"
                            : "Darker and larger is stronger. The ring marks the station") +
          " that it is mainly read from.",
      shade_key("entry of B") + side_by_side(maps));
}

}  // namespace maxpca::detail::report
