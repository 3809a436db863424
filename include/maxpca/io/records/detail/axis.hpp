#pragma once

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <string>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/io/records/detail/matching.hpp>

namespace maxpca::io::detail {

/// All the times of some series, in order, and the row that each of their values falls in.
class JointAxis {
 public:
  JointAxis(const SeriesList& all, const ReadOptions& options, Remarks& remarks) {
    std::set<const Rows*> seen;
    for (const Series& series : all) {
      if (!seen.insert(series.rows.get()).second) continue;
      cadences_.emplace_back(*series.rows);
      if (places_.try_emplace(series.rows->clock.get()).second) {
        clocks_.push_back(series.rows->clock.get());
      }
    }
    check_alike();
    if (clocks_[0]->key != Key::time) {
      key_ = clocks_[0]->key;
      gather(by_exact_time(cadences_));
      return;
    }
    const TimeMatching matching(cadences_, options, remarks);
    key_ = matching.key;
    daily_ = matching.are_dates;
    are_peaks_ = matching.are_peaks;
    gather(matching.rows);
    if (key_ == Key::time && !are_peaks_) warn_of_differences(remarks);
  }

  std::size_t size() const { return stamps_.size(); }

  /// The row of each moment of a clock.
  const std::vector<Code>& places(const Clock& clock) const { return places_.at(&clock); }

  std::string text(std::size_t row) const {
    return key_ == Key::time ? stamp_text(stamps_[row]) : std::to_string(stamps_[row]);
  }

  /// Gives a dataset its times, and a label that shows them.
  void describe(Dataset& data, Remarks& remarks) const {
    if (key_ != Key::time) {
      const bool years = key_ == Key::year;
      data.labels = {{years ? "year" : "time", years ? LabelKind::year : LabelKind::index, {}}};
      for (std::size_t row = 0; row < size(); ++row) data.labels[0].cells.push_back(text(row));
      return;
    }
    data.times = times_of(stamps_, calendar_ ? *calendar_ : calendar_of(stamps_, remarks),
                          !daily_ && zoned_ > 0);
    if (data.times.utc) keep_offsets(data.times, offsets());
    if (are_peaks_) data.peak_lists = true;
    data.labels = {{"date", LabelKind::date, data.times.iso()}};
  }

 private:
  void check_alike() {
    constexpr const char* keys[] = {"dates", "years", "numbered steps"};
    const Clock* declaring = nullptr;
    for (const Clock* clock : clocks_) {
      if (clock->key != clocks_[0]->key) {
        throw Error(clocks_[0]->source + " has " + keys[static_cast<int>(clocks_[0]->key)] +
                    " but " + clock->source + " has " + keys[static_cast<int>(clock->key)] +
                    ", so they cannot be joined");
      }
      if (!clock->calendar) continue;
      if (declaring != nullptr && std::max(*clock->calendar, Calendar::standard) !=
                                      std::max(*calendar_, Calendar::standard)) {
        throw Error(declaring->source + " has the calendar " + name_of(*calendar_) + " but " +
                    clock->source + " has " + name_of(*clock->calendar) +
                    ", so they cannot be joined");
      }
      declaring = clock;
      calendar_ = clock->calendar;
    }
  }

  /// Each row has the clock of the first file that has that row.
  std::vector<std::int64_t> offsets() const {
    std::vector<std::int64_t> found(size());
    for (auto series = cadences_.rbegin(); series != cadences_.rend(); ++series) {
      const std::vector<Code>& rows = places(series->clock());
      for (const Code moment : series->rows().moments) {
        found[rows[moment]] = series->clock().moments[moment].offset.value_or(0);
      }
    }
    return found;
  }

  void gather(const RowStamps& matched) {
    for (const Clock* clock : clocks_) places_[clock].resize(clock->moments.size());
    for (const Cadence& series : cadences_) {
      std::vector<Code>& used = places_[&series.clock()];
      for (const Code moment : series.rows().moments) used[moment] = 1;
    }
    // These are merged in only now and then, which keeps the time near linear.
    std::vector<Stamp> fresh;
    for (const Clock* clock : clocks_) {
      std::vector<Stamp> own;
      for (std::size_t i = 0; i < clock->moments.size(); ++i) {
        if (places_[clock][i] == 1) own.push_back(matched.at(clock)[i]);
      }
      if (!std::is_sorted(own.begin(), own.end())) std::sort(own.begin(), own.end());
      if (own.size() >= 10) steps_.emplace(maxpca::detail::usual_step(own), clock);
      zoned_ += clock->moments[0].offset.has_value();
      std::copy_if(own.begin(), own.end(), std::back_inserter(fresh), [&](Stamp stamp) {
        return !std::binary_search(stamps_.begin(), stamps_.end(), stamp);
      });
      if (fresh.size() < stamps_.size() && clock != clocks_.back()) continue;
      stamps_.insert(stamps_.end(), fresh.begin(), fresh.end());
      fresh.clear();
      std::sort(stamps_.begin(), stamps_.end());
      stamps_.erase(std::unique(stamps_.begin(), stamps_.end()), stamps_.end());
    }
    for (auto& [clock, places] : places_) {
      for (std::size_t i = 0; i < places.size(); ++i) {
        places[i] = static_cast<Code>(
            std::lower_bound(stamps_.begin(), stamps_.end(), matched.at(clock)[i]) -
            stamps_.begin());
      }
    }
  }

  void warn_of_differences(Remarks& remarks) const {
    if (!daily_ && zoned_ > 0 && zoned_ < clocks_.size()) {
      remarks.warn("only some files give their times a zone; the others are taken as UTC");
    }
    if (steps_.empty() || steps_.rbegin()->first < 3 * steps_.begin()->first) return;
    remarks.notes.push_back(
        {NoteKind::doubtful_times,
         steps_.begin()->second->source + " has much shorter steps of time than " +
             steps_.rbegin()->second->source +
             ", which therefore has a gap in most rows; bring them to one step, or give " +
             mention(Option::window)});
  }

  Cadences cadences_;
  std::vector<const Clock*> clocks_;
  std::map<const Clock*, std::vector<Code>> places_;
  std::map<std::int64_t, const Clock*> steps_;  ///< A file for each usual step.
  std::optional<Calendar> calendar_;
  Key key_ = Key::time;
  bool daily_ = false;
  bool are_peaks_ = false;
  std::size_t zoned_ = 0;
  std::vector<Stamp> stamps_;
};

}  // namespace maxpca::io::detail
