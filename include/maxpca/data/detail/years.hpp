#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <maxpca/data/detail/members.hpp>

// How many rows make a year. docs/time.md explains the method.
namespace maxpca::detail {

/// The mean of some steps, in days, without the holes in the record. A hole is far longer than
/// nearly all other steps, so that the long waits between clustered rows are none. Steps that are
/// `spaced` by more than a day and hardly vary, as between declustered events, can show many holes.
inline double mean_without_holes(std::vector<double> steps, bool spaced) {
  std::sort(steps.begin(), steps.end());
  const auto all_but = [&](Index share) {
    return at(steps, std::max<Index>(0, size_of(steps) - 2 - size_of(steps) / share));
  };
  const bool even = spaced && all_but(8) <= 2 * all_but(2);
  steps.erase(
      std::upper_bound(steps.begin(), steps.end(), std::max(20.0, 5 * all_but(even ? 8 : 100))),
      steps.end());
  return std::accumulate(steps.begin(), steps.end(), 0.0) / static_cast<double>(steps.size());
}

inline bool spans_a_year(const Times& times) {
  const auto [first, last] = std::minmax_element(times.seconds.begin(), times.seconds.end());
  return !times.empty() && static_cast<double>(*last - *first) >=
                               (days_in_year(times.calendar) - 1.5) * seconds_in_day;
}

/// Of sorted times that all differ, but for a new beginning with each member. The days of the year
/// that never occur are cut out of the axis, so that the winters between the summers of a seasonal
/// record count neither as time nor as holes.
inline std::optional<double> rows_per_year_of(const Times& times,
                                              const std::vector<std::string>& members = {}) {
  const Index rows = size_of(times.seconds);
  std::vector<double> places;
  for (const std::int64_t time : times.seconds) {
    places.push_back(static_cast<double>(time) / seconds_in_day);
  }
  double year = days_in_year(times.calendar);
  if (spans_a_year(times)) {
    const auto slot = [](Date date) { return 31 * (date.month - 1) + date.day - 1; };
    std::array<double, 372> rank{};
    for (Index i = 0; i < rows; ++i) at(rank, slot(times.date(i))) = 1;
    std::partial_sum(rank.begin(), rank.end(), rank.begin());
    year = rank.back();
    for (Index i = 0; i < rows; ++i) {
      const Date date = times.date(i);
      at(places, i) += static_cast<double>(date.year) * year + at(rank, slot(date)) -
                       static_cast<double>(times.day(i));
    }
  }
  std::vector<double> steps;
  for (Index i = 1; i < rows; ++i) {
    if (members.empty() || at(members, i) == at(members, i - 1))
      steps.push_back(at(places, i) - at(places, i - 1));
  }
  if (steps.empty()) return std::nullopt;
  return year /
         mean_without_holes(std::move(steps), usual_step(times.seconds) >= 2 * seconds_in_day);
}

/// The year of each row by a label of whole years; or nothing.
inline std::vector<std::int64_t> labelled_years(const Dataset& data) {
  for (const LabelColumn& label : data.labels) {
    if (label.kind != LabelKind::year) continue;
    std::vector<std::int64_t> years;
    for (const std::string& cell : label.cells) {
      if (cell.size() != 4 || cell.find_first_not_of("0123456789") != std::string::npos) break;
      years.push_back(std::stoll(cell));
    }
    if (years.size() == label.cells.size()) return years;
  }
  return {};
}

/// Of events that only have their year. A year without one counts as covered where chance explains
/// it; with fewer than ten years, a first and a last that are not whole would matter too much.
inline std::optional<double> rows_per_year_of(const std::vector<std::int64_t>& years) {
  const std::set<std::int64_t> seen(years.begin(), years.end());
  if (seen.size() < 10) return std::nullopt;
  if (seen.size() == years.size()) return 1;
  const double rate = static_cast<double>(years.size()) / static_cast<double>(seen.size());
  double covered = 1;
  for (auto year = std::next(seen.begin()); year != seen.end(); ++year) {
    const auto empty = static_cast<double>(*year - *std::prev(year) - 1);
    covered += 1 + (empty * (rate - 1) < 8 ? empty : 0);
  }
  return static_cast<double>(years.size()) / covered;
}

/// Of rows in order that only have their year: all rows over the years of all members.
inline std::optional<double> rows_per_labelled_year(const Dataset& data) {
  const std::vector<std::int64_t> years = labelled_years(data);
  if (data.members.empty() || years.empty()) return rows_per_year_of(years);
  double covered = 0;
  for (Index first = 0, end = 1; first < data.rows(); first = end++) {
    while (end < data.rows() && continues(data, end)) ++end;
    const std::vector<std::int64_t> own(years.begin() + first, years.begin() + end);
    const std::optional<double> rate = rows_per_year_of(own);
    if (!rate) return std::nullopt;
    covered += static_cast<double>(own.size()) / *rate;
  }
  return static_cast<double>(years.size()) / covered;
}

/// What the times or years of a dataset in order of time give. Repeated times give nothing, since
/// they may be copies, or members of an ensemble that nothing tells apart.
inline std::optional<double> rows_per_year_of(const Dataset& data) {
  const std::vector<std::int64_t>& times = data.times.seconds;
  if (times.empty()) return rows_per_labelled_year(data);
  for (Index row = 1; row < size_of(times); ++row) {
    if (at(times, row) == at(times, row - 1) && continues(data, row)) return std::nullopt;
  }
  return rows_per_year_of(data.times, data.members);
}

}  // namespace maxpca::detail
