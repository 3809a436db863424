#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/data/detail/years.hpp>

// Sets the members of an ensemble against each other, at the times that they share.
namespace maxpca::detail {

/// The time of each row, or else its year, or else its place in its member.
inline std::vector<std::int64_t> places_in_time(const Dataset& ensemble) {
  std::vector<std::int64_t> places =
      ensemble.times.empty() ? labelled_years(ensemble) : ensemble.times.seconds;
  if (!places.empty()) return places;
  std::map<Index, std::int64_t> seen;
  for (const Index member : member_numbers(ensemble)) places.push_back(seen[member]++);
  return places;
}

/// An ensemble as one record in order of time, whose years have the rows of all members. A change
/// that they share shows in it once, and their differences show as none.
inline Dataset interleaved(Dataset ensemble) {
  const std::vector<std::int64_t> places = places_in_time(ensemble);
  keep_rows(ensemble, sorted_indices(ensemble.rows(), [&](Index a, Index b) {
              return at(places, a) < at(places, b);
            }));
  if (ensemble.rows_per_year) {
    *ensemble.rows_per_year *= static_cast<double>(places.size()) /
                               static_cast<double>(std::set(places.begin(), places.end()).size());
  }
  return ensemble;
}

/// A variable's values in the first member that has any.
inline std::vector<double> values_of_one_member(const Dataset& ensemble, Index variable) {
  std::vector<double> record;
  Index first = 0;
  for (Index row = 0; row < ensemble.rows(); ++row) {
    if (std::isnan(ensemble.values(row, variable))) continue;
    if (record.empty()) first = row;
    if (at(ensemble.members, row) == at(ensemble.members, first))
      record.push_back(ensemble.values(row, variable));
  }
  return record;
}

using RowPairs = std::vector<std::pair<Index, Index>>;

/// The mean distance between the values of pairs of rows; NaN if too few have values.
inline double mean_distance(const Dataset& data, Index variable, const RowPairs& pairs) {
  double sum = 0;
  double count = 0;
  for (const auto& [a, b] : pairs) {
    const double distance = std::abs(data.values(a, variable) - data.values(b, variable));
    if (std::isnan(distance)) continue;
    sum += distance;
    ++count;
  }
  return count < 30 ? gap : sum / count;
}

/// The variables, of so many, in which members are compared.
inline std::vector<Index> compared_across_members(Index variables) {
  constexpr Index most = 20;
  std::vector<Index> compared;
  for (Index k = 0; k < variables; k += 1 + variables / most) compared.push_back(k);
  return compared;
}

/// Warns if the members share their weather, as those of a reanalysis or a short forecast do. In
/// most of some variables they then differ from each other far less than from the year before.
inline std::optional<Note> note_on_alike_members(const Dataset& ensemble,
                                                 const std::vector<Index>& variables) {
  const Times& times = ensemble.times;
  std::map<std::int64_t, Index> first_at;
  RowPairs at_one_time;
  for (Index row = 0; row < size_of(times.seconds); ++row) {
    const Index first = first_at.try_emplace(at(times.seconds, row), row).first->second;
    if (at(ensemble.members, first) != at(ensemble.members, row))
      at_one_time.emplace_back(first, row);
  }
  RowPairs a_year_apart;
  for (const auto& [time, row] : first_at) {
    const Date date = times.date(row);
    const auto day = day_number({date.year + 1, date.month, date.day}, times.calendar);
    if (!day) continue;
    const auto later = first_at.find(time + (*day - times.day(row)) * seconds_in_day);
    if (later != first_at.end()) a_year_apart.emplace_back(row, later->second);
  }
  Index lead = 0;
  for (const Index k : variables) {
    const double ratio =
        mean_distance(ensemble, k, at_one_time) / mean_distance(ensemble, k, a_year_apart);
    if (!std::isnan(ratio)) lead += ratio < 0.6 ? 1 : -1;
  }
  if (lead <= 0) return std::nullopt;
  return Note{NoteKind::doubtful_reading,
              "the members differ far less from each other than one year does from the next, so "
              "they repeat the same events and the intervals are too narrow; take one member, or "
              "only the late part of each forecast"};
}

}  // namespace maxpca::detail
