#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/data/detail/returns.hpp>
#include <maxpca/data/prepare.hpp>

namespace maxpca {

namespace detail {

/// The times as the rows' own clocks showed them.
inline Times local_times(const Times& times) {
  Times local{times.seconds, times.calendar};
  for (std::size_t row = 0; row < times.offsets.size(); ++row)
    local.seconds[row] += times.offsets[row];
  return local;
}

/// Each row's time in ISO form, which sorts as the times do; or its year, if that is all there is.
inline std::vector<std::string> sortable_times(const Dataset& data, const Times& local,
                                               const Preparation& wanted) {
  std::vector<std::string> texts;
  for (Index row = 0; row < size_of(local.seconds); ++row) {
    texts.push_back(
        iso_text(local.date(row), floor_mod(at(local.seconds, row), seconds_in_day), 1));
  }
  if (!texts.empty()) return texts;
  if (data.time_fault) refuse_data(data, *data.time_fault);
  if (!wanted.months && wanted.from.value_or("").size() <= 4 &&
      wanted.to.value_or("").size() <= 4) {
    for (const std::int64_t year : labelled_years(data)) texts.push_back(iso_text({year, 1, 1}));
  }
  if (!texts.empty()) return texts;
  refuse_data(data, mention(wanted.months ? Option::months
                            : wanted.from ? Option::from
                                          : Option::to) +
                        " needs a column of dates");
}

/// The share of the rows of a whole year that lie in a season.
inline double share_of(Season season, const Times& times) {
  if (!spans_a_year(times)) return season.months() / 12.0;
  double inside = 0;
  for (Index row = 0; row < size_of(times.seconds); ++row) {
    inside += season.has(times.date(row).month) ? 1 : 0;
  }
  return inside / static_cast<double>(times.seconds.size());
}

inline void check_preparation(const Preparation& wanted) {
  const auto [first, last] = wanted.months.value_or(Season{1, 12});
  require(first >= 1 && first <= 12 && last >= 1 && last <= 12, "months must be from 1 to 12, got ",
          first, " and ", last);
  for (const auto& end : {wanted.from, wanted.to}) {
    require(!end || is_period_end(*end),
            "a period's ends must be written as 1961, 1961-04 or 1961-04-01, got '",
            end.value_or("").c_str(), "'");
  }
}

inline void keep_times(Dataset& data, const Preparation& wanted) {
  const Times local = local_times(data.times);
  const std::vector<std::string> times = sortable_times(data, local, wanted);
  std::vector<Index> kept;
  for (Index row = 0; row < data.rows(); ++row) {
    const std::string& time = at(times, row);
    const bool early = wanted.from && time < *wanted.from;
    const bool late = wanted.to && time.compare(0, wanted.to->size(), *wanted.to) > 0;
    if (!early && !late && (!wanted.months || wanted.months->has(local.date(row).month))) {
      kept.push_back(row);
    }
  }
  if (kept.empty()) {
    const auto [oldest, newest] = std::minmax_element(times.begin(), times.end());
    refuse_data(data, "no row lies in the chosen time; the record runs from " +
                          oldest->substr(0, 10) + " to " + newest->substr(0, 10));
  }
  data.notes.push_back({NoteKind::dropped_rows, "kept the " + text::counted(kept.size(), "row") +
                                                    " in the chosen time, of " +
                                                    std::to_string(data.rows())});

  // Less than a year cannot show that it is a season, so its rate is scaled from the whole's.
  const double share = wanted.months ? share_of(*wanted.months, local) : 1;
  keep_rows(data, kept);
  const std::optional<double> rate =
      spans_a_year(data.times) ? rows_per_year_of(data) : std::nullopt;
  if (data.rows_per_year) data.rows_per_year = rate.value_or(*data.rows_per_year * share);
}

}  // namespace detail

MAXPCA_INLINE bool is_period_end(const std::string& text) {
  const std::string pattern = "0000-00-00T00:00:00";
  if (text.size() < 4 || text.size() > pattern.size() || text.size() % 3 != 1) return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (pattern[i] == '0' ? text[i] < '0' || text[i] > '9' : text[i] != pattern[i]) return false;
  }
  const auto within = [&](std::size_t at, int least, int most) {
    return at > text.size() ||
           (std::stoi(text.substr(at, 2)) >= least && std::stoi(text.substr(at, 2)) <= most);
  };
  return within(5, 1, 12) && within(8, 1, 31) && within(11, 0, 23) && within(14, 0, 59) &&
         within(17, 0, 59);
}

MAXPCA_INLINE Dataset prepare(Dataset data, const Preparation& preparation) {
  if (preparation.peak_lists) data.peak_lists = preparation.peak_lists;
  const bool chooses = preparation.months || preparation.from || preparation.to;
  if (!chooses && !preparation.returns) return data;
  detail::check_preparation(preparation);
  detail::check_consistent(data);
  detail::put_in_time_order(data);
  if (preparation.returns) detail::take_returns(data);
  if (preparation.returns && data.grid) data.grid->units.clear();
  if (chooses) detail::keep_times(data, preparation);
  return data;
}

}  // namespace maxpca
