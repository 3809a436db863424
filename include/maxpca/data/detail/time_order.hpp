#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/data/detail/years.hpp>

namespace maxpca::detail {

/// Sorts the rows by their members and times, and finds the rows in a year unless they are known.
inline void put_in_time_order(Dataset& data) {
  const std::vector<std::int64_t>& times = data.times.seconds;
  const std::vector<Index> members = member_numbers(data);
  const auto precedes = [&](Index a, Index b) {
    if (!members.empty() && at(members, a) != at(members, b))
      return at(members, a) < at(members, b);
    return !times.empty() && at(times, a) < at(times, b);
  };
  Index row = 1;
  while (row < data.rows() && !precedes(row, row - 1)) ++row;
  if (row < data.rows()) {
    keep_rows(data, sorted_indices(data.rows(), precedes));
    data.notes.push_back({NoteKind::reading, members.empty()
                                                 ? "put the rows in order of time, the oldest first"
                                                 : "put the rows in order of member and of time"});
  }
  if (!data.rows_per_year) data.rows_per_year = rows_per_year_of(data);
}

/// Says where a dataset in order of time repeats one, if it does.
inline std::optional<std::string> repeated_time(const Dataset& data) {
  std::vector<Index> repeats;
  for (Index row = 1; row < size_of(data.times.seconds); ++row) {
    if (at(data.times.seconds, row) == at(data.times.seconds, row - 1) && continues(data, row))
      repeats.push_back(row);
  }
  if (repeats.empty()) return std::nullopt;
  const Index row = repeats.front();
  return row_time(data, row) + " is there twice, in " + row_place(data, row - 1) + " and " +
         row_place(data, row) +
         (repeats.size() > 1 ? " (the first of " + std::to_string(repeats.size()) + " repeats)"
                             : "");
}

/// Readies a series for `work` that needs each row to follow the one before.
inline void check_series(Dataset& data, const Message& work) {
  if (data.time_fault) refuse_data(data, *data.time_fault);
  put_in_time_order(data);
  if (const auto repeat = repeated_time(data)) {
    const bool hourly = usual_step(data.times.seconds) < seconds_in_day;
    refuse_data(
        data, *repeat + ", but " + work + " needs one row for each time" +
                  (hourly ? "; if the clocks went back, write the times with their offsets" : ""));
  }
}

}  // namespace maxpca::detail
