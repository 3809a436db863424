#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/floods.hpp>
#include <maxpca/io/records/detail/steps.hpp>

namespace maxpca::io::detail {

/// Decides which dated times of some series share a row.
class TimeMatching {
 public:
  TimeMatching(const Cadences& all, const ReadOptions& options, Remarks& remarks)
      : all_(all), options_(options), remarks_(remarks) {
    if (const std::optional<int> month = first_month()) {
      match_years(*month);
      return;
    }
    for (const Cadence& series : all) {
      if (!series.clock().vague) continue;
      throw Error(series.clock().source + ", " + *series.clock().vague +
                  "; only annual peaks can do without one, as with " +
                  mention(Option::join, "water_year"));
    }
    are_peaks = options.peak_lists.value_or(all.size() > 1 && most_are(2, &Cadence::lists_peaks));
    if (are_peaks && !options.join) {
      match_floods();
    } else if (!options.join && differ_within_months()) {
      match_months();
    } else if (options.join ? options.join == JoinBy::day : are_daily()) {
      match_days();
    } else {
      match_times();
    }
  }

  RowStamps rows;
  Key key = Key::time;
  bool are_dates = true;  ///< Whether the rows are on the local clocks, and not in UTC.
  bool are_peaks = false;

 private:
  /// Whether all series have steps of so many days or more, and most values lie in those of a kind.
  /// A short series cannot show its kind.
  bool most_are(std::int64_t days, bool (Cadence::*is_of_kind)() const) const {
    const auto is_spaced = [&](const Cadence& series) { return series.is_spaced_by(days); };
    if (!std::all_of(all_.begin(), all_.end(), is_spaced)) return false;
    double lead = 0;
    for (const Cadence& series : all_)
      lead += ((series.*is_of_kind)() ? 1 : -1) * static_cast<double>(series.size());
    return lead > 0;
  }

  /// That of the years, if the series are joined by years.
  std::optional<int> first_month() const {
    constexpr int october = 10;
    if (options_.join == JoinBy::water_year) return october;
    if (options_.join == JoinBy::year) return 1;
    const bool can_keep_dates = all_.size() == 1 && !all_[0].clock().vague;
    if (options_.join || can_keep_dates || !most_are(100, &Cadence::lists_annual_peaks))
      return std::nullopt;
    const auto month = first_month_of_years(all_);
    return !month && all_[0].clock().listing == Listing::annual_peaks ? october : month;
  }

  /// A file of a single time shows that it is daily only if all agree on the hour.
  bool are_daily() const {
    std::set<std::int64_t> seconds;
    bool brief = false;
    for (const Cadence& series : all_) {
      if (all_.size() == 1 ? !series.keeps_its_hour() : !series.is_daily()) return false;
      seconds.insert(second_in(series.rows().moment(0).local));
      brief = brief || series.size() == 1;
    }
    return seconds.size() == 1 || !brief;
  }

  /// Whether the series are monthly, and give some month different days.
  bool differ_within_months() const {
    const auto is_monthly = [](const Cadence& series) { return series.is_monthly(); };
    if (!std::all_of(all_.begin(), all_.end(), is_monthly)) return false;
    std::set<Stamp> days;
    std::set<Stamp> months;
    for (const Cadence& series : all_) {
      // A midnight in UTC may lie in the month before its own.
      const Moments some = series.sample();
      if (!series.clock().calendar && DayRule(some, options_.utc_midnights).moves_dates())
        return false;
      for (std::size_t row = 0; row < series.size(); ++row) {
        days.insert(series.rows().moment(row).key(true));
        months.insert(month_start(series.rows().moment(row)));
      }
    }
    return days.size() > months.size();
  }

  void match_months() {
    rows = row_stamps(all_, month_start);
    remarks_.note("the series are monthly but differ in their days, so each month has one row; " +
                  mention(Option::join, "day") + " keeps their dates");
  }

  void match_years(int month) {
    rows = by_year(all_, month);
    key = Key::year;
    if (options_.join) return;
    constexpr const char* months[] = {"January",   "February", "March",    "April",
                                      "May",       "June",     "July",     "August",
                                      "September", "October",  "November", "December"};
    remarks_.note(std::string("joined annual peaks by years that begin in ") + months[month - 1] +
                  ", each named after the year in which it ends; " + mention(Option::join, "day") +
                  " keeps their dates");
  }

  void match_floods() {
    rows = FloodRows(all_).rows();
    remarks_.note("read lists of peaks, and gave one row to those within " +
                  std::to_string(FloodRows::most_hours_apart) +
                  " hours of each other; if they are series with gaps, give " +
                  mention(Option::peak_lists, "false"));
  }

  void match_days() {
    rows = by_day(all_, options_.utc_midnights, remarks_);
    for (const Cadence& series : all_) {
      if (series.keeps_its_hour()) continue;
      part_neighbours(series, rows, [](const Moment& moment) { return moment.local; });
    }
  }

  void match_times() {
    rows = by_exact_time(all_);
    are_dates = false;
    if (options_.join) return;
    const CommonStep step(all_);
    std::optional<RowStamps> near = step.rows(rows);
    if (!near) return;
    rows = std::move(*near);
    remarks_.note("the series' stamps differ, so they were moved to common steps of " +
                  counted(step.seconds() / 60, "minute") + "; " + mention(Option::join, "exact") +
                  " keeps them apart");
  }

  const Cadences& all_;
  const ReadOptions& options_;
  Remarks& remarks_;
};

}  // namespace maxpca::io::detail
