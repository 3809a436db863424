#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <maxpca/report/detail/chart.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>
#include <maxpca/report/detail/table.hpp>

// The section that sets the joint law against the record.
namespace maxpca::detail::report {

/// Whether the close pairs' dependence lasts or fades, as a sentence.
inline std::string verdict_on_dependence(const RiskFigures& risk) {
  const std::vector<ChiCurve::Point>& fitted = risk.chi.front().fitted;
  const auto point_at = [&](double period) {
    const double chance = 1.01 * risk.periods.chance(period);
    return *std::find_if(fitted.begin(), fitted.end() - 1,
                         [&](const auto& p) { return p.chance < chance; });
  };
  const ChiCurve::Point near = point_at(risk.periods.usual().front());
  const ChiCurve::Point far = point_at(10 * risk.periods.usual().back());
  if (near.chi.value < 2 * near.chance) {
    return "Even the closest variables are extreme together hardly more often than by chance.";
  }
  const auto at_level = [&](const ChiCurve::Point& point) {
    return rounded(100 * point.chi.value) + "% at the " +
           risk.periods.adjective(risk.periods.of(point.chance)) + " level";
  };
  const double kept =  // Over one power of ten.
      std::pow(far.chi.value / near.chi.value, 1 / std::log10(near.chance / far.chance));
  return std::string(kept > 0.95 ? "Dependence lasts" : "Dependence fades") +
         " as events grow rarer. When a variable passes a level, its closest partner does too "
         "with a chance of " +
         at_level(near) + ", and of " + at_level(far) + ".";
}

/// How the law did out of sample, as a sentence.
inline std::string verdict_on_backtest(const BacktestResult& result) {
  const std::string counts = "Fitted to a quarter of the rows at a time, the law forecast " +
                             rounded(result.law.expected, 3) +
                             " rare joint events in the rest, and " +
                             rounded(static_cast<double>(result.observed), 3) + " happened";
  if (!result.notes.empty()) return counts + "; these are too few to judge it by.";
  if (result.law.ratio > 2) return counts + ", so its figures are probably too high.";
  if (result.law.ratio < 0.5) return counts + ", so its figures are probably too low.";
  return counts + ", which is within a factor of two.";
}

inline Markup chi_chart(const Periods& periods, const ChiCurve& curve, const std::string& pairs) {
  Chart chart(
      chart_width, 200,
      {"level, by its " + periods.axis_title(), periods.of(curve.fitted.front().chance) / 1.5,
       periods.of(curve.fitted.back().chance), Axis::Ticks::powers},
      {"χ", 0, 1});
  std::vector<Point> fitted;
  for (const auto& [chance, chi] : curve.fitted) fitted.emplace_back(periods.of(chance), chi.value);
  chart.line(fitted, "curve");
  chart.group("first");
  for (const auto& [chance, chi] : curve.observed) {
    const double period = periods.of(chance);
    chart.line({{period, chi.interval.lower}, {period, chi.interval.upper}}, "whisker");
    chart.dot({period, chi.value}, 3.5,
              periods.adjective(period) + " level: " + fixed(chi.value, 2));
  }
  chart.group("second hollow");
  return figure(element("b", pairs), chart.draw("χ against the level: " + pairs));
}

inline Markup backtest_table(const BacktestResult& result) {
  Table table("lrrr", {"method", "deviance", "forecast", "forecast ÷ count"});
  const auto add = [&](const std::string& method, const BacktestScore& score) {
    table.add({method, fixed(score.deviance, 2), fixed(score.expected, 0), fixed(score.ratio, 2)});
  };
  add("the joint law", result.law);
  add("max-stable, rank " + std::to_string(result.rank), result.max_stable);
  add("Gaussian copula", result.gaussian);
  Table kinds("lrrrrr", {"event", "count", "law's forecast", "law", "max-stable", "Gaussian"});
  for (const BacktestPart& part : result.kinds) {
    kinds.add({describe(part.kind), std::to_string(part.observed), fixed(part.law.expected, 0),
               fixed(part.law.deviance, 2), fixed(part.max_stable.deviance, 2),
               fixed(part.gaussian.deviance, 2)});
  }
  return element("div", {{"id", "backtest"}},
                 element("h3", "The backtest") +
                     guide(verdict_on_backtest(result) +
                           " A lower deviance is better, and chance alone gives about 0.5.") +
                     table.draw() + guide("These are the deviances for each kind of event.") +
                     kinds.draw());
}

inline Markup law_section(const Findings& findings) {
  const RiskFigures& risk = findings.risk;
  if (risk.chi.empty()) return {};
  Markup charts = chi_chart(risk.periods, risk.chi[0], "Close pairs");
  if (risk.chi.size() > 1) charts += chi_chart(risk.periods, risk.chi[1], "Typical pairs");
  return section(
      "law", "Does the joint law fit?",
      "χ is the chance that one variable passes a level when another does, here as a mean over up "
      "to 32 pairs. Where it levels off, dependence lasts, and where it sinks toward 0, it fades. "
      "Every figure of risk on this page rests on the curve, so it should pass through most bars.",
      element("p", line_key("first", "the law") +
                       legend_entry("second hollow", "the record, with a 90% bar")) +
          side_by_side(charts) + (risk.backtest ? backtest_table(*risk.backtest) : Markup()));
}

}  // namespace maxpca::detail::report
