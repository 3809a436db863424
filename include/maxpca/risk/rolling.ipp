#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <maxpca/risk/checks/breaches.hpp>
#include <maxpca/risk/checks/rolling_fit.hpp>
#include <maxpca/risk/query/resolver.hpp>
#include <maxpca/risk/rolling.hpp>

namespace maxpca::detail {

inline Breaches tested_breaches(const std::vector<char>& breaches, double quantile) {
  return {std::count(breaches.begin(), breaches.end(), 1), count_test(breaches, 1 - quantile),
          independence_test(breaches)};
}

inline void note_breaches(RollingResult& result, bool has_volatility) {
  constexpr double enough = 10;
  constexpr double significant = 0.05;
  if (result.expected < enough) {
    result.notes.push_back(
        {NoteKind::no_check, "only " + text::significant(result.expected, 2) +
                                 " breaches are expected, so the tests say little"});
  }
  const Message remedy = has_volatility ? "" : "; try " + mention(Option::volatility);
  if (result.law.count_chance < significant) {
    const bool is_low = static_cast<double>(result.law.count) > result.expected;
    result.notes.push_back({is_low ? NoteKind::understates : NoteKind::overstates,
                            join({"the model's value at risk was passed ", result.law.count,
                                  " times where ", std::round(result.expected),
                                  " are expected, so it is too ", is_low ? "mild" : "severe"}) +
                                remedy});
  }
  if (result.law.independence_chance < significant) {
    result.notes.push_back(
        {NoteKind::clustered,
         "the breaches of the model's value at risk follow each other more than chance explains" +
             remedy});
  }
}

MAXPCA_INLINE RollingResult rolling_backtest_of(const Matrix<double>& values,
                                                const JointModel& named,
                                                const RollingOptions& rolling,
                                                const DataModelOptions& options,
                                                bool has_volatility) {
  constexpr Index usual_history = 2500;
  constexpr Index least_history = 250;
  constexpr double highest = 0.9999;  // Beyond it, no record has breaches to count.
  require(!rolling.sum.empty(), "a rolling backtest needs a sum");
  const Query query =
      Resolver(named, std::nullopt)(Question::sum_quantile(rolling.sum, rolling.quantile));
  require(rolling.quantile >= 0.5 && rolling.quantile <= highest,
          "the quantile of a rolling backtest must be from 0.5 to 0.9999, got ", rolling.quantile);
  const Index history = rolling.history.value_or(std::min(usual_history, values.rows() / 2));
  check_at_least(history, least_history, "the rows of each fit in a rolling backtest");
  require(history < values.rows(), "the rows of each fit must be fewer than all (", values.rows(),
          "), got ", history);
  check_at_least(rolling.refit, 1, "the rows between two fits");

  Matrix<double> terms(values.rows(), size_of(query.terms));
  Vector<double> weights(terms.cols());
  for (Index j = 0; j < terms.cols(); ++j) {
    const auto [k, weight] = at(query.terms, j);
    terms.col(j) = named.margins.sign(k) * values.col(k);
    weights(j) = weight;
  }
  DataModelOptions upper = options;
  upper.side = Side::upper;
  upper.low.clear();
  upper.days_of_year.clear();
  upper.fit.threads = 1;

  // Each fit is a task, with a column of forecasts for each method.
  Matrix<double> forecasts = Matrix<double>::Constant(values.rows(), 3, gap);
  Workers(options.fit.threads)
      .for_each(ceil_div(values.rows() - history, rolling.refit), [&](Index f) {
        const Index first = history + f * rolling.refit;
        const Matrix<double> past = terms.middleRows(first - history, history);
        if (!RollingFit::suits(past)) return;
        RollingFit fit(past, weights, rolling.quantile, upper, has_volatility);
        for (Index row = first; row < std::min(first + rolling.refit, values.rows()); ++row) {
          const std::array<double, 3> levels = fit.forecasts();
          for (Index method = 0; method < 3; ++method) forecasts(row, method) = at(levels, method);
          fit.see(terms.row(row));
        }
      });

  RollingResult result;
  std::array<std::vector<char>, 3> breaches;
  const Vector<double> sums = times(terms, weights);
  const double unit = named.margins.sign() * query.unit;
  for (Index row = history; row < values.rows(); ++row) {
    if (std::isnan(sums(row) + forecasts(row, 0))) continue;
    result.rows.push_back(row);
    result.sums.push_back(unit * sums(row));
    result.value_at_risk.push_back(unit * forecasts(row, 0));
    for (Index method = 0; method < 3; ++method)
      at(breaches, method).push_back(sums(row) > forecasts(row, method) ? 1 : 0);
  }
  require(!result.rows.empty(), "the gaps leave no row whose sum could be forecast");
  result.expected = (1 - rolling.quantile) * static_cast<double>(result.rows.size());
  result.law = tested_breaches(breaches[0], rolling.quantile);
  result.filtered = tested_breaches(breaches[1], rolling.quantile);
  result.historical = tested_breaches(breaches[2], rolling.quantile);
  note_breaches(result, has_volatility);
  return result;
}

}  // namespace maxpca::detail
