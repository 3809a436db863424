#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/new_data.hpp>
#include <maxpca/data/detail/time_order.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca::detail {

/// Keeps the rows that come after the last that a model has seen, and warns if some are missing.
inline void keep_new_rows(Dataset& rows, const Volatility& seen,
                          std::optional<double> rows_per_year) {
  if (!seen.last_second || rows.times.empty()) {
    rows.notes.push_back({NoteKind::doubtful_times,
                          "without dates, all rows count as new, and the first as the oldest"});
    return;
  }
  std::vector<Index> kept;
  for (Index row = 0; row < rows.rows(); ++row) {
    if (at(rows.times.seconds, row) > *seen.last_second) kept.push_back(row);
  }
  keep_rows(rows, kept);
  if (kept.empty() || !rows_per_year) return;
  constexpr double holidays = 4;
  const auto days =
      static_cast<double>(rows.times.seconds.front() - *seen.last_second) / seconds_in_day;
  if (days <= holidays + 1.5 * 365 / *rows_per_year) return;
  rows.notes.push_back({NoteKind::lost_returns,
                        "the model has seen no row between " + seen.last_time + " and " +
                            rows.times.iso(0) + ", so its volatility misses what happened then"});
}

/// Prices in place of returns would raise the volatility a thousandfold.
inline void check_like_record(const Dataset& rows, Index k, const Margin& margin) {
  constexpr double furthest = 5;  // Times the record's range.
  const double range = margin.record().front() - margin.record().back();
  const double most = std::max(std::abs(margin.record().front()), std::abs(margin.record().back()));
  for (Index row = 0; row < rows.rows(); ++row) {
    if (!(std::abs(rows.values(row, k)) > most + furthest * range)) continue;
    refuse_data(rows, row_place(rows, row) + ", column " + rows.name(k) + " is " +
                          text::significant(rows.values(row, k)) +
                          ", far beyond all that was fitted; if these are prices, give " +
                          mention(Option::returns));
  }
}

/// Lets a model's volatility follow some further rows, whose notes say what was done.
inline void follow_rows(DataModel& fitted, Dataset& rows) {
  if (!fitted.adjusted || !fitted.adjusted->adjustment.volatility)
    throw Refusal("new rows update only a model that was fitted with " +
                  mention(Option::volatility));
  check_consistent(rows);
  keep_variables(rows, fitted.variables);
  check_series(rows, "an update");
  auto adjusted = std::make_shared<AdjustedRecord>(*fitted.adjusted);
  Volatility& volatility = *adjusted->adjustment.volatility;
  keep_new_rows(rows, volatility, fitted.rows_per_year);
  for (Index k = 0; k < rows.variables(); ++k) {
    check_like_record(rows, k, fitted.margins[k]);
    Garch& garch = at(volatility.variables, k);
    for (const double value : entries(rows.values.col(k)))
      garch.tomorrow = garch.next(garch.tomorrow, value);
  }
  if (rows.rows() > 0) {
    const bool is_dated = !rows.times.empty();
    volatility.last_second = is_dated ? std::optional(rows.times.seconds.back()) : std::nullopt;
    volatility.last_time = is_dated ? rows.times.iso(rows.rows() - 1) : "";
  }
  rows.notes.push_back(
      {NoteKind::effects,
       "the volatility has followed " + text::counted(rows.rows(), "new row") +
           (volatility.last_time.empty() ? "" : ", up to " + volatility.last_time)});
  fitted.adjusted = std::move(adjusted);
}

}  // namespace maxpca::detail
