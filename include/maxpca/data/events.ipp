#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/time_order.hpp>
#include <maxpca/data/events.hpp>

namespace maxpca {

namespace detail {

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

}  // namespace detail

MAXPCA_INLINE Dataset decluster(Dataset series, Duration window, Side side) {
  return decluster(std::move(series), window, side, {});
}

MAXPCA_INLINE Dataset decluster(Dataset series, Duration window, Side side,
                                const std::vector<std::string>& low) {
  detail::check_consistent(series);
  const detail::Sides sides = detail::sides_of(series.names, side, low);
  detail::require(window.count() > 0, "the window must be at least a second long");
  detail::check_series(series, mention(Option::window));
  const Index rows = series.rows();
  const Times times = detail::end_to_end(
      series, {detail::times_for_windows(series, window), series.times.calendar});
  // No window reaches from one member to the next.
  const std::int64_t length =
      series.members.empty() ? window.count()
                             : std::min(window.count(), detail::calendar_cycle(times.calendar));
  const auto found = detail::decluster_in_time<double>(detail::oriented(series.values, sides),
                                                       length, times.seconds);
  std::vector<Index> peaks;
  for (const EventWindow& event : found.windows) peaks.push_back(event.peak);
  series.values = detail::oriented(found.events, sides);
  detail::keep_descriptions(series, peaks);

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
  return series;
}

}  // namespace maxpca
