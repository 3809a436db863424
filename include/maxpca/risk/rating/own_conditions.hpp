#pragma once

#include <optional>
#include <string>
#include <vector>

#include <maxpca/conditions/detail/covariate_series.hpp>
#include <maxpca/data/detail/rows.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca::detail {

/// Each row's covariate. A row for which it has no value gets the latest, with a warning.
inline std::vector<double> covariate_or_latest(const CovariateEffects& fitted, Dataset& rows) {
  const RowTimes times(rows);
  const CovariateSeries series(fitted.covariate);
  std::vector<double> values;
  Index lacking = 0;
  for (Index i = 0; i < rows.rows(); ++i) {
    const std::optional<double> value =
        times.years.empty() ? std::nullopt : series.in_row(times, i);
    lacking += value ? 0 : 1;
    values.push_back(value.value_or(fitted.latest));
  }
  if (lacking == 0) return values;
  rows.notes.push_back({NoteKind::beyond_conditions, "the covariate has no value for the time of " +
                                                         text::counted(lacking, "row") +
                                                         ", so it counts as that of " +
                                                         std::to_string(fitted.last_year) + "; " +
                                                         mention(Option::at) + " states another"});
  return values;
}

/// Takes each row's own conditions out of its values, as the fit did with the record's. The rows
/// have the model's variables, and are in order of time.
inline void adjust_rows(const Adjustment& adjustment, Dataset& rows) {
  rows.notes.push_back(
      {NoteKind::conditions, "each row is rated under the conditions of its own time; " +
                                 mention(Option::at) + " chooses the same for all"});
  const std::vector<double> covariate = adjustment.covariate
                                            ? covariate_or_latest(*adjustment.covariate, rows)
                                            : std::vector<double>();
  const auto& seen = adjustment.volatility ? adjustment.volatility->last_second : std::nullopt;
  const bool follows = seen && !rows.times.empty() && rows.times.seconds.front() > *seen;
  for (Index k = 0; k < rows.variables(); ++k) {
    const double first = follows ? at(adjustment.volatility->variables, k).tomorrow : 1;
    const std::vector<Affine> maps =
        adjustment.maps(k, rows.values.col(k).data(), rows.rows(), covariate, first);
    for (Index i = 0; i < rows.rows(); ++i)
      rows.values(i, k) = at(maps, i).inverse(rows.values(i, k));
  }
}

}  // namespace maxpca::detail
