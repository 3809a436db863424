#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/conditions/detail/adjustment.hpp>
#include <maxpca/conditions/detail/rank_regression.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca::detail {

/// Draws some slopes toward their mean, as far as their errors explain their differences. Errors
/// that they share stay, since pooling cannot average those away.
class SlopePool {
 public:
  explicit SlopePool(const std::vector<Slope>& slopes)
      : mean_{0, Vector<double>::Zero(slopes.front().errors.size())} {
    // A short record counts less, but no record counts more for having had small errors by luck.
    std::vector<double> errors;
    errors.reserve(slopes.size());
    for (const Slope& slope : slopes) errors.push_back(slope.error());
    std::sort(errors.begin(), errors.end());
    const double usual = std::max(1.3 * errors[errors.size() / 2], 1e-100);
    const auto weight = [&](const Slope& slope) {
      return std::pow(usual / std::max(usual, slope.error()), 2);
    };
    double total = 0;
    for (const Slope& slope : slopes) total += weight(slope);
    for (const Slope& slope : slopes) {
      mean_.value += weight(slope) / total * slope.value;
      mean_.errors += weight(slope) / total * slope.errors;
    }
    double observed = 0;
    double by_chance = 0;
    for (const Slope& slope : slopes) {
      observed += weight(slope) / total * std::pow(slope.value - mean_.value, 2);
      by_chance += weight(slope) / total * own_variance(slope);
    }
    // A few slopes cannot show that they are all the same.
    const double least = by_chance * std::sqrt(2 / total) / 2;
    variance_ = std::max(observed - by_chance, least);
  }

  const Slope& mean() const { return mean_; }

  /// No slope moves by more than its own error, so one of another kind stays apart (Efron and
  /// Morris, 1972). `doubt` gains the variance that the move adds.
  Slope pooled(const Slope& slope, double& doubt) const {
    const double own = own_variance(slope);
    const double distance = slope.value - mean_.value;
    double pull = own > 0 ? own / (own + variance_) : 0;
    if (pull * std::abs(distance) > std::sqrt(own)) pull = std::sqrt(own) / std::abs(distance);
    doubt += pull * pull * variance_;
    return {slope.value - pull * distance, (1 - pull) * slope.errors + pull * mean_.errors};
  }

 private:
  double own_variance(const Slope& slope) const {
    return Vector<double>(slope.errors - mean_.errors).squaredNorm();
  }

  Slope mean_;
  double variance_ = 0;  // Of the true slopes.
};

/// Fits a covariate's effect on each variable. All values tell a slope far more exactly than the
/// extremes do, so it is theirs, and moves to that of the extremes as far as the two clearly
/// differ.
class EffectFit {
 public:
  EffectFit(const Matrix<double>& values, const Sides& sides, const std::vector<double>& covariate,
            const RowTimes& times)
      : values_(values), sides_(sides), covariate_(covariate), times_(times), runs_(times.years) {}

  /// Sets the effects, and how alike their errors are. Without `effect`, each variable has the one
  /// that suits it.
  void run(std::optional<Effect> effect, Workers& workers, CovariateEffects& fitted) const {
    std::vector<std::optional<Slopes>> slopes(static_cast<std::size_t>(values_.cols()));
    workers.for_each(values_.cols(), [&](Index k) {
      at(slopes, k) = effect ? slopes_of(k, *effect) : suitable_slopes(k);
    });
    fitted.effects.assign(slopes.size(), {});
    Vector<double> directions = Vector<double>::Zero(runs_.count());
    double count = 0;
    for (const Effect kind : {Effect::shift, Effect::scale}) {
      std::vector<Index> members;
      for (Index k = 0; k < size_of(slopes); ++k) {
        if (at(slopes, k) && at(slopes, k)->effect == kind) members.push_back(k);
      }
      if (!members.empty()) pool(slopes, members, fitted.effects, directions);
      count += static_cast<double>(members.size());
    }
    const double pairs = count * (count - 1);
    fitted.alike = pairs > 0 ? std::clamp((directions.squaredNorm() - count) / pairs, 0.0, 1.0) : 1;
  }

 private:
  std::optional<Slopes> slopes_of(Index k, Effect effect) const {
    return RankRegression(values_.col(k).data(), sides_.sign(k), effect, covariate_, times_.days,
                          runs_)
        .slopes();
  }

  /// What is skewed away from a natural zero scales, and all else shifts, unless the extremes
  /// clearly disagree with the other values, and do not under the other effect.
  std::optional<Slopes> suitable_slopes(Index k) const {
    const Vector<double> column = values_.col(k);
    if (count_where(column, [](double x) { return x < 0; }) > 0) return slopes_of(k, Effect::shift);
    const bool has_zeros =
        20 * count_where(column, [](double x) { return x == 0; }) > column.size();
    const bool scales = has_zeros || is_skewed_from_zero(column);
    std::optional<Slopes> usual = slopes_of(k, scales ? Effect::scale : Effect::shift);
    constexpr double clear = 0.02;
    if (has_zeros || !usual || usual->difference().chance() > clear) return usual;
    const std::optional<Slopes> other = slopes_of(k, scales ? Effect::shift : Effect::scale);
    return other && other->difference().chance() > 5 * clear ? other : usual;
  }

  static bool is_skewed_from_zero(const Vector<double>& column) {
    constexpr double least_variation = 0.2;
    constexpr double least_skewness = 0.4;
    const auto count =
        static_cast<double>(count_where(column, [](double x) { return !std::isnan(x); }));
    double mean = 0;
    for (const double x : entries(column)) mean += std::isnan(x) ? 0 : x / count;
    double squares = 0;
    double cubes = 0;
    for (const double x : entries(column)) {
      const double relative = std::isnan(x) ? 0 : x / mean - 1;
      squares += relative * relative / count;
      cubes += relative * relative * relative / count;
    }
    return std::sqrt(squares) > least_variation && cubes > least_skewness * std::pow(squares, 1.5);
  }

  /// `directions` gains each effect's errors, at length 1.
  void pool(const std::vector<std::optional<Slopes>>& slopes, const std::vector<Index>& members,
            std::vector<VariableEffect>& effects, Vector<double>& directions) const {
    std::vector<Slope> bulks;
    std::vector<Slope> differences;
    for (const Index k : members) {
      bulks.push_back(at(slopes, k)->bulk);
      differences.push_back(at(slopes, k)->difference());
    }
    const SlopePool of_bulks(bulks);
    const SlopePool of_differences(differences);
    // The standard errors come from few runs, so they are widened as Student's are.
    const double widening =
        student_level(0.05, static_cast<double>(runs_.count()) / 2) / normal_level(0.05);
    for (Index j = 0; j < size_of(members); ++j) {
      double doubt = 0;
      Slope slope = of_bulks.pooled(at(bulks, j), doubt);
      double of_difference = 0;
      const Slope difference = of_differences.pooled(at(differences, j), of_difference);
      of_difference += difference.errors.squaredNorm();
      // A difference within this many variances of 0 is taken for chance (James and Stein, 1961).
      constexpr double by_chance = 3;
      const double square = difference.value * difference.value;
      const double kept =
          square > by_chance * of_difference ? 1 - by_chance * of_difference / square : 0;
      slope.value += kept * difference.value;
      constexpr double unseen =
          0.25;  // A difference that the record does not show may still be there.
      doubt += std::max(kept, unseen) * of_difference;
      const Slopes& own = *at(slopes, at(members, j));
      at(effects, at(members, j)) = {
          own.effect, own.unit * slope.value,
          own.unit * widening * std::sqrt(slope.errors.squaredNorm() + doubt)};
      directions += slope.errors.normalized();
    }
  }

  const Matrix<double>& values_;
  const Sides& sides_;
  const std::vector<double>& covariate_;
  const RowTimes& times_;
  TimeRuns runs_;
};

}  // namespace maxpca::detail
