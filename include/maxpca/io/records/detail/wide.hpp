#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/io/records/detail/days.hpp>
#include <maxpca/io/records/detail/row_keys.hpp>
#include <maxpca/io/tables/table.hpp>

// One wide table, read by itself: its rows stay rows, with all their labels.
namespace maxpca::io::detail {

/// Whether all have the same time of day on their own clocks, and so stand for dates.
inline bool are_daily(const Moments& moments) {
  return std::all_of(moments.begin(), moments.end(), [&](const Moment& moment) {
    return second_in(moment.local) == second_in(moments[0].local);
  });
}

/// The times of rows, of which the i-th has moments[code(i)].
template <typename Code>
Times times_at(const Moments& moments, std::size_t rows, Code code,
               std::optional<bool> utc_midnights, Remarks& remarks) {
  const DayRule rule(moments, utc_midnights);
  const bool daily = are_daily(moments) || (rule.moves_dates() && (utc_midnights || rule.doubt()));
  const auto zoned = std::count_if(moments.begin(), moments.end(),
                                   [](const Moment& moment) { return moment.offset.has_value(); });
  if (!daily && zoned > 0 && zoned < maxpca::detail::size_of(moments)) {
    remarks.warn("only some times have a zone; the others are taken as UTC");
  }
  if (daily && rule.doubt()) remarks.notes.push_back({NoteKind::doubtful_times, *rule.doubt()});
  std::vector<Stamp> stamps;
  std::vector<std::int64_t> offsets;
  stamps.reserve(rows);
  for (std::size_t row = 0; row < rows; ++row) {
    const Moment& moment = moments[code(row)];
    stamps.push_back(daily ? rule.day_of(moment) : moment.key(false));
    if (!daily && zoned > 0) offsets.push_back(moment.offset.value_or(0));
  }
  Times times = times_of(stamps, calendar_of(stamps, remarks), !offsets.empty());
  keep_offsets(times, std::move(offsets));
  return times;
}

inline Times row_times(const Scan& scan, const RowKeys& keys, const ReadOptions& options,
                       Remarks& remarks) {
  const auto clock =
      clock_of(keys.times, Key::time, scan.body.lines, options.date_order, "", remarks);
  if (clock->vague) throw Error(*clock->vague);
  const auto code = [&](std::size_t row) { return keys.times.codes[row]; };
  return times_at(clock->moments, scan.body.rows(), code, options.utc_midnights, remarks);
}

/// Whether a column only repeats the year, month, day, hour, or day of the year of the times.
inline bool repeats_calendar(Values values, const Times& times) {
  if (values.size < 20 || !whole_between(values, 0, 9999) ||
      all_steps(values, [](double step) { return step == 0; })) {
    return false;
  }
  for (std::size_t part = 0; part < 5; ++part) {
    Index row = 0;
    for (const double value : values) {
      const Date date = times.date(row);
      const std::int64_t parts[] = {
          date.year, date.month, date.day, second_in(maxpca::detail::at(times.seconds, row)) / 3600,
          times.day(row) + 1 - maxpca::detail::new_year(date.year, times.calendar)};
      if (value != static_cast<double>(parts[part])) break;
      ++row;
    }
    if (row == static_cast<Index>(values.size)) return true;
  }
  return false;
}

inline void label_calendar_copies(const Scan& scan, const Times& times, Selection& selection) {
  std::vector<std::size_t> variables;
  for (const std::size_t j : selection.variables) {
    if (!repeats_calendar(scan.body.column(j), times)) {
      variables.push_back(j);
      continue;
    }
    selection.kinds[j] = LabelKind::index;
    for (auto* list : {&selection.labels, &selection.guessed_labels}) {
      list->insert(std::upper_bound(list->begin(), list->end(), j), j);
    }
  }
  if (!variables.empty()) selection.variables = std::move(variables);
}

inline Dataset wide_dataset(Scan& scan, Selection& selection, const RowKeys& keys,
                            const ReadOptions& options, const std::string& source,
                            Remarks& remarks) {
  scan.settle(selection, options, remarks);
  Dataset data;
  Remarks on_times;
  // A list of events that gives only their months has no times.
  const bool listed_by_month =
      keys.coarse && keys.times.texts.size() * std::max<std::size_t>(1, keys.members.texts.size()) <
                         keys.times.codes.size();
  try {
    if (!keys.times.codes.empty() && keys.key == Key::time && !listed_by_month) {
      data.times = row_times(scan, keys, options, on_times);
    }
  } catch (const Error& error) {
    data.time_fault = error.message();
    on_times.notes.push_back(
        {NoteKind::doubtful_times, "the dates are not used: " + error.message()});
  }
  if (!data.times.empty() && options.columns.empty()) {
    label_calendar_copies(scan, data.times, selection);
  }

  Table table = table_of(scan, selection, options, remarks);
  data.values = std::move(table.values);
  data.names = std::move(table.names);
  if (data.names.size() == 1 && keys.stations.texts.size() == 1 &&
      !keys.stations.texts[0].empty()) {
    data.names = {printable(keys.stations.texts[0])};
  }
  data.labels = std::move(table.labels);
  data.lines = std::move(table.lines);
  data.source = source;
  data.notes = std::move(table.remarks);
  data.notes.insert(data.notes.end(), on_times.notes.begin(), on_times.notes.end());
  return data;
}

}  // namespace maxpca::io::detail
