#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/conditions/detail/row_times.hpp>
#include <maxpca/data/detail/members.hpp>
#include <maxpca/detail/student.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/risk/years/year_law.hpp>

namespace maxpca::detail {

/// Learns a YearLaw from how many extreme rows each whole year of a record has.
class YearCounts {
 public:
  /// `record` has the ranks of the rows of `data`, whose rows in a year must be known.
  YearCounts(const Dataset& data, const JointRecord& record)
      : record_(record), rows_per_year_(*data.rows_per_year) {
    const std::vector<double> times = RowTimes(data).years;
    for (Index row = 0; row < size_of(times); ++row) {
      const Index number = std::lround(std::floor(at(times, row)));
      const bool follows = continues(data, row);
      if (!follows && row > 0) years_.back().is_end = true;
      // Where rows are few, a year without any is a dry one, and else it is a gap in the record.
      while (follows && rows_per_year_ < 4 && years_.back().number + 1 < number)
        years_.push_back({years_.back().number + 1, row, row, false});
      if (!follows || years_.back().number != number)
        years_.push_back({number, row, row, !follows});
      ++years_.back().end;
    }
    if (!years_.empty()) years_.back().is_end = true;
  }

  /// Whether no year has several rows, and nearly all have one.
  bool has_one_row() const {
    const auto with = [&](Index rows) {
      return std::count_if(years_.begin(), years_.end(),
                           [&](const Year& year) { return year.rows() == rows; });
    };
    return with(1) > 0 && with(0) + with(1) == size_of(years_);
  }

  /// The variance is 0 unless the counts vary by more than chance explains.
  YearLaw fit() const {
    constexpr std::size_t fewest_years = 8;
    constexpr double most_share = 0.25;  // Of the rows; more would not be extreme.
    const std::vector<Year> whole = whole_years();
    if (whole.size() < fewest_years) return {};
    double chance = std::min(1 / rows_per_year_, most_share);
    Counts found = counts(whole, chance);
    for (int step = 0; step < 20 && found.share > most_share; ++step)
      found = counts(whole, chance /= 2);
    // Commoner levels have larger counts, in which wet years show more clearly.
    const Counts common = counts(whole, 4 * chance);
    const bool is_belied = common.share < most_share && common.surprise() < normal_level(0.3);
    const bool is_clear =
        (found.surprise() > normal_level(0.03) && !is_belied) ||
        (common.share < 2 * most_share && common.surprise() > normal_level(0.005));
    if (!is_clear || found.variance <= found.mean) return {};
    const double squared_mean = found.mean * found.mean;
    const double variance = (found.variance - found.mean) / squared_mean;
    return {variance,
            found.variance / squared_mean * std::sqrt((2 + 2 * variance) / found.freedom)};
  }

 private:
  struct Year {
    Index number;
    Index first;
    Index end;
    bool is_end;  ///< Of the record, or of a member's.

    Index rows() const { return end - first; }
  };

  struct Counts {
    double mean;
    double variance;
    double freedom;
    double share;  ///< Of the rows that are counted.

    /// The normal score of the index of dispersion, if the counts are Poisson.
    double surprise() const {
      return variance > 0 ? gamma_score(freedom * variance / mean / 2, freedom / 2) : -HUGE_VAL;
    }
  };

  static double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
  }

  /// A year with many gaps would pass for a dry one. In a series, so would one that lacks rows,
  /// while in a list of events it is their number that varies.
  std::vector<Year> whole_years() const {
    if (years_.empty()) return {};
    std::vector<double> rows;
    std::vector<double> observed;
    for (const Year& year : years_) {
      double gaps = 0;
      for (const RankedColumn& column : record_) {
        gaps += static_cast<double>(
            std::count(column.places.begin() + year.first, column.places.begin() + year.end, 0));
      }
      rows.push_back(static_cast<double>(year.rows()));
      observed.push_back(1 -
                         gaps / std::max(1.0, rows.back() * static_cast<double>(record_.size())));
    }
    const double usual = median(rows);
    const double usually_observed = median(observed);
    const auto is_usual = [&](double count) { return std::abs(count - usual) <= 0.08 * usual; };
    const bool is_series = 10 * count_where(rows, is_usual) >= 6 * size_of(rows);
    std::vector<Year> whole;
    for (Index y = 0; y < size_of(years_); ++y) {
      const bool is_short = at(rows, y) < 0.85 * usual && (is_series || at(years_, y).is_end);
      if (!is_short && std::abs(at(observed, y) - usually_observed) <= 0.2 * usually_observed)
        whole.push_back(at(years_, y));
    }
    return whole;
  }

  /// Of the rows in which any variable passes the level of a chance.
  Counts counts(const std::vector<Year>& years, double chance) const {
    std::vector<char> passes(record_.front().places.size());
    for (const RankedColumn& column : record_) {
      const double most = chance * static_cast<double>(column.rows() - column.gaps());
      for (Index i = 0; i < column.rows(); ++i) {
        if (at(column.places, i) > 0 && at(column.places, i) <= most) at(passes, i) = 1;
      }
    }
    double sum = 0;
    double squares = 0;
    double rows = 0;
    for (const Year& year : years) {
      const auto count = static_cast<double>(
          std::count(passes.begin() + year.first, passes.begin() + year.end, 1));
      sum += count;
      squares += count * count;
      rows += static_cast<double>(year.rows());
    }
    const auto size = static_cast<double>(years.size());
    return {sum / size, (squares - sum * sum / size) / (size - 1), size - 1, sum / rows};
  }

  const JointRecord& record_;
  double rows_per_year_;
  std::vector<Year> years_;
};

/// It is Poisson for rows without dates or years.
inline YearLaw year_law_of(const Dataset& data, const JointRecord& record, bool has_wet_years) {
  if (!data.rows_per_year) return {};
  const YearCounts counts(data, record);
  if (counts.has_one_row()) return YearLaw{0, 0, true}.for_rows(*data.rows_per_year);
  return has_wet_years ? counts.fit() : YearLaw();
}

}  // namespace maxpca::detail
