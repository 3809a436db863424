#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <maxpca/report/detail/chart.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>
#include <maxpca/report/detail/shade.hpp>

namespace maxpca::detail::report {

inline constexpr double map_size = 280;

/// Axes around the stations, on which a kilometre is as long east as north.
inline Chart blank_map(const std::vector<Station>& stations) {
  Axis east{"longitude (°E)", HUGE_VAL, -HUGE_VAL};
  Axis north{"latitude (°N)", HUGE_VAL, -HUGE_VAL};
  const auto widen = [](Axis& axis, double value) {
    axis.low = std::min(axis.low, value);
    axis.high = std::max(axis.high, value);
  };
  for (const Station& station : stations) {
    widen(east, station.longitude);
    widen(north, station.latitude);
  }
  const double narrowing = std::max(0.1, std::cos((north.low + north.high) * pi / 360));
  const double wide = (east.high - east.low) * narrowing;
  const double tall = north.high - north.low;
  const double longer = std::max({wide, tall, 0.01});
  const auto set_span = [&](Axis& axis, double extent, double factor) {
    const double span = std::max(extent, 0.4 * longer) + 0.14 * longer;
    const double middle = (axis.low + axis.high) / 2;
    axis.low = middle - span / factor / 2;
    axis.high = middle + span / factor / 2;
    return map_size * span / (1.14 * longer);
  };
  const double width = set_span(east, wide, narrowing);
  const double height = set_span(north, tall, 1);
  return {width, height, east, north};
}

inline Point position(const Station& station) { return {station.longitude, station.latitude}; }

inline Markup component_map(const Findings& findings, Index component,
                            const std::map<Index, const Station*>& station_of) {
  Chart chart = blank_map(findings.data().stations);
  for (const Station& station : findings.data().stations) {
    if (!station.downstream) continue;
    chart.line({position(station), position(findings.data().stations[*station.downstream])},
               "river");
  }
  const auto entries = findings.model().decoder().col(component);
  const double size = std::clamp(40 / std::sqrt(static_cast<double>(station_of.size())), 1.5, 6.0);
  for (const Index k : largest_first(-entries)) {  // The darkest end up on top.
    if (station_of.count(k) == 0) continue;
    chart.dot(position(*station_of.at(k)), size * (0.65 + 0.6 * std::min(entries(k), 1.0)),
              findings.data().name(k) + ": " + fixed(entries(k), 2), shade(entries(k)));
  }
  chart.group("stations");

  const Index leader = findings.model().leading_variable(component);
  const std::string& name = findings.data().name(leader);
  if (station_of.count(leader) > 0) {
    chart.ring(position(*station_of.at(leader)), 1.25 * size + 3, name + " leads this component");
  }
  const std::string title = "Component " + std::to_string(component + 1);
  return element("figure",
                 element("figcaption", element("b", title) + ": " + shortened(name, 150)) +
                     chart.draw("Map of " + title));
}

inline Markup map_section(const Findings& findings) {
  if (findings.data().stations.empty()) return {};
  std::map<std::string, const Station*> named;
  for (const Station& station : findings.data().stations) named[station.name] = &station;
  std::map<Index, const Station*> station_of;
  for (Index k = 0; k < findings.data().variables(); ++k) {
    if (named.count(findings.data().name(k)) > 0) station_of[k] = named[findings.data().name(k)];
  }
  Markup maps;
  for (Index l = 0; l < findings.analysis.rank(); ++l) {
    maps += component_map(findings, l, station_of);
  }
  return section(
      "maps", "Where each component acts",
      "Each map is the extreme event that one component causes alone: its column of B. "
      "Darker and larger is stronger. The ring marks the station that it is mainly read from.",
      shade_key("entry of B") + side_by_side(maps));
}

}  // namespace maxpca::detail::report
