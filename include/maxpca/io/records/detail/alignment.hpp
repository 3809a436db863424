#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/records/detail/cadence.hpp>
#include <maxpca/io/records/detail/days.hpp>

// Ways to give the same stamp to times that mean the same. None gives it to two times of one series
// that could stay apart.
namespace maxpca::io::detail {

using Cadences = std::vector<Cadence>;

/// For each moment of each clock, the stamp of its row.
using RowStamps = std::map<const Clock*, std::vector<Stamp>>;

template <typename StampOf>
RowStamps row_stamps(const Cadences& all, StampOf stamp_for) {
  RowStamps found;
  for (const Cadence& series : all) {
    const auto [own, is_new] = found.try_emplace(&series.clock());
    if (!is_new) continue;
    own->second.reserve(series.clock().moments.size());
    for (const Moment& moment : series.clock().moments) own->second.push_back(stamp_for(moment));
  }
  return found;
}

/// Of the times of a series that fall in one row, the nearest to it stays there. Each other one
/// gets a row of its own.
template <typename TimeOf>
void part_neighbours(const Cadence& series, RowStamps& rows, TimeOf time_of) {
  std::vector<Stamp>& stamps = rows.at(&series.clock());
  const auto time = [&](Code code) { return time_of(series.clock().moments[code]); };
  std::optional<Code> holder;
  for (Code code : series.in_order()) {
    if (!holder || stamps[code] != stamps[*holder]) {
      holder = code;
    } else if (time(code) != time(*holder)) {
      const Stamp row = stamps[code];
      if (std::abs(time(code) - row) < std::abs(time(*holder) - row)) std::swap(code, *holder);
      stamps[code] = time(code);
    }
  }
}

inline RowStamps by_exact_time(const Cadences& all) {
  return row_stamps(all, [](const Moment& moment) { return moment.key(false); });
}

inline RowStamps by_day(const Cadences& all, std::optional<bool> utc_midnights, Remarks& remarks) {
  RowStamps rows = row_stamps(all, [](const Moment& moment) { return moment.key(true); });
  std::set<std::string> told;
  for (const Cadence& series : all) {
    const Clock& clock = series.clock();
    // A file that declares its calendar is a model's, whose clock is UTC.
    const DayRule rule(series.keeps_its_hour() ? series.sample() : series.sample(series.size()),
                       clock.calendar ? utc_midnights.value_or(false) : utc_midnights);
    if (rule.doubt() && told.insert(rule.doubt()->text()).second) {
      remarks.notes.push_back({NoteKind::doubtful_times, clock.source + ": " + *rule.doubt()});
    }
    if (!rule.moves_dates()) continue;
    std::vector<Stamp>& stamps = rows.at(&clock);
    for (const Code code : series.rows().moments) stamps[code] = rule.day_of(clock.moments[code]);
  }
  return rows;
}

/// The year that ends before `first_month`.
inline RowStamps by_year(const Cadences& all, int first_month) {
  return row_stamps(all, [&](const Moment& moment) {
    const Date date = date_in(moment.local);
    return date.year + (first_month > 1 && date.month >= first_month ? 1 : 0);
  });
}

/// The month with which years can begin, so that no series has two times in one.
inline std::optional<int> first_month_of_years(const Cadences& all) {
  for (const int month : {10, 1, 11, 9, 7, 4, 8, 6, 12, 5, 3, 2}) {
    const RowStamps rows = by_year(all, month);
    const auto has_one_a_year = [&](const Cadence& series) {
      std::set<Stamp> times;
      std::set<Stamp> years;
      for (const Code code : series.rows().moments) {
        times.insert(series.clock().moments[code].local);
        years.insert(rows.at(&series.clock())[code]);
      }
      return years.size() == times.size();
    };
    if (std::all_of(all.begin(), all.end(), has_one_a_year)) return month;
  }
  return std::nullopt;
}

}  // namespace maxpca::io::detail
