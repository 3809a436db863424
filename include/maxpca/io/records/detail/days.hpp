#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include <maxpca/io/detail/stamps.hpp>

namespace maxpca::io::detail {

/// Which date each stamp of a daily series stands for. That is its own, unless it comes just before
/// the midnight that it means, or is a local midnight in UTC.
class DayRule {
 public:
  /// `moments` are those of the series, or a few hundred of them.
  DayRule(const Moments& moments, std::optional<bool> utc_midnights) {
    if (straddle_midnight(moments)) {
      next_from_ = seconds_in_day - hour;
    } else if (utc_midnights != false && may_be_midnights(moments)) {
      look_at_weekdays(moments, utc_midnights.has_value());
    }
  }

  bool moves_dates() const { return next_from_ < seconds_in_day; }

  Stamp day_of(const Moment& moment) const {
    const Stamp own = moment.key(true);
    return second_in(moment.local) < next_from_ ? own : shifted(own, seconds_in_day);
  }

  /// What the user should know of the choice, if anything.
  const std::optional<Message>& doubt() const { return doubt_; }

 private:
  static constexpr std::int64_t hour = 3600;
  static constexpr std::int64_t earliest_midnight = 10 * hour;  // In UTC, on the Line Islands.

  /// Whether stamps lie on both sides of midnight, and no two at the same one.
  static bool straddle_midnight(const Moments& moments) {
    std::size_t before = 0;
    std::size_t after = 0;
    for (const Moment& moment : moments) {
      before += second_in(moment.local) >= seconds_in_day - hour;
      after += second_in(moment.local) <= hour;
    }
    if (before == 0 || after == 0 || 10 * (before + after) < 9 * moments.size()) return false;
    std::set<Stamp> stamps;
    std::set<Stamp> days;
    for (const Moment& moment : moments) {
      stamps.insert(moment.local);
      days.insert(Moment{shifted(moment.local, hour)}.key(true));
    }
    return days.size() == stamps.size();
  }

  static bool may_be_midnights(const Moments& moments) {
    return std::all_of(moments.begin(), moments.end(), [](const Moment& moment) {
      const std::int64_t second = second_in(moment.local);
      return moment.offset == 0 && second >= earliest_midnight && second % (hour / 4) == 0;
    });
  }

  /// A working week that runs from Sunday to Thursday is a day early.
  void look_at_weekdays(const Moments& moments, bool is_told) {
    enum { thursday, friday, saturday, sunday };
    std::array<std::size_t, 7> counts{};
    for (const Moment& moment : moments) {
      ++maxpca::detail::at(counts,
                           floor_mod(floor_div(seconds_of(moment.local), seconds_in_day), 7));
    }
    const bool early =
        counts[friday] + counts[saturday] == 0 && counts[sunday] > 2 && counts[thursday] > 2;
    if (is_told || early) next_from_ = earliest_midnight;
    if (is_told) return;
    const std::int64_t second = second_in(moments[0].local);
    const std::string stamps = "the stamps at " + stamp_text(second).substr(11) + " UTC ";
    if (early) {
      doubt_ = stamps +
               "run from Sunday to Thursday, so they are taken as the local midnights that begin "
               "the next day; " +
               mention(Option::utc_midnights, "false") + " keeps their dates";
    } else if (second > 12 * hour && counts[saturday] + counts[sunday] > 0) {
      doubt_ = stamps +
               "keep their dates, but may be the local midnights that begin the next day; give " +
               mention(Option::utc_midnights) + " yes or no";
    }
  }

  std::int64_t next_from_ =
      seconds_in_day;  // From this time of day on, a stamp means the next date.
  std::optional<Message> doubt_;
};

}  // namespace maxpca::io::detail
