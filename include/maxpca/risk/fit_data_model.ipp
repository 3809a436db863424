#pragma once

#include <string>
#include <utility>
#include <vector>

#include <maxpca/risk/fit_data_model.hpp>

namespace maxpca::detail {

MAXPCA_INLINE Margins margins_of(const Matrix<double>& values, const DataModelOptions& options,
                                 const RowNamer& name_row, bool are_peak_lists) {
  const MarginOptions own{options.side,        Missing::mask, options.tail_level,
                          options.fit.threads, options.low,   options.lone_tails};
  return {fit_margins(values, own, name_row, are_peak_lists), options.side, options.low};
}

MAXPCA_INLINE JointLaw joint_law_of(const Matrix<double>& values, const DataModelOptions& options) {
  return learn_joint_law(oriented(values, {options.side, options.low}),
                         {options.fit.seed, options.fit.threads, options.days_of_year});
}

MAXPCA_INLINE void drop_rows(Matrix<double>& values, DataModelOptions& options) {
  std::vector<int>& days = options.days_of_year;
  require(days.empty() || size_of(days) == values.rows(),
          "there must be a day of the year for each row (", values.rows(), "), got ", days.size());
  if (options.estimate.missing != Missing::drop_rows) return;
  const std::vector<Index> kept = rows_to_keep<double>(values);
  values = select_rows<double>(values, kept);
  if (!days.empty()) days = items_at(days, kept);
}

MAXPCA_INLINE DataModel data_model_of(Matrix<double> values, std::vector<std::string> names,
                                      Index rank, DataModelOptions options) {
  check_names(names, values.cols());
  check_options(options.fit, values.cols(), rank);
  auto measure = estimate<double>(oriented(values, {options.side, options.low}),
                                  on_threads(options.estimate, options.fit));
  drop_rows(values, options);
  FitResult<double> result = fit(measure, rank, options.fit);
  DataModel fitted{std::move(names),
                   std::move(result.model),
                   margins_of(values, options),
                   std::move(measure),
                   options.fit.seed,
                   result.loss,
                   joint_law_of(values, options)};
  fitted.unmodelled.seasons = !can_show_seasons(options.days_of_year);
  fitted.days_of_year = std::move(options.days_of_year);
  return fitted;
}

}  // namespace maxpca::detail
