#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include <maxpca/io/netcdf/detail/contents.hpp>
#include <maxpca/io/netcdf/detail/packing.hpp>
#include <maxpca/io/records/detail/series.hpp>

namespace maxpca::io::detail::netcdf {

/// The time at each place along a variable's time axes.
class ValueTimes {
 public:
  static constexpr Code none = ~Code{0};  ///< For a time that was never written.

  ValueTimes(const File& file, const Measured& measured, const std::string& source,
             Remarks& remarks) {
    const Variable& time = *measured.time;
    const std::vector<int> axes = measured.time_axes();
    check_table_size(file.size(axes), 1);
    const TimeScale scale(file, time, remarks);
    clock = std::make_shared<Clock>(Clock{source, {}, Key::time, scale.calendar()});
    const std::vector<double> counts =
        file.spread(starts_of(file, time, remarks), time.dimensions, axes);
    std::vector<double> leads(counts.size());
    if (const Variable* lead = measured.lead) {
      leads = file.spread(values_of(file, *lead, false), lead->dimensions, axes);
      const double unit = seconds_in_unit(file.text(*lead, "units"));
      for (double& ahead : leads) ahead *= unit;
    }
    for (std::size_t i = 0; i < counts.size(); ++i) {
      codes.push_back(std::isnan(counts[i] + leads[i]) ? none
                                                       : static_cast<Code>(clock->moments.size()));
      if (codes.back() != none) clock->moments.push_back(scale(counts[i], leads[i]));
    }
  }

  bool are_distinct() const {
    std::set<Stamp> seen;
    return std::all_of(clock->moments.begin(), clock->moments.end(),
                       [&](const Moment& moment) { return seen.insert(moment.local).second; });
  }

  /// The share of the places from which the time is later at the one `step` further on.
  double share_rising(std::size_t step) const {
    double rising = 0;
    for (std::size_t i = step; i < codes.size(); ++i) {
      if (codes[i] == none || codes[i - step] == none) continue;
      rising += clock->moments[codes[i]].local > clock->moments[codes[i - step]].local ? 1 : 0;
    }
    return rising / static_cast<double>(codes.size());
  }

  std::shared_ptr<Clock> clock;
  std::vector<Code> codes;  ///< The place of each in the clock.

 private:
  /// A stamp at the end of its bounds is moved to their start, since January's mean may be stamped
  /// 1 February.
  static std::vector<double> starts_of(const File& file, const Variable& time, Remarks& remarks) {
    std::vector<double> counts = values_of(file, time, false);
    const Variable* bounds = file.find(file.text(time, "bounds"), time);
    if (bounds == nullptr || !bounds->is_number() ||
        file.size(bounds->dimensions) != 2 * file.size(time.dimensions))
      return counts;
    const std::vector<double> ends = values_of(file, *bounds, false);
    bool moved = false;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const auto [start, end] = std::minmax(ends[2 * i], ends[2 * i + 1]);
      if (!(start < end && counts[i] == end)) continue;
      counts[i] = start;
      moved = true;
    }
    if (moved)
      remarks.note("the times stand at the ends of their periods, so each is dated by its start");
    return counts;
  }
};

}  // namespace maxpca::io::detail::netcdf
