#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <maxpca/conditions/detail/slope.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/law/detail/ranked_column.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/law/seasonal/cycle_fit.hpp>
#include <maxpca/margins/ranks.hpp>

namespace maxpca::detail {

/// What one variable shows of a season.
struct SeasonEvidence {
  double chance = 1;      ///< Of so clear a season where there is none.
  double clustering = 1;  ///< How many rows are worth one independent one.
};

/// Tests whether a variable's ranks, and how often they are extreme, follow the first two
/// harmonics. The errors come from runs of time, so that spells of weather are not taken for a
/// season.
class SeasonTest {
 public:
  /// Each step back in the day of the year begins a new year.
  explicit SeasonTest(const std::vector<int>& days) : days_(days), runs_(years_of(days)) {
    for (int day = 1; day <= common_year; ++day) at(harmonics_, day - 1) = harmonics_of(day);
  }

  /// In under three years, a season cannot be told from one wet winter.
  bool is_possible() const { return runs_.span() > 2.1 && size_of(days_) >= 100; }

  SeasonEvidence operator()(const RankedColumn& column) const {
    constexpr Index harmonics = 4;
    constexpr double least_correlation = 0.04;  // A weaker season changes no figure.
    const auto count = static_cast<double>(column.rows() - column.gaps());
    const Harmonics mean = mean_harmonics(column, count);
    SeasonEvidence found;
    double clearest = 0;
    for (const bool of_extremes : {false, true}) {
      const Vector<double> feature = feature_of(column, count, of_extremes);
      const Vector<double> rest = without_season(feature, days_);
      Harmonics products{};
      Harmonics squares{};
      std::vector<Harmonics> by_run(static_cast<std::size_t>(runs_.count()));
      for (Index i = 0; i < column.rows(); ++i) {
        if (at(column.places, i) == 0) continue;
        for (Index h = 0; h < harmonics; ++h) {
          const double x = at(at(harmonics_, at(days_, i) - 1), h) - at(mean, h);
          at(products, h) += x * feature(i);
          at(squares, h) += x * x;
          at(at(by_run, runs_.of(i)), h) += x * rest(i);
        }
      }
      double clustering = 0;
      for (Index h = 0; h < harmonics; ++h) {
        double variance = 0;
        for (const Harmonics& run : by_run) variance += at(run, h) * at(run, h);
        // The half months' means take one year's worth from what is left.
        variance *= (runs_.span() + 1) / runs_.span();
        const double if_independent = at(squares, h) * rest.squaredNorm() / count;
        if (!(if_independent > 0)) continue;
        clustering += variance / if_independent / harmonics;
        if (std::abs(at(products, h)) < least_correlation * std::sqrt(count * if_independent))
          continue;
        clearest = std::max(
            clearest, std::abs(at(products, h)) / std::sqrt(std::max(variance, if_independent)));
      }
      if (of_extremes) found.clustering = std::max(1.0, clustering);
    }
    found.chance = 2 * harmonics * two_sided_chance(clearest, 2 * runs_.count() - 2);
    return found;
  }

 private:
  static std::vector<double> years_of(const std::vector<int>& days) {
    std::vector<double> years;
    double year = 0;
    for (Index i = 0; i < size_of(days); ++i) {
      year += i > 0 && at(days, i) < at(days, i - 1) ? 1 : 0;
      years.push_back(year + static_cast<double>(at(days, i)) / common_year);
    }
    return years;
  }

  Harmonics mean_harmonics(const RankedColumn& column, double count) const {
    Harmonics mean{};
    for (Index i = 0; i < column.rows(); ++i) {
      if (at(column.places, i) == 0) continue;
      for (Index h = 0; h < size_of(mean); ++h)
        at(mean, h) += at(at(harmonics_, at(days_, i) - 1), h);
    }
    for (double& sum : mean) sum /= count;
    return mean;
  }

  /// The rank, or whether the value is among the largest tenth. NaN for a gap.
  static Vector<double> feature_of(const RankedColumn& column, double count, bool of_extremes) {
    Vector<double> feature(column.rows());
    for (Index i = 0; i < column.rows(); ++i) {
      const double share = at(column.places, i) / count;
      feature(i) = share == 0 ? gap : !of_extremes ? share : share <= 0.1 ? 1 : 0;
    }
    return feature;
  }

  const std::vector<int>& days_;
  TimeRuns runs_;
  std::array<Harmonics, common_year> harmonics_{};
};

/// The cycle of each variable that shows a season; or none at all, unless one shows it beyond
/// doubt. Once one does, the others need less evidence.
inline Cycles find_cycles(const JointRecord& record, const std::vector<int>& days,
                          Workers& workers) {
  constexpr double false_alarm = 0.01;
  constexpr double leaning = 0.3;
  if (days.empty()) return {};
  const SeasonTest test(days);
  const std::vector<YearPart> parts = parts_of_year(days);
  if (!test.is_possible() || parts.size() < 3) return {};
  std::vector<SeasonEvidence> evidence(record.size());
  workers.for_each(size_of(record), [&](Index k) { at(evidence, k) = test(at(record, k)); });
  const auto is_clear = [&](const SeasonEvidence& own) {
    return own.chance * static_cast<double>(record.size()) < false_alarm;
  };
  if (std::none_of(evidence.begin(), evidence.end(), is_clear)) return {};
  Cycles cycles(record.size());
  workers.for_each(size_of(record), [&](Index k) {
    if (at(evidence, k).chance < leaning)
      at(cycles, k) = CycleFit(at(record, k), days, parts, at(evidence, k).clustering).run();
  });
  const auto is_fitted = [](const auto& cycle) { return cycle.has_value(); };
  return std::any_of(cycles.begin(), cycles.end(), is_fitted) ? cycles : Cycles();
}

}  // namespace maxpca::detail
