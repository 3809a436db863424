#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include <maxpca/data/detail/time_order.hpp>

namespace maxpca::detail {

/// What lies between two rows of a series.
enum class Pause { none, holiday, hole };

/// The pause before each row. A daily series that lacks some days of the week is one of trading
/// days, in which up to two more days may be holidays.
inline std::vector<Pause> pauses_of(const Times& times, Index rows) {
  std::vector<Pause> pauses(static_cast<std::size_t>(rows), Pause::none);
  const std::int64_t step = usual_step(times.seconds);
  std::array<Index, 7> weekdays{};
  for (Index row = 0; row < size_of(times.seconds); ++row) {
    ++at(weekdays, floor_mod(times.day(row), 7));
  }
  const auto is_open = [&](std::int64_t day) {
    return 100 * at(weekdays, floor_mod(day, 7)) > rows;
  };
  const std::array<std::int64_t, 7> week{0, 1, 2, 3, 4, 5, 6};
  const bool trading = step == seconds_in_day && !std::all_of(week.begin(), week.end(), is_open);
  for (Index row = 1; row < size_of(times.seconds); ++row) {
    if (2 * (at(times.seconds, row) - at(times.seconds, row - 1)) <= 3 * step) continue;
    int skipped = trading ? 0 : 3;
    for (std::int64_t day = times.day(row - 1) + 1; day < times.day(row) && skipped < 3; ++day) {
      skipped += is_open(day);
    }
    at(pauses, row) = skipped == 0 ? Pause::none : skipped < 3 ? Pause::holiday : Pause::hole;
  }
  return pauses;
}

inline void note_pauses(Dataset& prices, const std::vector<Pause>& pauses) {
  if (const auto holidays = std::count(pauses.begin(), pauses.end(), Pause::holiday);
      holidays > 0) {
    prices.notes.push_back({NoteKind::returns, "kept the returns across " +
                                                   text::counted(holidays, "holiday") +
                                                   " of one or two trading days"});
  }
  const Index first = std::find(pauses.begin(), pauses.end(), Pause::hole) - pauses.begin();
  if (first == prices.rows()) return;
  prices.notes.push_back(
      {NoteKind::lost_returns,
       "there is no return across " +
           text::counted(std::count(pauses.begin(), pauses.end(), Pause::hole), "gap") +
           " in the times, such as that from " + prices.times.iso(first - 1) + " to " +
           row_time(prices, first)});
}

/// Turns prices into log returns, which leaves out the first row of each member. A return across a
/// gap is a gap.
inline void take_returns(Dataset& data) {
  check_series(data, mention(Option::returns));
  if (data.rows() < 2) refuse_data(data, mention(Option::returns) + " needs at least 2 rows");
  std::vector<Pause> pauses = pauses_of(data.times, data.rows());
  std::vector<Index> later;
  for (Index row = 0; row < data.rows(); ++row) {
    if (continues(data, row)) {
      later.push_back(row);
    } else {
      at(pauses, row) = Pause::none;
    }
  }
  if (later.empty()) refuse_data(data, mention(Option::returns) + " needs 2 rows of one member");
  std::vector<std::string> broken;
  for (Index k = 0; k < data.variables(); ++k) {
    double before = gap;
    bool started = false;
    for (Index row = 0; row < data.rows(); ++row) {
      const double price = data.values(row, k);
      if (price <= 0) {
        refuse_data(data, row_place(data, row) + ", column " + data.name(k) + " is " +
                              text::significant(price, 8) + ", but " + mention(Option::returns) +
                              " needs positive prices");
      }
      started = started && continues(data, row);
      const bool resumes = started && std::isnan(before) && !std::isnan(price);
      if (resumes && (broken.empty() || broken.back() != data.name(k))) {
        broken.push_back(data.name(k));
      }
      data.values(row, k) = at(pauses, row) == Pause::hole ? gap : std::log(price / before);
      started = started || !std::isnan(price);
      before = price;
    }
  }
  data.notes.push_back({NoteKind::returns,
                        data.times.empty()
                            ? "took log returns; without dates, the first row counts as the oldest"
                            : "took log returns"});
  note_pauses(data, pauses);
  if (!broken.empty()) {
    data.notes.push_back(
        {NoteKind::lost_returns,
         "there is no return across a gap in the prices of " + text::listed(broken), broken});
  }
  keep_rows(data, later);
}

}  // namespace maxpca::detail
