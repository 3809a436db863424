#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <maxpca/report/detail/chart.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>

namespace maxpca::detail::report {

inline void add_curve(Chart& chart, const std::vector<Point>& points, const std::string& what,
                      const char* style) {
  chart.line(points, "curve");
  for (const auto& [rank, loss] : points) {
    chart.dot({rank, loss}, 4, "rank " + fixed(rank, 0) + ": " + what + " " + significant(loss));
  }
  chart.group(style);
}

inline Markup elbow_section(const Findings& findings) {
  std::vector<Point> fitted;
  std::vector<Point> held_out;
  for (const Analysis& step : findings.path.analyses) fitted.emplace_back(step.rank(), step.loss());
  for (const auto& point : findings.held_out) held_out.emplace_back(point.rank, point.loss);
  double top = std::max(fitted.front().second, 1e-6);
  for (const Point& point : held_out) top = std::max(top, point.second);

  Chart chart(chart_width, 220,
              {"rank (number of components)", fitted.front().first - 0.5, fitted.back().first + 0.5,
               Axis::Ticks::whole},
              {"loss", 0, 1.08 * top});
  add_curve(chart, held_out, "held-out loss", "second dashed");
  add_curve(chart, fitted, "loss", "first");
  chart.ring({static_cast<double>(findings.analysis.rank()), findings.analysis.loss()}, 9,
             "the rank shown below");

  Markup legend = legend_entry("first", "on the fitted events");
  if (!held_out.empty()) {
    legend += legend_entry("second hollow", "on held-out blocks of time (dashed)");
  }
  const RankSuggestion& suggestion = findings.path.suggestion;
  return section("elbow", "How many components",
                 (suggestion.rank ? "The elbow is at rank " + std::to_string(*suggestion.rank)
                                  : std::string("There is no clear elbow")) +
                     ": " + suggestion.reason +
                     ". The distance between the curves is the overfit. The held-out loss keeps "
                     "falling with the rank, so its minimum chooses nothing.",
                 element("p", legend) + chart.draw("The loss by rank"));
}

}  // namespace maxpca::detail::report
