#pragma once

#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/query/known_levels.hpp>

namespace maxpca {
namespace detail {

MAXPCA_INLINE void check_consistent(const DataModel& fitted) {
  const Index variables = fitted.model.variables();
  check_names(fitted.variables, variables);
  require(fitted.margins.variables() == variables && fitted.measure.variables() == variables,
          "the margins and the measure must have the model's ", variables, " variables, got ",
          fitted.margins.variables(), " and ", fitted.measure.variables());
  const EstimatedMeasure<double>& measure = fitted.measure;
  require(measure.level > 0 && std::isfinite(measure.level),
          "the threshold level must be positive and finite, got ", measure.level);
  require(measure.radii.size() == measure.size() && size_of(measure.source_rows) == measure.size(),
          "the measure must have a radius and a row for each atom (", measure.size(), ")");
  for (const double radius : entries(measure.radii)) {
    require(radius > measure.level && std::isfinite(radius),
            "each radius must be finite and above the threshold, got ", radius);
  }
  require(fitted.loss >= 0 && std::isfinite(fitted.loss),
          "the loss must be finite and non-negative, got ", fitted.loss);
  if (fitted.rows_per_year) check_rows_per_year(*fitted.rows_per_year);
  check_stations(fitted.stations);
  if (fitted.grid) check_layout(*fitted.grid, fitted.variables);
  check_days(fitted.days_of_year);
  require(fitted.law || (!fitted.adjusted && !fitted.anomalies),
          "a model with conditions or anomalies must have a joint law");
  if (!fitted.law) return;
  require(!fitted.adjusted || fitted.adjusted->margins.variables() == variables,
          "the conditions must have the model's ", variables, " variables");
  require(fitted.days_of_year.empty() || size_of(fitted.days_of_year) == fitted.law->rows(),
          "there must be a day of the year for each row of the joint law (", fitted.law->rows(),
          "), got ", fitted.days_of_year.size());
  const AnnualCycles* seasons = fitted.law->copula().seasons();
  require(seasons == nullptr || seasons->days() == fitted.days_of_year,
          "the days of the year must be those that the joint law was fitted with");
  require(fitted.law->variables() == variables, "the joint law must have the model's ", variables,
          " variables, got ", fitted.law->variables());
  for (Index k = 0; k < variables; ++k) {
    const Index observed = fitted.law->rows() - size_of(at(fitted.law->record(), k).fills);
    require(observed == size_of(fitted.margins[k].record()), "the joint law and the margin of ",
            at(fitted.variables, k).c_str(), " must have the same number of values, got ", observed,
            " and ", fitted.margins[k].record().size());
  }
}

MAXPCA_INLINE void check_rebuilt(const DataModel& fitted, Index variable, bool rebuilt) {
  require(rebuilt, "the model rebuilds no extreme of ", at(fitted.variables, variable).c_str(),
          "; fit a higher rank");
}

MAXPCA_INLINE Mask zero_gaps(Matrix<double>& rows) {
  Mask observed(rows.rows(), rows.cols());
  for (Index cell = 0; cell < rows.size(); ++cell) {
    observed(cell) = !std::isnan(rows(cell));
    if (!observed(cell)) rows(cell) = 0;
  }
  return observed;
}

MAXPCA_INLINE void mark_unknown(Matrix<double>& result, const Mask& observed) {
  std::vector<char> has_gap(static_cast<std::size_t>(observed.rows()));
  for (Index k = 0; k < observed.cols(); ++k) {
    for (Index i = 0; i < observed.rows(); ++i)
      if (!observed(i, k)) at(has_gap, i) = 1;
  }
  for (Index cell = 0; cell < result.size(); ++cell) {
    if (result(cell) == 0 && at(has_gap, cell % result.rows()) != 0) result(cell) = gap;
  }
}

MAXPCA_INLINE Matrix<double> map_observed(const Model<double>& model, Matrix<double> rows,
                                          bool rebuild) {
  const Mask observed = zero_gaps(rows);
  Matrix<double> result = model.encode(rows, observed);
  if (rebuild) result = model.decode(result);
  mark_unknown(result, observed);
  return result;
}

MAXPCA_INLINE Margins margins_at(const Margins& margins, const std::vector<Index>& variables) {
  std::vector<Margin> some;
  std::vector<Index> low;
  for (const Index k : variables) {
    if (margins.side(k) != margins.side()) low.push_back(size_of(some));
    some.push_back(margins[k]);
  }
  return {std::move(some), margins.side(), std::move(low)};
}

MAXPCA_INLINE Margins leading_margins(const DataModel& fitted) {
  std::vector<Index> leaders;
  for (Index l = 0; l < fitted.model.rank(); ++l)
    leaders.push_back(fitted.model.leading_variable(l));
  return margins_at(fitted.margins, leaders);
}

}  // namespace detail

MAXPCA_INLINE DataModel with_known_levels(DataModel fitted, const std::vector<KnownLevel>& known) {
  detail::check_consistent(fitted);
  if (!fitted.adjusted) {
    fitted.margins =
        detail::with_known(fitted.margins, fitted.variables, known, fitted.rows_per_year);
    return fitted;
  }
  auto adjusted = std::make_shared<detail::AdjustedRecord>(*fitted.adjusted);
  detail::require(
      known.empty() || !adjusted->adjustment.volatility,
      "a model with volatility takes no known levels, since its levels change from day to day");
  adjusted->margins =
      detail::with_known(adjusted->margins, fitted.variables, known, fitted.rows_per_year);
  fitted.adjusted = std::move(adjusted);
  return fitted;
}

}  // namespace maxpca
