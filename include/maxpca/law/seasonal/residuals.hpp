#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>

namespace maxpca::detail {

/// One variable's law on every day of the year, for rows whose day is known.
class DailyScores {
 public:
  /// `days` are those of the rows in which the variable was observed.
  DailyScores(const AnnualCycle& cycle, const std::vector<int>& days)
      : parts_(parts_of_year(days)), scores_(cycle, parts_, reach) {
    static const auto harmonics = [] {
      std::vector<Harmonics> all;
      for (int day = 1; day <= common_year; ++day) all.push_back(harmonics_of(day));
      return all;
    }();
    for (const Harmonics& day : harmonics) days_.push_back(cycle.on(day));
  }

  // Its scores refer to its parts.
  DailyScores(const DailyScores&) = delete;
  DailyScores& operator=(const DailyScores&) = delete;
  ~DailyScores() = default;

  /// From a value's normal score in the whole year to that on its day, and back.
  double on_day(int day, double score) const {
    return at(days_, day - 1).score(scores_.latent(score));
  }
  double in_year(int day, double score) const { return scores_.in_year(at(days_, day - 1), score); }

 private:
  static constexpr double reach = 1.5;  // That of a record.

  std::vector<YearPart> parts_;
  SeasonalScores scores_;
  std::vector<DayLaw> days_;
};

inline std::vector<int> observed_days(const RankedColumn& column, const std::vector<int>& days) {
  std::vector<int> found;
  for (Index i = 0; i < column.rows(); ++i) {
    if (at(column.places, i) > 0) found.push_back(at(days, i));
  }
  return found;
}

/// The ranks of how rare each value is for its day.
///
/// Where many values tie for the least, as dry days do, a value among them only says that its score
/// is below a bound, which is higher in the dry season. It is drawn below that, and then all scores
/// under one common bound are tied again, so that the ties have no season.
inline RankedColumn residual_column(const RankedColumn& column, const AnnualCycle& cycle,
                                    const std::vector<int>& days) {
  const DailyScores daily(cycle, observed_days(column, days));
  const Index count = column.rows() - column.gaps();
  const Index last = *std::max_element(column.places.begin(), column.places.end());
  const bool has_tie = 20 * (count + 1 - last) > count;
  const double bound =
      has_tie ? normal_level((static_cast<double>(last) - 0.5) / static_cast<double>(count))
              : -HUGE_VAL;
  std::uint64_t hash = 0;  // A copy of the column gets the same draws, and no other does.
  for (const Index place : column.places) hash = mix(hash + 1 + static_cast<std::uint64_t>(place));
  Random random(hash, Stream::season);

  Vector<double> scores = chances_of(column);
  for (Index i = 0; i < column.rows(); ++i) {
    if (at(column.places, i) == 0) continue;
    if (has_tie && at(column.places, i) == last) {
      const double below = normal_tail(-daily.on_day(at(days, i), bound));
      scores(i) = -normal_level(below * random.uniform());
    } else {
      scores(i) = daily.on_day(at(days, i), normal_level(scores(i)));
    }
    scores(i) = std::max(scores(i), bound);
  }
  RankedColumn residuals = column;
  rank_column(scores.data(), scores.size(), residuals.places.data());
  const bool varies = *std::max_element(residuals.places.begin(), residuals.places.end()) > 1;
  return varies ? residuals : column;
}

/// What is left of a record without its seasons. Each column keeps its fills.
inline JointRecord residual_record(const JointRecord& record, const AnnualCycles& seasons,
                                   Workers& workers) {
  JointRecord residuals(record.size());
  workers.for_each(size_of(record), [&](Index k) {
    const std::optional<AnnualCycle>& cycle = at(seasons.cycles(), k);
    at(residuals, k) =
        cycle ? residual_column(at(record, k), *cycle, seasons.days()) : at(record, k);
  });
  return residuals;
}

}  // namespace maxpca::detail
