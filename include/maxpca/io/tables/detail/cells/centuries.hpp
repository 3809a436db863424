#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/io/detail/stamps.hpp>

// By itself, a year of two digits lies from 1969 to 2068. Among others it may lie earlier.
namespace maxpca::io::detail {

/// Years of two digits in any order, as in a long table, that run from 68 into 69: the run begins
/// in the earlier century too.
inline void join_centuries(std::vector<std::int64_t>& years) {
  const std::set<std::int64_t> seen(years.begin(), years.end());
  if (seen.count(1969) == 0 || seen.size() == 100) return;
  std::int64_t first = 2069;
  while (seen.count(first - 1) > 0) --first;
  for (std::int64_t& year : years) year -= year >= first ? 100 : 0;
}

/// The same years with the centuries that make them rise in steps of at most a few years, if any
/// do. The last keeps its own.
inline bool run_through_centuries(std::vector<std::int64_t>& years) {
  constexpr std::int64_t longest_step = 20;
  std::vector<std::int64_t> run = years;
  for (std::size_t i = run.size(); i-- > 1;) {
    const std::int64_t step = floor_mod(run[i] - run[i - 1], 100);
    if (step > longest_step) return false;
    run[i - 1] = run[i] - step;
  }
  years = std::move(run);
  return true;
}

/// Gives years of two digits the centuries that their order shows.
inline void settle_centuries(Moments& moments) {
  std::vector<std::int64_t> years;
  for (const Moment& moment : moments) years.push_back(date_in(moment.local).year);
  if (!run_through_centuries(years)) {
    std::reverse(years.begin(), years.end());
    if (!run_through_centuries(years)) join_centuries(years);
    std::reverse(years.begin(), years.end());
  }
  for (std::size_t i = 0; i < moments.size(); ++i) {
    moments[i].local += stamp_of({years[i] - date_in(moments[i].local).year, 1, 1});
  }
}

}  // namespace maxpca::io::detail
