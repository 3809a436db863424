#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/interval/level_curve.hpp>
#include <maxpca/risk/query/margin_notes.hpp>
#include <maxpca/risk/query/notes.hpp>
#include <maxpca/risk/query/resolver.hpp>
#include <maxpca/risk/return_levels.hpp>

namespace maxpca {

namespace detail {

MAXPCA_INLINE ReturnLevels return_levels_of(const JointModel& fitted, const std::string& variable,
                                            const std::vector<double>& years, RiskOptions options) {
  if (!options.rows_per_year) options.rows_per_year = fitted.rows_per_year;
  check_options(options);
  const Resolver resolve(fitted, options.rows_per_year);
  const auto query_at = [&](Level level) { return resolve(Question::all({{variable, level}})); };
  const Query own = query_at(Level::chance(0.5));
  require(own.limits.size() == 1, "return levels are those of one variable, not of '*'");
  const Index k = own.limits.front().variable;
  const std::vector<double>& record = fitted.margins[k].record();
  const auto count = static_cast<double>(record.size());
  const double rows = options.rows_per_year.value_or(1);

  ReturnLevels found{options.rows_per_year.has_value(), years, {}, {}, {}, {}};
  for (const double period : years) query_at(Level::years(period));  // It refuses a wrong one.
  for (int step = 0; years.empty() && step <= 40; ++step) {
    found.periods.push_back(2 * std::pow(5 * count, step / 40.0) / rows);
  }
  const LevelCurve curve(fitted, k, options.seed.value_or(fitted.seed), options.confidence);
  for (const double period : found.periods) found.levels.push_back(curve(1 / (period * rows)));
  for (std::size_t place = 1; 2 * place <= record.size() && !options.months; ++place) {
    found.record.push_back(fitted.margins.sign(k) * record[place - 1]);
    found.record_periods.push_back(
        1 / (plotting_chance(fitted.margins[k], static_cast<Index>(place)) * rows));
  }
  found.notes = MarginNotes(fitted).on_query(own);
  if (fitted.clustered) QueryNotes(fitted, own, found.notes).on_clusters();
  return found;
}

}  // namespace detail

MAXPCA_INLINE ReturnLevels return_levels(const DataModel& fitted, const std::string& variable,
                                         const std::vector<double>& years, RiskOptions options) {
  detail::check_consistent(fitted);
  const detail::Setting setting(fitted, options.at, options.months, options.threads);
  auto found =
      detail::return_levels_of(setting.model(), variable, years, setting.counting(options));
  setting.introduce(found.notes);
  return found;
}

}  // namespace maxpca
