#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/data/detail/time_order.hpp>
#include <maxpca/margins/side.hpp>

// A list of peaks has no row for the times at which nothing happened. docs/time.md explains how
// each such list keeps its own rate.
namespace maxpca::detail {

/// Whether sorted times come days apart and at random, as peaks do and the readings of a series do
/// not.
inline bool is_peak_list(std::vector<std::int64_t> times) {
  if (times.size() < 8) return false;
  std::adjacent_difference(times.begin(), times.end(), times.begin());
  std::sort(times.begin() + 1, times.end());
  const auto wait = [&](std::size_t percent) {
    return times[1 + (times.size() - 1) * percent / 100];
  };
  // A weekly series with gaps has whole multiples of its shortest step.
  const auto is_multiple = [&](std::int64_t step) {
    return wait(15) >= 5 * seconds_in_day && (step + wait(15) / 8) % wait(15) <= wait(15) / 4;
  };
  const auto multiples = std::count_if(times.begin() + 1, times.end(), is_multiple);
  return wait(15) > 3 * seconds_in_day / 2 && wait(75) >= 2 * wait(25) &&
         4 * multiples < 3 * size_of(times);
}

/// The times in which a gauge was listing its peaks.
class ListedSpans {
 public:
  using Span = std::pair<std::int64_t, std::int64_t>;

  /// A wait that chance cannot explain is a hole.
  ListedSpans(const Dataset& data, Index k) {
    for (Index row = 0; row < data.rows(); ++row) {
      if (!std::isnan(data.values(row, k))) peaks.push_back(at(data.times.seconds, row));
    }
    const std::int64_t hole = std::max(15 * usual_step(peaks), 730 * seconds_in_day);
    for (const std::int64_t time : peaks) {
      if (spans.empty() || time - spans.back().second > hole) spans.emplace_back(time, time);
      spans.back().second = time;
    }
  }

  bool cover(std::int64_t time) const {
    return std::any_of(spans.begin(), spans.end(),
                       [&](const Span& span) { return span.first <= time && time <= span.second; });
  }

  /// How many of some sorted times there are in a second of the spans; NaN if those are too short.
  double rate_of(const std::vector<std::int64_t>& times) const {
    double count = 0;
    double length = 0;
    for (const auto& [first, last] : spans) {
      count += static_cast<double>(std::upper_bound(times.begin(), times.end(), last) -
                                   std::upper_bound(times.begin(), times.end(), first));
      length += static_cast<double>(last - first);
    }
    return count < 8 ? gap : count / length;
  }

  std::vector<std::int64_t> peaks;
  std::vector<Span> spans;
};

/// How far a variable looks like a list of peaks.
struct PeakListing {
  bool is_list = false;
  double listed = 0;   ///< Its values.
  double covered = 0;  ///< The rows within its spans.
};

inline PeakListing listing_of(const Dataset& data, Index variable) {
  const ListedSpans own(data, variable);
  if (!is_peak_list(own.peaks)) return {};
  const Index covered = std::count_if(data.times.seconds.begin(), data.times.seconds.end(),
                                      [&](std::int64_t time) { return own.cover(time); });
  return {true, static_cast<double>(own.peaks.size()), static_cast<double>(covered)};
}

/// Finds out whether a table in order of time holds lists of peaks, unless that is known.
/// `listing(k)` is that of a variable.
template <typename ListingOf>
void recognise_peak_lists(Dataset& data, ListingOf listing) {
  if (data.peak_lists == true && data.times.empty())
    refuse_data(data, mention(Option::peak_lists) + " needs a column of dates");
  if (data.peak_lists == true && !data.members.empty()) {
    refuse_data(data,
                "lists of peaks cannot be the members of an ensemble; give the whole series, or " +
                    mention(Option::peak_lists, "false") + " to take their gaps as not measured");
  }
  if (data.peak_lists || data.times.empty() || !data.members.empty()) return;
  double listed = 0;
  double covered = 0;
  for (Index k = 0; k < size_of(data.names); ++k) {
    const PeakListing own = listing(k);
    if (!own.is_list) return;
    listed += own.listed;
    covered += own.covered;
  }
  if (3 * listed < 2 * covered) {
    data.peak_lists = true;
  } else if (listed < 0.9 * covered) {
    data.notes.push_back({NoteKind::doubtful_times,
                          "the gaps between the events are taken as not measured, but may mean "
                          "that a variable had no peak then; give " +
                              mention(Option::peak_lists) + " yes or no"});
  }
}

inline void recognise_peak_lists(Dataset& data) {
  recognise_peak_lists(data, [&](Index k) { return listing_of(data, k); });
}

/// Makes events of lists of peaks, in which each variable keeps its own rate.
class PeakEvents {
 public:
  explicit PeakEvents(Dataset& data) : data_(data) {
    for (Index k = 0; k < data.variables(); ++k) lists_.emplace_back(data, k);
  }

  /// `finds_rate` is false if the rows in a year were given.
  void complete(const Sides& sides, bool finds_rate) {
    const auto before = static_cast<double>(data_.rows());
    if (const std::vector<double> own = rates(); !own.empty() && own.front() < 0.9 * own.back())
      add_rows(quiet_times(own.back()));
    const Index filled = fill_gaps(sides);
    if (const std::vector<double> own = rates(); finds_rate && filled > 0 && !own.empty()) {
      data_.rows_per_year =
          own[own.size() / 2] * seconds_in_day * days_in_year(data_.times.calendar);
    } else if (data_.rows_per_year) {
      *data_.rows_per_year *= static_cast<double>(data_.rows()) / before;
    }
    if (filled == 0) return;
    data_.notes.push_back(
        {NoteKind::peak_lists,
         "the variables list only their peaks, so each of the " + text::counted(filled, "gap") +
             " within their records counts as that variable's least peak; " +
             mention(Option::peak_lists, "false") + " takes them as not measured"});
  }

 private:
  /// The rows in a second of each list's own time, the fewest first.
  std::vector<double> rates() const {
    std::vector<double> found;
    for (const ListedSpans& list : lists_) {
      if (const double rate = list.rate_of(data_.times.seconds); rate > 0) found.push_back(rate);
    }
    std::sort(found.begin(), found.end());
    return found;
  }

  /// Years with few gauges have few rows. These are days without a peak that bring them up to a
  /// rate.
  std::vector<std::int64_t> quiet_times(double rate) const {
    std::set<std::int64_t> ends;
    for (const ListedSpans& list : lists_) {
      for (const auto& [first, last] : list.spans) ends.insert({first, last});
    }
    const std::vector<std::int64_t>& times = data_.times.seconds;
    std::set<std::int64_t> taken(times.begin(), times.end());
    std::vector<std::int64_t> added;
    double owed = 0;
    for (auto first = ends.begin(), last = std::next(first); last != ends.end(); ++first, ++last) {
      const std::int64_t length = *last - *first;
      const auto is_listing = [&](const ListedSpans& list) {
        return list.cover(*first + length / 2);
      };
      if (std::none_of(lists_.begin(), lists_.end(), is_listing)) continue;
      owed += rate * static_cast<double>(length) -
              static_cast<double>(std::upper_bound(times.begin(), times.end(), *last) -
                                  std::upper_bound(times.begin(), times.end(), *first));
      const auto count = static_cast<std::int64_t>(owed);
      for (std::int64_t j = 0; j < count; ++j) {
        std::int64_t day =
            (floor_div(*first + length / count * j, seconds_in_day) + 1) * seconds_in_day;
        while (day < *last && !taken.insert(day).second) day += seconds_in_day;
        if (day >= *last) break;
        added.push_back(day);
        --owed;
      }
    }
    return added;
  }

  void add_rows(const std::vector<std::int64_t>& added) {
    std::vector<std::int64_t>& times = data_.times.seconds;
    times.insert(times.end(), added.begin(), added.end());
    data_.values.conservativeResize(size_of(times), Eigen::NoChange);
    data_.values.bottomRows(size_of(added)).fill(gap);
    for (LabelColumn& label : data_.labels) {
      for (Index row = size_of(label.cells); row < data_.rows(); ++row) {
        label.cells.push_back(label.kind == LabelKind::date ? data_.times.iso(row) : "");
      }
    }
    if (!data_.lines.empty()) data_.lines.resize(times.size());
    if (!data_.times.offsets.empty()) data_.times.offsets.resize(times.size());
    keep_rows(data_, sorted_indices(data_.rows(),
                                    [&](Index a, Index b) { return at(times, a) < at(times, b); }));
  }

  Index fill_gaps(const Sides& sides) {
    Index filled = 0;
    for (Index k = 0; k < data_.variables(); ++k) {
      const std::vector<double> peaks = observed_values(data_, k);
      const auto [least, most] = std::minmax_element(peaks.begin(), peaks.end());
      for (Index row = 0; row < data_.rows(); ++row) {
        if (!std::isnan(data_.values(row, k)) || !at(lists_, k).cover(at(data_.times.seconds, row)))
          continue;
        data_.values(row, k) = sides[k] == Side::upper ? *least : *most;
        ++filled;
      }
    }
    return filled;
  }

  Dataset& data_;
  std::vector<ListedSpans> lists_;
};

}  // namespace maxpca::detail
