#pragma once

#include <utility>
#include <vector>

#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/interval/level_curve.hpp>
#include <maxpca/risk/level_table.hpp>
#include <maxpca/risk/query/margin_notes.hpp>
#include <maxpca/risk/query/notes.hpp>
#include <maxpca/risk/query/resolver.hpp>

namespace maxpca {

namespace detail {

MAXPCA_INLINE LevelTable level_table_of(const JointModel& fitted, std::vector<double> years,
                                        RiskOptions options) {
  if (!options.rows_per_year) options.rows_per_year = fitted.rows_per_year;
  check_options(options);
  if (!options.rows_per_year) refuse_years("return periods are in years");
  const double rows = *options.rows_per_year;
  if (years.empty()) {
    for (const double usual : {2, 5, 10, 20, 50, 100}) {
      if (usual * rows > 1) years.push_back(usual);
    }
  }
  for (const double period : years) {
    require(period * rows > 1, "a return period must be longer than one row (", 1 / rows,
            " years), got ", period);
    require(period * rows <= 1 / least_chance, "a return period must be at most ",
            1 / (least_chance * rows), " years, got ", period);
  }
  const Matrix<double> empty = Matrix<double>::Zero(size_of(years), size_of(fitted.variables));
  LevelTable table{
      fitted.variables, std::move(years), empty, empty, empty, MarginNotes(fitted).on_all()};
  Workers(options.threads).for_each(empty.cols(), [&](Index k) {
    const LevelCurve curve(fitted, k, options.seed.value_or(fitted.seed), options.confidence);
    for (Index p = 0; p < empty.rows(); ++p) {
      const Figure level = curve(1 / (at(table.periods, p) * rows));
      table.levels(p, k) = level.value;
      table.low(p, k) = level.interval.lower;
      table.high(p, k) = level.interval.upper;
    }
  });
  if (fitted.clustered) QueryNotes(fitted, {}, table.notes).on_clusters();
  return table;
}

}  // namespace detail

MAXPCA_INLINE LevelTable level_table(const DataModel& fitted, const std::vector<double>& years,
                                     const RiskOptions& options) {
  detail::check_consistent(fitted);
  const detail::Setting setting(fitted, options.at, options.months, options.threads);
  auto found = detail::level_table_of(setting.model(), years, setting.counting(options));
  setting.introduce(found.notes);
  return found;
}

}  // namespace maxpca
