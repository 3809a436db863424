#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/report/detail/chart.hpp>
#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>

// The sections on pairs of variables: their scatter plots, and their tail dependence.
namespace maxpca::detail::report {

using Pair = std::pair<Index, Index>;

/// Up to `most` of all pairs of variables, spread evenly over them.
inline std::vector<Pair> spread_pairs(Index variables, Index most) {
  const Index all = variables * (variables - 1) / 2;
  std::vector<Pair> pairs;
  for (Index j = 0, seen = 0; j < variables; ++j) {
    for (Index k = j + 1; k < variables; ++k, ++seen) {
      if (seen * most >= size_of(pairs) * all) pairs.emplace_back(j, k);
    }
  }
  return pairs;
}

/// All pairs of a few variables. Of more: leading variables with the strongest other variable that
/// they drive, with each other, and with the worst-explained variable.
inline std::vector<Pair> telling_pairs(const Findings& findings) {
  constexpr Index most = 8;
  const Model<double>& model = findings.model();
  if (model.variables() <= 4) return spread_pairs(model.variables(), most);
  std::vector<Pair> pairs;
  const auto add = [&](Index j, Index k) {
    const Pair pair = std::minmax(j, k);
    if (j == k || std::count(pairs.begin(), pairs.end(), pair) > 0) return;
    if (size_of(pairs) < most) pairs.push_back(pair);
  };
  Index worst = 0;
  findings.analysis.explained_by_variable().minCoeff(&worst);
  add(model.leading_variable(0), worst);
  for (Index l = 0; l < model.rank(); ++l) {
    const Index leader = model.leading_variable(l);
    const std::vector<Index> driven = largest_first(model.decoder().col(l));
    add(leader, driven[0] == leader ? driven[1] : driven[0]);
    add(leader, model.leading_variable((l + 1) % model.rank()));
  }
  return pairs;
}

/// `events` and `rebuilt` are on the Pareto scale.
inline Markup pair_plot(const Findings& findings, Pair pair, const Matrix<double>& events,
                        const Matrix<double>& rebuilt) {
  const Dataset& data = findings.data();
  const EstimatedMeasure<double>& measure = findings.analysis.measure();
  const Index j = pair.first;
  const Index k = pair.second;
  const double top = 1.5 * static_cast<double>(data.rows());
  const auto axis = [&](Index variable) {
    return Axis{shortened(data.name(variable), 160), 0.8, top, Axis::Ticks::powers};
  };
  Chart chart(188, 188, axis(j), axis(k));
  for (const Matrix<double>* values : {&events, &rebuilt}) {
    for (Index i = 0; i < events.rows(); ++i) {
      if (!measure.observed(i, j) || !measure.observed(i, k)) continue;
      const Point point{(*values)(i, j), (*values)(i, k)};
      chart.dot(point, values == &events ? 2.8 : 1.8,
                significant(point.first, 4) + ", " + significant(point.second, 4));
    }
    chart.group(values == &events ? "second hollow" : "first");
  }
  return chart.draw(data.name(j) + " against " + data.name(k));
}

inline Markup pairs_section(const Findings& findings) {
  const Dataset& data = findings.data();
  if (data.variables() < 2) return {};
  const EstimatedMeasure<double>& measure = findings.analysis.measure();
  const Index shown = std::min<Index>(200, measure.size());
  const Matrix<double> events =
      measure.radii.head(shown).asDiagonal() * measure.atoms().topRows(shown);
  const Matrix<double> rebuilt =
      findings.model().decode(findings.model().encode(events, events.array() > 0));

  Markup plots;
  for (const Pair& pair : telling_pairs(findings)) {
    plots += pair_plot(findings, pair, events, rebuilt);
  }
  return section(
      "pairs", "Data against reconstruction",
      "The " + std::to_string(shown) +
          " largest events on the Pareto scale, where 100 is a value that one row in 100 "
          "reaches. Where the model is good, the dots fill the same region as the rings.",
      element("p",
              legend_entry("second hollow", "data") + legend_entry("first", "reconstruction")) +
          side_by_side(plots));
}

inline Markup chi_section(const Findings& findings) {
  const Dataset& data = findings.data();
  if (data.variables() < 2) return {};
  const Chi dependence = findings.analysis.chi();
  const std::vector<Pair> pairs = spread_pairs(data.variables(), 1000);
  Chart chart(chart_width, chart_width, {"χ of the data", 0, 1}, {"χ of the reconstruction", 0, 1});
  chart.line({{0, 0}, {1, 1}}, "diagonal");
  for (const auto& [j, k] : pairs) {
    const Point chi{dependence.empirical(j, k), dependence.reconstructed(j, k)};
    if (std::isnan(chi.first + chi.second)) continue;
    chart.dot(chi, pairs.size() > 50 ? 2.2 : 4,
              data.name(j) + ", " + data.name(k) + ": " + fixed(chi.first, 2) + " → " +
                  fixed(chi.second, 2));
  }
  chart.group("first faint");
  const Index all = data.variables() * (data.variables() - 1) / 2;
  return section("chi", "Tail dependence",
                 "χ is the chance that one variable is extreme when another is. A pair above the "
                 "diagonal is more dependent in the model than in the data, so the reduction "
                 "has distorted it. Shown: " +
                     std::to_string(pairs.size()) + " of " + counted(all, "pair") + ".",
                 chart.draw("Tail dependence of the reconstruction against that of the data"));
}

}  // namespace maxpca::detail::report
