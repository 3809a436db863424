#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <maxpca/fit/data_model.hpp>

namespace maxpca::detail {

/// Gives a new event a day of the year, from 1 to 365. It takes that of one of the record's largest
/// values of the event's most extreme variable, so that each variable keeps its own season. Then it
/// moves by up to a week, to a day that the record has.
class Seasons {
 public:
  Seasons(const DataModel& fitted, double rows_per_year) {
    if (fitted.days_of_year.empty()) return;
    for (const int day : fitted.days_of_year) at(recorded_, day - 1) = true;
    const auto rows = static_cast<double>(fitted.days_of_year.size());
    // About one value for each year of the record.
    const double largest = std::max(1.0, std::min(rows / 5, std::max(20.0, rows / rows_per_year)));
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

}  // namespace maxpca::detail
