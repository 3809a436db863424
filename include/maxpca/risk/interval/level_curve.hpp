#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/risk/interval/middle.hpp>
#include <maxpca/risk/interval/replicates.hpp>

namespace maxpca::detail {

/// The chance at which the value at a place of a record is plotted, counting from 1 (Weibull).
inline double plotting_chance(const Margin& margin, Index place) {
  return margin.parts().shift.long_run(static_cast<double>(place) /
                                       static_cast<double>(margin.record().size() + 1));
}

/// A variable's level at any chance, with the interval that `ask` allows its tail.
class LevelCurve {
 public:
  LevelCurve(const JointModel& fitted, Index variable, std::uint64_t seed, double confidence)
      : margin_(fitted.margins[variable]),
        sign_(fitted.margins.sign(variable)),
        confidence_(confidence) {
    const AnnualCycles* seasons = fitted.law != nullptr ? fitted.law->copula().seasons() : nullptr;
    if (seasons != nullptr && !seasons->is_whole_year() && seasons->has_season(variable))
      months_.emplace(seasons, seasons->scores(variable));
    if (margin_.parts().tail.errors) {
      for (const MarginErrors& errors : even_errors()) replicates_.emplace_back(margin_, errors);
      return;
    }
    if (!fitted.law) return;
    Query query;
    query.limits.push_back({variable, Role::event, 0, 1, true});
    const Replicates laws(fitted, query, seed, Workers::alone());
    for (Index r = 0; r < Replicates::count; ++r) replicates_.push_back(laws[r].margin(variable));
  }

  /// `chance` is that in a row of the months that the law is for.
  Figure operator()(double chance) const {
    if (!months_) return in_year(chance);
    // The annual cycle errs too, and most in months that have few extremes.
    const auto& [seasons, scores] = *months_;
    const double yearly = seasons->chance_in_year(scores, chance);
    const double factor =
        std::exp(normal_level((1 - confidence_) / 2) * seasons->error_of(chance, yearly));
    Figure level = in_year(yearly);
    Interval<double> beyond{0, 0};
    for (const double other :
         {std::min(chance * factor, 0.9), std::max(chance / factor, least_chance)}) {
      const double change =
          sign_ * margin_.level(seasons->chance_in_year(scores, other)) - level.value;
      beyond = {std::min(beyond.lower, change), std::max(beyond.upper, change)};
    }
    level.interval = {level.value - std::hypot(level.value - level.interval.lower, beyond.lower),
                      level.value + std::hypot(level.interval.upper - level.value, beyond.upper)};
    return level;
  }

 private:
  Figure in_year(double chance) const {
    const double level = sign_ * margin_.level(chance);
    if (replicates_.empty()) return {level, {gap, gap}};
    std::vector<double> levels;
    levels.reserve(replicates_.size());
    for (const MarginReplicate& margin : replicates_)
      levels.push_back(sign_ * margin.level(chance));
    return with_middle(level, levels, confidence_);
  }

  /// A pooled tail by itself needs no random draws: these are the points of a lattice.
  static const std::vector<MarginErrors>& even_errors() {
    static const std::vector<MarginErrors> points = [] {
      constexpr Index count = Replicates::count;
      const auto score = [](Index step) {
        return normal_level((static_cast<double>(step % count) + 0.5) / count);
      };
      std::vector<MarginErrors> found;
      for (Index r = 0; r < count; ++r)
        found.push_back({score(37 * r + 100), score(r), score(59 * r + 70), score(83 * r + 30)});
      return found;
    }();
    return points;
  }

  const Margin& margin_;
  double sign_;
  double confidence_;
  std::vector<MarginReplicate> replicates_;
  std::optional<std::pair<const AnnualCycles*, SeasonalScores>>
      months_;  // Unless it is the whole year.
};

}  // namespace maxpca::detail
