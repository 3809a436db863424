#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include <maxpca/report/detail/chart.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>
#include <maxpca/report/detail/table.hpp>

// The section on how many variables pass their levels together.
namespace maxpca::detail::report {

/// A chance as a return period. The interval turns round.
inline Figure as_period(const Periods& periods, const Figure& chance) {
  return {periods.of(chance.value),
          {periods.of(chance.interval.upper), periods.of(chance.interval.lower)}};
}

inline std::string ends_of(const Interval<double>& interval) {
  if (interval.upper == HUGE_VAL) return rounded(interval.lower) + " or more";
  return rounded(interval.lower) + " to " + rounded(interval.upper);
}

/// Some counts from 1 to `most`: all of a few, and else round ones.
inline std::set<Index> round_counts(Index most) {
  std::set<Index> counts{1, most};
  const Index first = most <= 60 ? 1 : most <= 600 ? 10 : 100;
  for (Index unit = first; unit < most; unit *= 10) {
    for (const Index factor : {1, 2, 5}) counts.insert(std::min(factor * unit, most));
  }
  for (Index k = 1; k < most && most <= 8; ++k) counts.insert(k);
  return counts;
}

inline Markup together_chart(const Findings& findings, const Together& together) {
  const Periods& periods = findings.risk.periods;
  const Index variables = findings.data().variables();
  const auto rows = static_cast<double>(findings.data().rows());
  const Index reach = size_of(together.chances);
  const Index last =
      std::max(reach, *std::max_element(together.passes.begin(), together.passes.end()));
  const double shortest = std::min(periods.of(together.chances.front().interval.upper),
                                   periods.of(static_cast<double>(together.observed(1)) / rows));
  const double longest = std::max(periods.of(together.chances.back().value), periods.of(1 / rows));
  Chart chart(chart_width, 220,
              {"variables that pass together, at least", 0.5, static_cast<double>(last) + 0.5,
               Axis::Ticks::whole},
              {periods.axis_title(), shortest / 2, std::max(3 * longest, 60 * shortest),
               Axis::Ticks::powers});
  std::vector<Slice> band;
  std::vector<Point> curve;
  for (Index k = 1; k <= reach; k += k == reach ? 1 : std::min(1 + k / 40, reach - k)) {
    const Figure period = as_period(periods, at(together.chances, k - 1));
    band.push_back({static_cast<double>(k), period.interval});
    curve.emplace_back(k, period.value);
  }
  chart.band(band);
  chart.line(curve, "curve");
  chart.group("first");
  for (Index k = 1; k <= variables; k += 1 + last / 40) {
    const Index count = together.observed(k);
    if (count == 0) break;
    chart.dot({k, periods.of(static_cast<double>(count) / rows)}, 3,
              std::to_string(k) + " or more: " + counted(count, "time") + " in the record");
  }
  chart.group("second hollow");
  return chart.draw("How often variables pass their " + periods.adjective(together.period) +
                    " levels together");
}

inline Markup together_table(const Findings& findings, const Together& together) {
  const Periods& periods = findings.risk.periods;
  Table table("rrrrr",
              {"at least", "once in (" + periods.unit() + "s)", "interval", "expected", "seen"});
  for (const Index k : round_counts(size_of(together.chances))) {
    const Figure& chance = at(together.chances, k - 1);
    const Figure period = as_period(periods, chance);
    table.add({std::to_string(k), rounded(period.value), ends_of(period.interval),
               rounded(chance.value * static_cast<double>(findings.data().rows())),
               std::to_string(together.observed(k))});
  }
  return table.draw();
}

inline Markup together_section(const Findings& findings) {
  if (findings.data().variables() < 2) return {};
  const Periods& periods = findings.risk.periods;
  Markup figures;
  bool is_cut = false;
  for (const Together& together : findings.risk.together) {
    figures += figure(element("b", periods.adjective(together.period) + " levels"),
                      together_chart(findings, together) + together_table(findings, together));
    is_cut = is_cut || size_of(together.chances) < findings.data().variables();
  }
  return section(
      "together", "How often many pass together",
      "A variable passes its " + periods.adjective(periods.usual().front()) + " level once in " +
          periods.length(periods.usual().front()) +
          " on average. The curves show how often some number of the variables do so in the same "
          "row, by the joint law. The tables set the rows that the law expects in a record of "
          "this length beside those that were seen." +
          (findings.data().gaps() > 0 ? " A gap in the record counts as not passing." : "") +
          (is_cut ? " A curve ends where the event is too rare for this page to compute." : ""),
      element("p", line_key("first", "the law, with its 90% band") +
                       legend_entry("second hollow", "the record")) +
          side_by_side(figures));
}

}  // namespace maxpca::detail::report
