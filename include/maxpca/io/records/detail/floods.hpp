#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/io/records/detail/alignment.hpp>

namespace maxpca::io::detail {

/// Joins lists of peaks, so that the peaks of one flood share a row. That has the date of the
/// first.
class FloodRows {
 public:
  static constexpr std::int64_t most_hours_apart = 36;

  explicit FloodRows(const Cadences& all) : rows_(by_exact_time(all)) {
    for (const Cadence& series : all) {
      for (const Code code : series.in_order()) {
        peaks_.push_back({seconds_of(series.clock().moments[code].key(false)), &series, code});
      }
    }
    std::stable_sort(peaks_.begin(), peaks_.end(),
                     [](const Peak& a, const Peak& b) { return a.time < b.time; });
    for (std::size_t first = 0, end = 1; first < peaks_.size(); first = end++) {
      while (end < peaks_.size() && wait_before(end) <= 3600 * most_hours_apart) ++end;
      divide(first, end);
    }
  }

  RowStamps rows() && { return std::move(rows_); }

 private:
  struct Peak {
    std::int64_t time;
    const Cadence* series;
    Code code;
  };

  std::int64_t wait_before(std::size_t peak) const {
    return peaks_[peak].time - peaks_[peak - 1].time;
  }

  /// One flood lasts at most three days, and has one peak at each gauge.
  bool are_one_flood(std::size_t first, std::size_t end) const {
    if (peaks_[end - 1].time - peaks_[first].time > 3 * seconds_in_day) return false;
    std::map<const Cadence*, std::int64_t> times;
    return std::all_of(&peaks_[first], peaks_.data() + end, [&](const Peak& peak) {
      return times.try_emplace(peak.series, peak.time).first->second == peak.time;
    });
  }

  /// Cuts a run of peaks at its longest waits until each part is one flood.
  void divide(std::size_t begin, std::size_t finish) {
    std::vector<std::pair<std::size_t, std::size_t>> waiting{{begin, finish}};
    while (!waiting.empty()) {
      const auto [first, end] = waiting.back();
      waiting.pop_back();
      if (are_one_flood(first, end)) {
        add_row(first, end);
        continue;
      }
      const auto merit = [&, start = first, stop = end](std::size_t peak) {
        return std::pair(wait_before(peak), std::min(peak - start, stop - peak));
      };
      std::size_t cut = first + 1;
      for (std::size_t peak = cut; peak < end; ++peak) cut = merit(peak) > merit(cut) ? peak : cut;
      waiting.insert(waiting.end(), {{cut, end}, {first, cut}});
    }
  }

  /// The second flood of a day keeps its time.
  void add_row(std::size_t first, std::size_t end) {
    const Moment& start = peaks_[first].series->clock().moments[peaks_[first].code];
    const Stamp row = last_row_ && start.key(true) <= *last_row_
                          ? std::max(start.local, *last_row_ + 60)
                          : start.key(true);
    last_row_ = row;
    for (std::size_t peak = first; peak < end; ++peak) {
      rows_.at(&peaks_[peak].series->clock())[peaks_[peak].code] = row;
    }
  }

  RowStamps rows_;
  std::vector<Peak> peaks_;
  std::optional<Stamp> last_row_;
};

}  // namespace maxpca::io::detail
