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

// The section that sets each tail against its record.
namespace maxpca::detail::report {

/// Each of the first `spacing` values of the record has a ring, and then ever fewer do.
inline Markup return_level_plot(const Findings& findings, Index variable, Index spacing) {
  const Periods& periods = findings.risk.periods;
  const DataModel& fitted = findings.fitted();
  const std::vector<double>& record = fitted.margins[variable].record();
  const auto count = static_cast<double>(record.size());
  const double sign = fitted.margins.sign(variable);
  const LevelCurve level(fitted, variable, fitted.seed, confidence);
  const double usual = periods.usual().back();
  const double first = std::max(periods.of(0.5), usual / 200);
  const double last = std::max(10 * usual, 2 * periods.of(1 / count));

  std::vector<Slice> band;
  std::vector<Point> curve;
  constexpr int steps = 20;
  for (int step = 0; step <= steps; ++step) {
    const double period = first * std::pow(last / first, static_cast<double>(step) / steps);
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
  for (Index place = 1; place <= size_of(record); place += 1 + place / spacing) {
    const double period = periods.of(plotting_chance(fitted.margins[variable], place));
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
                    rounded(headline.interval.upper, 3) + ")" +
                    (fitted.margins[variable].parts().tail.misfit
                         ? ". Its most extreme values do not fit the tail."
                         : ""),
                chart.draw("Return levels of " + name));
}

/// The leading variables and those that fit badly come first. The others are folded away, and a
/// wide table shows only an even spread of them.
inline Markup return_levels_section(const Findings& findings) {
  constexpr Index most_misfits = 12;
  const Margins& margins = findings.fitted().margins;
  const Index count = margins.variables();
  Markup first;
  std::set<Index> shown;
  const auto show = [&](Index k, Index spacing, Markup& plots) {
    if (shown.insert(k).second) plots += return_level_plot(findings, k, spacing);
  };
  for (Index l = 0; l < findings.analysis.rank(); ++l)
    show(findings.model().leading_variable(l), 25, first);
  for (Index k = 0, misfits = 0; k < count && misfits < most_misfits; ++k) {
    if (!margins[k].parts().tail.misfit) continue;
    ++misfits;
    show(k, 25, first);
  }
  const Index before = size_of(shown);
  const Index most = count <= 100 ? count : 6;
  Markup others;
  for (Index j = 0; j < most; ++j) show(j * count / most, 4, others);
  const std::string rest = (size_of(shown) < count ? "A sample of " : "The ") +
                           counted(size_of(shown) - before, "other variable");
  const char* passes = !margins.low().empty()          ? "passes"
                       : margins.side() == Side::upper ? "rises above"
                                                       : "falls below";
  return section("levels", "Return levels",
                 std::string("Each curve is the level that a variable ") + passes +
                     " once in a period, in the data's units. Beyond the last ring it rests on "
                     "the fitted tail alone. The leading variables come first, with any whose "
                     "tail fits badly.",
                 element("p", line_key("first", "the fit, with its 90% band") +
                                  legend_entry("second hollow", "the record")) +
                     side_by_side(first) +
                     (size_of(shown) > before
                          ? element("details", element("summary", rest) + side_by_side(others))
                          : Markup()));
}

}  // namespace maxpca::detail::report
