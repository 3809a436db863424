#pragma once

#include <string>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/select/decluster.hpp>

namespace maxpca {
namespace detail {

inline void check_daily(Dataset& series) {
  if (series.time_fault) throw DataError(*series.time_fault);
  if (series.times.empty()) {
    series.notes.push_back({NoteKind::doubtful_times,
                            "there is no column of dates, so the rows count as consecutive days"});
    return;
  }
  bool daily = false;
  for (Index row = 1; row < series.rows(); ++row) {
    const std::int64_t step = at(series.times, row) - at(series.times, row - 1);
    daily = daily || step == 1;
    if (step > 0) continue;
    refuse_data(series, row_place(series, row) + " is not a later day than " +
                            row_place(series, row - 1) +
                            "; a daily series must be in order of time");
  }
  if (daily) return;
  series.notes.push_back({NoteKind::doubtful_times,
                          "no two rows are consecutive days, so each is an event of its own"});
}

}  // namespace detail

/// Turns a daily series into nearly independent events of `window` days; see the overload for a
/// matrix. An event has the labels and the time of its most extreme day.
inline Dataset decluster(Dataset series, Index window, Side side = Side::upper) {
  detail::check_consistent(series);
  detail::check_daily(series);
  const Index days = series.rows();
  const auto found = decluster(detail::oriented(series.values, side), window, series.times);
  Index covered = 0;
  std::vector<Index> peaks;
  for (const EventWindow& event : found.windows) {
    covered += event.last - event.first + 1;
    peaks.push_back(event.peak);
  }
  series.values = detail::oriented(found.events, side);
  detail::keep_descriptions(series, peaks);
  series.notes.push_back({NoteKind::declustered, text::counted(series.rows(), "event") + " from " +
                                                     text::counted(days, "day") + "; " +
                                                     text::counted(days - covered, "day") +
                                                     " beside a larger event formed none"});
  return series;
}

}  // namespace maxpca
