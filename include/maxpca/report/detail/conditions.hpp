#pragma once

// The section that sets the seasons, the covariate's effects and the volatility against the record.

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include <maxpca/conditions/detail/row_times.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/report/detail/chart.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>

namespace maxpca::detail::report {

/// A curve of the model among points of the record.
struct FitPlot {
  std::vector<Point> fitted = {};
  std::vector<Point> observed = {};

  Markup draw(const std::string& x_title, const std::string& y_title, const Markup& caption) const {
    Chart chart(chart_width, 170, axis(x_title, &Point::first), axis(y_title, &Point::second));
    chart.line(fitted, "curve");
    chart.group("first");
    for (const Point& point : observed) chart.dot(point, observed.size() > 60 ? 1.6 : 2.6, "");
    chart.group("second hollow");
    return figure(caption, chart.draw(y_title + " by " + x_title));
  }

 private:
  Axis axis(const std::string& title, double Point::*coordinate) const {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const auto* points : {&fitted, &observed}) {
      for (const Point& point : *points) {
        low = std::min(low, point.*coordinate);
        high = std::max(high, point.*coordinate);
      }
    }
    const double room = high > low ? (high - low) / 20 : 1;
    return {title, low - room, high + room};
  }
};

/// How often a variable is among its most extreme twentieth, through the year.
inline Markup season_plot(const Findings& findings, Index k) {
  constexpr double chance = 0.05;
  const JointLaw& law = *findings.fitted().law;
  const AnnualCycles& seasons = *law.copula().seasons();
  std::array<double, half_months> rows{};
  std::array<double, half_months> passes{};
  const Vector<double> chances = chances_of(at(law.record(), k));
  for (Index i = 0; i < chances.size(); ++i) {
    const Index half = half_month_of(at(seasons.days(), i));
    at(rows, half) += std::isnan(chances(i)) ? 0 : 1;
    at(passes, half) += chances(i) <= chance ? 1 : 0;
  }
  // A record of winters is drawn from its autumn on.
  std::vector<Index> order = all_indices(size_of(seasons.parts()));
  const auto half_of = [&](Index p) { return at(seasons.parts(), p).half_month; };
  const auto before_gap = std::adjacent_find(
      order.begin(), order.end(), [&](Index a, Index b) { return half_of(b) > half_of(a) + 4; });
  if (before_gap != order.end()) std::rotate(order.begin(), before_gap + 1, order.end());

  FitPlot plot;
  const std::vector<double> fitted = seasons.scores(k).chances(chance);
  for (const Index p : order) {
    const Index half = half_of(p);
    const double month =
        1.25 + static_cast<double>(half) / 2 + (half < half_of(order.front()) ? 12 : 0);
    plot.fitted.emplace_back(month, 100 * at(fitted, p));
    if (at(rows, half) > 0)
      plot.observed.emplace_back(month, 100 * at(passes, half) / at(rows, half));
  }
  return plot.draw(plot.fitted.back().first > 13 ? "month; 13 is January" : "month",
                   "% of rows in the top 5%", element("b", findings.data().name(k)) + ": season");
}

/// The value that a tenth of each year's rows pass, against the covariate.
inline Markup effect_plot(const Findings& findings, const CovariateEffects& effects, Index k) {
  const Dataset& data = findings.data();
  const RowTimes times(data);
  const double sign = findings.fitted().margins.sign(k);
  std::map<double, std::vector<Index>> years;
  std::size_t fullest = 0;
  for (Index i = 0; i < data.rows(); ++i) {
    if (std::isnan(data.values(i, k))) continue;
    std::vector<Index>& rows = years[std::floor(at(times.years, i))];
    rows.push_back(i);
    fullest = std::max(fullest, rows.size());
  }
  const VariableEffect& effect = at(effects.effects, k);
  FitPlot plot;
  double level = 0;  // The mean of the points, in the last year.
  for (const auto& [year, rows] : years) {
    if (10 * rows.size() < 8 * fullest) continue;
    std::vector<double> values;
    double covariate = 0;
    for (const Index i : rows) {
      values.push_back(sign * data.values(i, k));
      covariate += at(effects.rows, i) / static_cast<double>(rows.size());
    }
    const auto tenth = values.begin() + size_of(values) / 10;
    std::nth_element(values.begin(), tenth, values.end(), std::greater<>());
    plot.observed.emplace_back(covariate, sign * *tenth);
    level += effect.after(effects.latest - covariate)(sign * *tenth);
  }
  level /= static_cast<double>(plot.observed.size());
  const auto [least, most] = std::minmax_element(effects.rows.begin(), effects.rows.end());
  for (int step = 0; step <= 8; ++step) {
    const double covariate = *least + (*most - *least) * step / 8;
    plot.fitted.emplace_back(covariate, effect.after(covariate - effects.latest)(level));
  }
  const auto shown = [&](double errors) {
    const double slope = effect.slope + errors * effect.error;
    return effect.effect == Effect::shift ? significant(slope, 2)
                                          : significant(100 * std::expm1(slope), 2) + "%";
  };
  const double reach = normal_level((1 - confidence) / 2);
  return plot.draw(
      effects.covariate.name, fullest < 10 ? "a year's extreme" : "passed in a tenth of a year",
      element("b", data.name(k)) + ": " + shown(0) + " (" + shown(-reach) + " to " + shown(reach) +
          ") for each " + (effects.covariate.is_time() ? "year" : "unit"));
}

/// The forecast and the observed standard deviation, in each of some stretches of the record.
inline Markup volatility_plot(const Findings& findings, const Garch& garch, Index k) {
  const Dataset& data = findings.data();
  const RowTimes times(data);
  const Index stretch = std::max<Index>(10, data.rows() / 120);
  FitPlot plot;
  double variance = 1;
  for (Index first = 0; first < data.rows(); first += stretch) {
    double forecast = 0;
    double squares = 0;
    double count = 0;
    for (Index i = first; i < std::min(first + stretch, data.rows()); ++i) {
      const double shock = (data.values(i, k) - garch.mean) / garch.usual;
      if (!std::isnan(shock)) {
        forecast += variance;
        squares += shock * shock;
        ++count;
      }
      variance = garch.next(variance, data.values(i, k));
    }
    if (count == 0) continue;
    const double when =
        times.years.empty() ? static_cast<double>(first + 1) : at(times.years, first);
    plot.fitted.emplace_back(when, garch.usual * std::sqrt(forecast / count));
    plot.observed.emplace_back(when, garch.usual * std::sqrt(squares / count));
  }
  return plot.draw(times.years.empty() ? "row" : "year", "standard deviation",
                   element("b", data.name(k)) + ": now " +
                       significant(std::sqrt(garch.tomorrow), 2) + " times the usual");
}

inline Markup conditions_section(const Findings& findings) {
  constexpr Index most = 3;  // Variables for each kind of plot.
  const JointLaw& law = *findings.fitted().law;
  std::vector<Index> variables;
  for (Index l = 0; l < findings.analysis.rank(); ++l)
    variables.push_back(findings.model().leading_variable(l));
  for (const Index k : all_indices(law.variables())) variables.push_back(k);
  const auto plots = [&](const std::function<Markup(Index)>& plot, bool needs_season) {
    std::set<Index> shown;
    Markup drawn;
    for (auto k = variables.begin(); k != variables.end() && size_of(shown) < most; ++k) {
      if ((!needs_season || law.has_season(*k)) && shown.insert(*k).second) drawn += plot(*k);
    }
    return side_by_side(drawn);
  };

  std::string how_to_read;
  Markup content;
  if (const auto& adjusted = findings.analysis.data_model().adjusted) {
    const Adjustment& adjustment = adjusted->adjustment;
    how_to_read = "The figures on risk are for " + findings.setting.words() +
                  ", and the record is shown with them as it would have been then. ";
    content += plots(
        [&](Index k) {
          return adjustment.covariate
                     ? effect_plot(findings, *adjustment.covariate, k)
                     : volatility_plot(findings, at(adjustment.volatility->variables, k), k);
        },
        false);
  }
  if (law.copula().seasons() != nullptr) {
    how_to_read +=
        "Each figure is a mean over the days of the year, so variables that share only a season "
        "are not taken to depend on each other. ";
    content += plots([&](Index k) { return season_plot(findings, k); }, true);
  }
  if (how_to_read.empty()) return {};
  return section(
      "conditions", "Change with time",
      how_to_read + "The plots show some of the leading variables.",
      element("p", line_key("first", "the model") + legend_entry("second hollow", "the record")) +
          content);
}

}  // namespace maxpca::detail::report
