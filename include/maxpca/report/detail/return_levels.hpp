#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include <maxpca/report/detail/chart.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>
#include <maxpca/risk/interval/level_curve.hpp>

// The section on the margins of the leading variables.
namespace maxpca::detail::report {

inline Markup return_level_plot(const Findings& findings, Index variable) {
  const Periods& periods = findings.risk.periods;
  const DataModel& fitted = findings.analysis.data_model();
  const std::vector<double>& record = fitted.margins[variable].record();
  const auto count = static_cast<double>(record.size());
  const double sign = fitted.margins.sign();
  const LevelCurve level(fitted, variable, fitted.seed, confidence);
  const double usual = periods.usual().back();
  const double first = std::max(periods.of(0.5), usual / 200);
  const double last = std::max(10 * usual, 2 * periods.of(1 / count));

  std::vector<Slice> band;
  std::vector<Point> curve;
  for (int step = 0; step <= 40; ++step) {
    const double period = first * std::pow(last / first, step / 40.0);
    const Figure found = level(periods.chance(period));
    band.push_back({period, found.interval});
    curve.emplace_back(period, found.value);
  }
  // The axis holds the curve and the record. A band that reaches far beyond them is cut.
  const double near = sign * curve.front().second;
  const double far = std::max({sign * curve.back().second, record.front(), near});
  const double span = far > near ? far - near : std::max(std::abs(far), 1.0);
  const double end = std::max(sign * band.back().range.lower, sign * band.back().range.upper);
  const double inner = sign * (near - 0.08 * span);
  const double outer = sign * (std::clamp(end, far, far + 0.6 * span) + 0.05 * span);
  Chart chart(chart_width, 190, {periods.axis_title(), first, last, Axis::Ticks::powers},
              {"level", std::min(inner, outer), std::max(inner, outer)});
  chart.band(band);
  chart.line(curve, "curve");
  chart.group("first");
  for (Index place = 1; place <= size_of(record); place += 1 + place / 25) {
    const double period = periods.of(static_cast<double>(place) / (count + 1));
    if (period < first) break;
    const double value = sign * at(record, place - 1);
    chart.dot({period, value}, 2.6,
              significant(value) + ", about once in " + periods.length(period));
  }
  chart.group("second hollow");

  const std::string& name = findings.data().name(variable);
  const Figure headline = level(periods.chance(usual));
  return figure(element("b", name) + Markup::trusted("<br>") + periods.adjective(usual) +
                    " level: " + rounded(headline.value, 3) + " (" +
                    rounded(headline.interval.lower, 3) + " to " +
                    rounded(headline.interval.upper, 3) + ")",
                chart.draw("Return levels of " + name));
}

inline Markup return_levels_section(const Findings& findings) {
  Markup plots;
  std::set<Index> shown;
  for (Index l = 0; l < findings.analysis.rank(); ++l) {
    const Index leader = findings.model().leading_variable(l);
    if (shown.insert(leader).second) plots += return_level_plot(findings, leader);
  }
  const bool upper = findings.analysis.options().side == Side::upper;
  return section("levels", "Return levels of the leading variables",
                 std::string("Each curve is the level that a variable ") +
                     (upper ? "rises above" : "falls below") +
                     " once in a period, in the data's units. Beyond the last ring it rests on "
                     "the fitted tail alone.",
                 element("p", line_key("first", "the fit, with its 90% band") +
                                  legend_entry("second hollow", "the record")) +
                     side_by_side(plots));
}

}  // namespace maxpca::detail::report
