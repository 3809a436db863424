#pragma once

#include <algorithm>
#include <cstdint>
#include <set>
#include <vector>

#include <maxpca/data/detail/peak_lists.hpp>
#include <maxpca/io/records/detail/series.hpp>

namespace maxpca::io::detail {

/// The start of a moment's month.
inline Stamp month_start(const Moment& moment) {
  const Date date = date_in(moment.local);
  return stamp_of({date.year, date.month, 1});
}

/// How the times of one series follow each other.
class Cadence {
 public:
  explicit Cadence(const Rows& rows) : rows_(&rows), first_(rows.moment(0).local), last_(first_) {
    const Stamp any = first_;
    for (const Code code : rows.moments) {
      const Stamp stamp = rows.clock->moments[code].local;
      first_ = std::min(first_, stamp);
      last_ = std::max(last_, stamp);
      keeps_its_hour_ = keeps_its_hour_ && (stamp - any) % seconds_in_day == 0;
    }
  }

  const Rows& rows() const { return *rows_; }
  const Clock& clock() const { return *rows_->clock; }
  std::size_t size() const { return rows_->moments.size(); }

  /// Whether it always has the same time of day.
  bool keeps_its_hour() const { return keeps_its_hour_; }

  /// Whether its steps are at least so many days, on average.
  bool is_spaced_by(std::int64_t days) const {
    return last_ - first_ >= days * seconds_in_day * static_cast<std::int64_t>(size() - 1);
  }

  /// Its first few hundred moments, which show its step.
  Moments sample(std::size_t most = 300) const {
    Moments some;
    for (std::size_t row = 0; row < std::min(most, size()); ++row)
      some.push_back(rows_->moment(row));
    return some;
  }

  /// The places in the clock of its different moments, in order of time.
  std::vector<Code> in_order() const {
    std::vector<Code> codes = rows_->moments;
    const auto time = [&](Code code) { return clock().moments[code].key(false); };
    const auto is_earlier = [&](Code a, Code b) { return time(a) < time(b); };
    if (!std::is_sorted(codes.begin(), codes.end(), is_earlier)) {
      std::sort(codes.begin(), codes.end(), is_earlier);
    }
    codes.erase(std::unique(codes.begin(), codes.end()), codes.end());
    return codes;
  }

  /// Whether it has a value a day or fewer, but for a rare second reading.
  bool is_daily() const {
    if (keeps_its_hour_) return true;
    if (size() < fewest || last_ - first_ < static_cast<std::int64_t>(size() - 1) * 20 * 3600)
      return false;
    const std::vector<std::int64_t> all = seconds();
    std::size_t close = 0;
    for (std::size_t i = 1; i < all.size(); ++i) close += all[i] - all[i - 1] <= seconds_in_day / 2;
    return 20 * close < all.size();
  }

  /// Whether it has a value in most months, and two in none.
  bool is_monthly() const {
    if (size() < fewest || !is_spaced_by(27)) return false;
    std::set<Stamp> months;
    for (std::size_t row = 0; row < size(); ++row) months.insert(month_start(rows_->moment(row)));
    const std::vector<std::int64_t> all = seconds();
    return months.size() == all.size() && maxpca::detail::usual_step(all) < 35 * seconds_in_day;
  }

  bool lists_peaks() const {
    return clock().listing != Listing::unknown || maxpca::detail::is_peak_list(seconds());
  }

  /// Whether it has about a value a year, on days that vary.
  bool lists_annual_peaks() const {
    if (clock().listing != Listing::unknown) return clock().listing == Listing::annual_peaks;
    const std::int64_t days = maxpca::detail::usual_step(seconds()) / seconds_in_day;
    std::set<int> days_of_year;
    for (const Moment& moment : sample()) {
      days_of_year.insert(maxpca::detail::common_day_of_year(date_in(moment.local)));
    }
    return clock().vague || (is_spaced_by(250) && days < 500 && days_of_year.size() >= fewest);
  }

 private:
  static constexpr std::size_t fewest = 5;

  std::vector<std::int64_t> seconds() const {
    std::vector<std::int64_t> all;
    for (const Code code : in_order()) all.push_back(seconds_of(clock().moments[code].key(false)));
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  const Rows* rows_;
  Stamp first_;
  Stamp last_;
  bool keeps_its_hour_ = true;
};

}  // namespace maxpca::io::detail
