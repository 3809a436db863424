#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/report/detail/map.hpp>
#include <maxpca/report/detail/table.hpp>

// The section on the record's largest events.
namespace maxpca::detail::report {

/// A row's time, or else its number with what its labels say.
inline std::string when(const Dataset& data, Index row) {
  if (!data.times.empty()) return row_time(data, row);
  std::string text = data.lines.empty() ? "row " + std::to_string(row + 1)
                                        : "line " + std::to_string(at(data.lines, row));
  for (const LabelColumn& label : data.labels) {
    if (label.kind == LabelKind::index || at(label.cells, row).empty()) continue;
    return shortened(at(label.cells, row), 140) + ", " + text;
  }
  return text;
}

inline Markup large_events_section(const Findings& findings, const MapDrawer& drawer) {
  const Dataset& data = findings.data();
  const Periods& periods = findings.risk.periods;
  const Together& usual = findings.risk.together.front();

  // The shades run over the rarest three powers of ten that the record has.
  const auto rarest = static_cast<double>(data.rows());
  const double commonest = std::max(1.0, rarest / 1000);

  Table table("lrlrl", {"when", "once in (" + periods.unit() + "s)", "driver",
                        "past the " + periods.adjective(usual.period) + " level", "made rare by"});
  Markup maps;
  for (const LargeEvent& event : findings.risk.events) {
    std::vector<std::string> values;
    for (const std::string& name : event.variables) {
      const Index k = places_of({name}, data.names).front();
      values.push_back(name + ": " + significant(data.values(event.row, k)));
    }
    const std::string time = when(data, event.row);
    table.add({element("span", {{"class", "whole"}}, time), rounded(periods.of(event.probability)),
               event.driver, std::to_string(at(usual.passes, event.row)), listed(values, 2)});
    if (drawer.empty()) continue;
    const Vector<double> shades =
        (event.pareto / commonest).array().log() / std::log(rarest / commonest);
    maps += figure(element("b", time) + Markup::trusted("<br>") + event.driver,
                   drawer.small_map(shades, "Map of the event of " + time));
  }
  const Markup key = shade_key("once in", rounded(periods.of(1 / commonest)),
                               rounded(periods.of(1 / std::sqrt(commonest * rarest))),
                               periods.length(periods.of(1 / rarest)));
  return section(
      "events", "The largest events of the record",
      std::string("These are the rarest rows, by the mean of their variables' own return periods. "
                  "A row's return period is that of so large a mean, and its driver is the one of "
                  "the joint law that probably brought it.") +
          (drawer.empty() ? "" : " The maps show how rare each value was; a gap is left out."),
      table.draw() +
          (drawer.empty() ? Markup() : key + element("div", {{"class", "row small"}}, maps)));
}

}  // namespace maxpca::detail::report
