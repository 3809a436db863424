#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

#include <maxpca/data/dataset.hpp>

// The members of an ensemble are records of their own, which stand one below the other.
namespace maxpca::detail {

/// Whether a row continues the record of the one before it.
inline bool continues(const Dataset& data, Index row) {
  return row > 0 && (data.members.empty() || at(data.members, row) == at(data.members, row - 1));
}

/// For each row the number of its member, in the order in which they first appear; or nothing.
inline std::vector<Index> member_numbers(const Dataset& data) {
  std::map<std::string_view, Index> known;
  std::vector<Index> numbers;
  for (Index row = 0; row < size_of(data.members); ++row) {
    numbers.push_back(continues(data, row)
                          ? numbers.back()
                          : known.try_emplace(at(data.members, row), size_of(known)).first->second);
  }
  return numbers;
}

/// The calendars repeat themselves after 400 years.
inline std::int64_t calendar_cycle(Calendar calendar) {
  return (new_year(2400, calendar) - new_year(2000, calendar)) * seconds_in_day;
}

/// The times of rows in order, with each member moved by whole cycles to over a cycle after the one
/// before. They then increase, and keep their days of the year.
inline Times end_to_end(const Dataset& data, Times times) {
  if (data.members.empty() || times.empty()) return times;
  const auto [first, last] = std::minmax_element(times.seconds.begin(), times.seconds.end());
  const std::int64_t cycle = calendar_cycle(times.calendar);
  const std::int64_t stride = ((*last - *first) / cycle + 2) * cycle;
  std::int64_t shift = 0;
  for (Index row = 1; row < size_of(times.seconds); ++row) {
    shift += continues(data, row) ? 0 : stride;
    at(times.seconds, row) += shift;
  }
  return times;
}

}  // namespace maxpca::detail
