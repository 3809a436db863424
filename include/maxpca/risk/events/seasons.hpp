#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/detail/random.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/event_set.hpp>
#include <maxpca/risk/events/year_range.hpp>

namespace maxpca::detail {

/// Gives a new event a day of the year, from 1 to 365, where the law has no seasons to do so. It
/// takes that of one of the record's largest values of the event's most extreme variable, so that
/// each variable keeps its own season. Then it moves by up to a week, to a day that the record has.
class Seasons {
 public:
  Seasons(const DataModel& fitted, double rows_per_year) {
    if (fitted.days_of_year.empty() || fitted.law->copula().seasons() != nullptr) return;
    for (const int day : fitted.days_of_year) at(recorded_, day - 1) = true;
    const auto rows = static_cast<double>(fitted.days_of_year.size());
    constexpr double fewest = 20;  // With fewer days, a season would be a few spikes.
    // About one value for each year of the record.
    const double largest =
        std::max(1.0, std::min(rows / 5, std::max(fewest, rows / rows_per_year)));
    for (const RankedColumn& column : fitted.law->record()) {
      std::vector<int>& days = days_.emplace_back();
      for (Index i = 0; i < column.rows(); ++i) {
        const int place = at(column.places, i);
        if (place > 0 && place <= largest) days.push_back(at(fitted.days_of_year, i));
      }
    }
  }

  /// Without dates in the record, all days are equally likely.
  int draw(Index variable, Random& random) const {
    if (days_.empty()) return 1 + static_cast<int>(random.below(year));
    const std::vector<int>& days = at(days_, variable);
    const Index start = at(days, random.below(size_of(days))) - 1;
    for (;;) {
      const Index day = (start + year - week + random.below(2 * week + 1)) % year;
      if (at(recorded_, day)) return 1 + static_cast<int>(day);
    }
  }

 private:
  static constexpr Index year = 365;
  static constexpr Index week = 7;

  std::array<bool, year> recorded_{};
  std::vector<std::vector<int>> days_;  // For each variable, those of its largest values.
};

inline EventDate date_in(Index year, int day) {
  constexpr int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  int month = 0;
  while (day > lengths[month]) day -= lengths[month++];
  return {year, month + 1, day};
}

/// For each row, the column of its highest score.
inline std::vector<Index> highest_variables(const Matrix<double>& scores) {
  Vector<double> highest = Vector<double>::Constant(scores.rows(), -HUGE_VAL);
  std::vector<Index> variables(static_cast<std::size_t>(scores.rows()));
  for (Index k = 0; k < scores.cols(); ++k) {
    for (Index i = 0; i < highest.size(); ++i) {
      if (scores(i, k) <= highest(i)) continue;
      highest(i) = scores(i, k);
      at(variables, i) = k;
    }
  }
  return variables;
}

/// Keeps the events of a sample that lie in some years, in order of time. Earlier ones are dated
/// too, so that an event's day does not depend on where the years begin.
inline std::vector<EventDate> put_in_time(ExceedanceSampler::Sample& sample, YearRange years,
                                          const Seasons& seasons, Random random) {
  const std::vector<Index> variables = highest_variables(sample.scores);
  std::vector<std::pair<Index, int>> times;
  for (Index i = 0; i < size_of(variables) && at(sample.periods, i) <= years.last; ++i) {
    times.emplace_back(at(sample.periods, i), sample.days.empty()
                                                  ? seasons.draw(at(variables, i), random)
                                                  : at(sample.days, i));
  }
  std::vector<Index> order =
      sorted_indices(size_of(times), [&](Index a, Index b) { return at(times, a) < at(times, b); });
  const auto is_earlier = [&](Index i) { return at(times, i).first < years.first; };
  order.erase(order.begin(), std::partition_point(order.begin(), order.end(), is_earlier));
  sample.keep(order);
  std::vector<EventDate> dates;
  dates.reserve(order.size());
  for (const Index i : order) dates.push_back(date_in(at(times, i).first, at(times, i).second));
  return dates;
}

}  // namespace maxpca::detail
