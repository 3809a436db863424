#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include <maxpca/data/detail/members.hpp>
#include <maxpca/select/decluster.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// A length of time as the option `window` takes it: days, or else hours.
inline std::string window_text(double seconds) {
  if (seconds >= 2 * seconds_in_day) return text::fixed(seconds / seconds_in_day, 0);
  return text::fixed(std::ceil(seconds / 3600), 0) + "h";
}

/// Warns if the most extreme rows of a dated series follow each other far more often than chance
/// has them do. The suggested window reaches as far to each side as most of that excess.
inline void note_clusters(Dataset& data, const EstimatedMeasure<double>& measure) {
  // The excess must be large enough to shorten a return period, and far beyond chance.
  constexpr double least_excess = 0.2;
  constexpr double deviations = 4;
  constexpr double most_days = 15;  // To each side. Dependence that reaches further is the season.
  const Index count = std::min(measure.size(), data.rows() / 10);
  if (data.times.empty() || count < 10) return;
  std::vector<bool> extreme(static_cast<std::size_t>(data.rows()));
  for (Index i = 0; i < count; ++i) at(extreme, at(measure.source_rows, i)) = true;
  const double by_chance = static_cast<double>(count) / static_cast<double>(data.rows());
  const std::vector<Index> members = member_numbers(data);
  const auto excess = [&](Index lag) {
    Index followed = 0;
    for (Index row = lag; row < data.rows(); ++row) {
      followed += at(extreme, row - lag) && at(extreme, row) &&
                  (members.empty() || at(members, row - lag) == at(members, row));
    }
    return static_cast<double>(followed) / static_cast<double>(count) - by_chance;
  };
  const double next = excess(1);
  if (next < std::max(least_excess, deviations * std::sqrt(by_chance / static_cast<double>(count))))
    return;

  const auto step = static_cast<double>(usual_step(data.times.seconds));
  const double furthest = std::max(2.0, std::min(most_days * seconds_in_day / step, 500.0));
  Index reach = 2;
  while (static_cast<double>(reach) < furthest && excess(reach) > next / 3) ++reach;
  data.notes.push_back(
      {NoteKind::clustered,
       "the extreme rows cluster in time: " + text::fixed(100 * (next + by_chance), 0) +
           "% of the largest are followed by another, so one event counts several times; give " +
           mention(Option::window, window_text(static_cast<double>(2 * reach + 1) * step)) +
           ", or as long as an event lasts"});
}

/// By how much the share of some extreme events that another follows lies above what their seasons
/// explain. It is 0 unless that is far beyond chance.
inline double excess_followers(const Times& times, const std::vector<Index>& extreme,
                               Duration window) {
  const Index rows = size_of(times.seconds);
  std::array<double, 13> in_month{};
  std::array<double, 13> extreme_in_month{};
  for (Index row = 0; row < rows; ++row) ++at(in_month, times.date(row).month);
  for (const Index row : extreme) ++at(extreme_in_month, times.date(row).month);
  const std::set<Index> is_extreme(extreme.begin(), extreme.end());
  double followed = 0;
  double expected = 0;
  for (const Index row : extreme) {
    if (row + 1 == rows || at(times.seconds, row + 1) - at(times.seconds, row) > 2 * window.count())
      continue;
    const int month = times.date(row + 1).month;
    followed += static_cast<double>(is_extreme.count(row + 1));
    expected += at(extreme_in_month, month) / at(in_month, month);
  }
  return followed < expected + 3 * std::sqrt(expected + 1)
             ? 0
             : (followed - expected) / static_cast<double>(extreme.size());
}

/// Warns if the largest events still follow each other, and names the first longer window at which
/// they no longer do. It looks at about one event a year, since those decide a return period.
/// `by_severity(windows)` orders the maxima of the events in some windows, or without any the
/// events themselves.
template <typename BySeverity>
void note_clustered_events(Dataset& events, const EstimatedMeasure<double>& measure,
                           Duration window, BySeverity by_severity) {
  constexpr double least_excess = 0.2;
  if (events.times.empty()) return;
  const auto years = static_cast<Index>(static_cast<double>(events.rows()) /
                                        events.rows_per_year.value_or(HUGE_VAL));
  const auto excess_of = [&](const Times& times, std::vector<Index> largest, Duration length) {
    const Index count =
        std::min({size_of(largest), size_of(times.seconds) / 10, std::max<Index>(30, years)});
    largest.resize(static_cast<std::size_t>(count));
    return excess_followers(times, largest, length);
  };
  const Times in_turn = end_to_end(events, events.times);
  const double excess = excess_of(in_turn, measure.source_rows, window);
  if (excess < least_excess) return;

  Duration enough = window;
  const std::vector<Index> order = by_severity(std::vector<EventWindow>());
  for (const double length :
       {0.25, 0.5, 1., 2., 3., 5., 7., 10., 14., 21., 30., 45., 60., 90., 120., 180., 365.}) {
    if (days(length) < 3 * window / 2) continue;
    enough = days(length);
    const std::vector<EventWindow> longer = cut_windows(order, enough.count(), in_turn.seconds);
    Times peaks{{}, events.times.calendar};
    for (const EventWindow& event : longer)
      peaks.seconds.push_back(at(in_turn.seconds, event.peak));
    if (excess_of(peaks, by_severity(longer), enough) < least_excess / 2) break;
  }
  events.notes.push_back(
      {NoteKind::clustered,
       "the events still cluster in time: " + text::fixed(100 * excess, 0) +
           "% more of the largest are followed by another than their seasons explain, so one event "
           "counts several times; give " +
           mention(Option::window, window_text(static_cast<double>(enough.count())))});
}

}  // namespace maxpca::detail
