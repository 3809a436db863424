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
  const std::vector<std::string> drivers = driver_names(findings.analysis.data_model());
  // The shades run over the rarest three powers of ten that the record has.
  const auto rarest = static_cast<double>(data.rows());
  const double commonest = std::max(1.0, rarest / 1000);

  Table table("llrl", {"when", "component",
                       "past the " + periods.adjective(usual.period) + " level", "most extreme"});
  Markup maps;
  for (const LargeEvent& event : findings.risk.events) {
    Index top = 0;
    event.pareto.array().isNaN().select(0, event.pareto.array()).maxCoeff(&top);
    const std::string time = when(data, event.row);
    table.add({element("span", {{"class", "whole"}}, time), at(drivers, event.driver),
               std::to_string(at(usual.passes, event.row)),
               data.name(top) + ": " + significant(data.values(event.row, top))});
    if (drawer.empty()) continue;
    const Vector<double> shades =
        (event.pareto / commonest).array().log() / std::log(rarest / commonest);
    maps += figure(element("b", time) + Markup::trusted("<br>") + at(drivers, event.driver),
                   drawer.small_map(shades, "Map of the event of " + time));
  }
  const Markup key = shade_key("once in", rounded(periods.of(1 / commonest)),
                               rounded(periods.of(1 / std::sqrt(commonest * rarest))),
                               periods.length(periods.of(1 / rarest)));
  return section(
      "events", "The largest events of the record",
      std::string("These rows have the largest sums of their variables' return periods. Each "
                  "has its dominant component, named by its leading variable.") +
          (drawer.empty() ? "" : " The maps show how rare each value was; a gap is left out."),
      table.draw() +
          (drawer.empty() ? Markup() : key + element("div", {{"class", "row small"}}, maps)));
}

}  // namespace maxpca::detail::report
