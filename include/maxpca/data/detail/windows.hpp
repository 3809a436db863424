#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include <maxpca/data/detail/time_order.hpp>
#include <maxpca/margins/side.hpp>
#include <maxpca/select/decluster.hpp>

namespace maxpca::detail {

/// The times of the rows, or else consecutive days.
inline std::vector<std::int64_t> times_for_windows(Dataset& series, Duration window) {
  if (!series.times.empty()) return series.times.seconds;
  if (window.count() % seconds_in_day != 0) {
    refuse_data(series, "there is no column of times, so " + mention(Option::window) +
                            " must be whole days, a row each");
  }
  series.notes.push_back({NoteKind::doubtful_times,
                          "there is no column of dates, so the rows count as consecutive days"});
  std::vector<std::int64_t> times;
  for (Index row = 0; row < series.rows(); ++row) times.push_back(row * seconds_in_day);
  return times;
}

/// The windows of a series. Once that is in order of time, `by_severity()` gives its rows, the most
/// extreme first.
template <typename BySeverity>
std::vector<EventWindow> windows_of(Dataset& series, Duration window, BySeverity by_severity) {
  require(window.count() > 0, "the window must be at least a second long");
  check_series(series, mention(Option::window));
  const Times times =
      end_to_end(series, {times_for_windows(series, window), series.times.calendar});
  // No window reaches from one member to the next.
  const std::int64_t length = series.members.empty()
                                  ? window.count()
                                  : std::min(window.count(), calendar_cycle(times.calendar));
  check_at_least(series.rows(), 1, "the number of rows");
  return cut_windows(by_severity(), length, times.seconds);
}

/// Turns a series into the events of its windows, with a note on them.
inline void keep_events(Dataset& series, const std::vector<EventWindow>& windows,
                        const Sides& sides, Duration window) {
  const Index rows = series.rows();
  series.values = maxima_in<double>(oriented(series.values, sides), windows);
  sides.turn(series.values);
  std::vector<Index> peaks;
  peaks.reserve(windows.size());
  for (const EventWindow& event : windows) peaks.push_back(event.peak);
  keep_descriptions(series, peaks);

  std::string note = text::counted(series.rows(), "event") + " from " + text::counted(rows, "row");
  if (series.rows_per_year) {
    *series.rows_per_year *= static_cast<double>(series.rows()) / static_cast<double>(rows);
    note += ", " + text::significant(*series.rows_per_year, 4) + " a year";
  }
  series.notes.push_back({NoteKind::declustered, note});
  if (series.rows() == rows && window > days(1)) {
    series.notes.push_back({NoteKind::doubtful_times,
                            "no two rows lie within one window, so each is an event of its own"});
  }
}

}  // namespace maxpca::detail
