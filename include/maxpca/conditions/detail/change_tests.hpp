#pragma once

// Tests for a trend and for spells of volatility, which a model has to allow for or warn of.

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/conditions/detail/slope.hpp>
#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/normal.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/margins/ranks.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca::detail {

/// Whether the size of a variable's moves comes in spells, though their direction does not, as with
/// returns. It compares how many large moves stretches of rows have with what chance and the season
/// give. `false_alarm` is the chance of finding spells where there are none.
inline bool has_volatility(const VectorView& values, const std::vector<int>& days,
                           double false_alarm) {
  constexpr Index stretch = 20;
  constexpr Index fewest_stretches = 10;
  constexpr double most_persistence = 0.25;   // Of the values themselves, from one row to the next.
  constexpr double least_correlation = 0.02;  // Of two large moves in a stretch. Shares have 0.1.
  const Index negative = count_where(values, [](double x) { return x < 0; });
  if (negative * 4 < fewest_stretches * stretch) return false;
  const Index count = count_where(values, [](double x) { return !std::isnan(x); });
  if (count < fewest_stretches * stretch || negative * 4 < count) return false;
  Vector<double> large = without_season(values, days);
  double size = 0;
  double lagged = 0;
  for (Index i = 0; i < large.size(); ++i) {
    size += std::abs(large(i)) / static_cast<double>(count);
    if (i > 0) lagged += large(i) * large(i - 1);
  }
  if (!(std::abs(lagged) < most_persistence * large.squaredNorm())) return false;
  for (Index i = 0; i < large.size(); ++i)
    large(i) = std::isnan(values(i)) ? gap : std::abs(large(i)) > size ? 1 : 0;
  large = without_season(std::move(large), days);

  double squares = 0;
  for (Index first = 0; first < large.size(); first += stretch)
    squares += std::pow(large.segment(first, std::min(stretch, large.size() - first)).sum(), 2);
  const double dispersion = squares / large.squaredNorm();
  const double stretches = static_cast<double>(count) / stretch;
  return dispersion - 1 > least_correlation * (stretch - 1) &&
         gamma_score(dispersion * stretches / 2, stretches / 2) > normal_level(false_alarm);
}

/// Looks for a trend in how often the variables are extreme for their record. All of them together
/// show one that each alone would not.
class TrendTest {
 public:
  explicit TrendTest(const RowTimes& times) : times_(times), runs_(times.years) {}

  /// For each variable, by how much the rate of its extremes changes over the record, as a share of
  /// its mean. It passes over the variables that are `skipped`, and is empty for a short record.
  std::vector<Slope> slopes(const Matrix<double>& values, const Sides& sides,
                            const std::vector<char>& skipped, Workers& workers) const {
    constexpr double fewest_years = 10;  // In fewer, a few wet years look like a trend.
    if (runs_.span() < fewest_years) return {};
    std::vector<Slope> found(skipped.size(), {0, Vector<double>::Zero(runs_.count())});
    workers.for_each(values.cols(), [&](Index k) {
      if (at(skipped, k) == 0) fit(sides.sign(k) * values.col(k), at(found, k));
    });
    return found;
  }

  /// The values of all variables' slopes, with 0 for one that is not clear, or too small to matter.
  static std::vector<double> changes(const std::vector<Slope>& slopes) {
    constexpr double false_alarm = 0.01;  // Of each of the two tests.
    constexpr double least_change = 0.4;  // One end then has half as many more than the other.
    constexpr double leaning = 0.2;       // A variable follows the trend of all at this chance.
    std::vector<double> found(slopes.size());
    if (slopes.empty()) return found;
    Slope all{0, Vector<double>::Zero(slopes.front().errors.size())};
    for (const Slope& slope : slopes) {
      all.value += slope.value;
      all.errors += slope.errors;
    }
    const bool is_common = all.chance() < false_alarm;
    for (Index k = 0; k < size_of(slopes); ++k) {
      const Slope& own = at(slopes, k);
      if (std::abs(own.value) < least_change) continue;
      const bool follows = is_common && own.value * all.value > 0 && own.chance() < leaning;
      if (follows || own.chance() * static_cast<double>(slopes.size()) < false_alarm)
        at(found, k) = own.value;
    }
    return found;
  }

 private:
  /// The slope is left as it is for a variable with too few values.
  void fit(Vector<double> values, Slope& slope) const {
    constexpr Index fewest_values = 30;
    std::vector<double> record;
    Vector<double> time(values.size());
    double first = HUGE_VAL;
    double last = -HUGE_VAL;
    for (Index i = 0; i < values.size(); ++i) {
      time(i) = std::isnan(values(i)) ? gap : at(times_.years, i);
      first = std::fmin(first, time(i));
      last = std::fmax(last, time(i));
      if (!std::isnan(values(i))) record.push_back(values(i));
    }
    const Index count = size_of(record);
    if (count < fewest_values || 2 * (last - first) < runs_.span()) return;
    const Index top = std::min(count / 2, std::max<Index>(count / 20, 60));
    std::nth_element(record.begin(), record.begin() + top, record.end(), std::greater<>());
    double rate = 0;
    for (double& value : entries(values)) {
      if (std::isnan(value)) continue;
      value = value > at(record, top) ? 1 : 0;
      rate += value / static_cast<double>(count);
    }
    time = without_season(std::move(time), times_.days);
    values = without_season(std::move(values), times_.days);
    if (!(rate * time.squaredNorm() > 0)) return;
    const double rise = time.dot(values) / time.squaredNorm();
    const double unit = (last - first) / rate;
    slope = {unit * rise, runs_.errors(time, values - rise * time) * (unit / time.squaredNorm())};
  }

  const RowTimes& times_;
  TimeRuns runs_;
};

}  // namespace maxpca::detail
