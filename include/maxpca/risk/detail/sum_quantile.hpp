#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include <maxpca/risk/detail/chance.hpp>

namespace maxpca::detail {

/// The level that a sum passes with a chance, and its mean beyond that level.
struct SumTail {
  double level;
  double mean;  ///< Infinite if a term's tail has no mean.
};

/// Finds the value at risk and the expected shortfall of a query's sum.
class SumQuantile {
 public:
  /// `given` is the chance of the query's given levels.
  SumQuantile(const DataModel& fitted, const Query& query, double given, std::uint64_t seed,
              Workers& workers)
      : query_(query),
        slice_(*fitted.law, query.variables()),
        // Draws would miss the rare, huge values that carry much of a heavy tail's mean. So each
        // term is cut off far out, and the rest is added from its tail's formula. That rest is
        // unknown under conditions.
        cap_(query.limits.empty()
                 ? normal_level(std::min(1e-3 * (1 - *query.quantile),
                                         0.1 / static_cast<double>(fitted.law->rows())))
                 : HUGE_VAL),
        solver_(slice_, query, PossibleLaw(fitted.margins), given * (1 - *query.quantile), seed) {
    const PossibleLaw law(fitted.margins);
    Tally tally = solver_.precise(law, 1.5 * usual_precision, cap_, workers);
    tail_ = tail_of(tally, law, given);
    error_ = tally.chance_above(tail_.level).error;
    solver_.aim_at(law, workers);
  }

  // The solver refers to the slice.
  SumQuantile(const SumQuantile&) = delete;
  SumQuantile& operator=(const SumQuantile&) = delete;
  ~SumQuantile() = default;

  const SumTail& tail() const { return tail_; }

  /// The relative standard error of the chance with which the level is passed.
  double error() const { return error_; }

  SumTail under(const PossibleLaw& law) const {
    Tally tally = solver_.rough(law, cap_);
    return tail_of(tally, law, query_.limits.empty() ? 1 : tally.chance_above(-HUGE_VAL).value);
  }

 private:
  SumTail tail_of(Tally& tally, const PossibleLaw& law, double given) const {
    if (given == 0) return {gap, gap};
    const double chance = given * (1 - *query_.quantile);
    const double level = tally.level(chance);
    double excess = tally.mean_excess(level);
    for (const Term& term : query_.terms) {
      if (term.weight > 0) excess += term.weight * beyond_cap(law.margin(term.variable));
    }
    return {level, level + std::max(0.0, excess) / chance};
  }

  /// The mean of what a variable has above its cap.
  double beyond_cap(const PossibleMargin& margin) const {
    const double shape = margin.shape();
    if (shape >= 1) return HUGE_VAL;
    if (cap_ == HUGE_VAL) return 0;
    const double chance = normal_tail(cap_);
    const double rise = margin.level(chance / 2) - margin.level(chance);
    return chance * rise / ParetoTail{shape, 1}.excess(std::log(2.0)) / (1 - shape);
  }

  Query query_;
  LawSlice slice_;
  double cap_;
  SamplingSolver solver_;
  SumTail tail_{};
  double error_ = 0;
};

}  // namespace maxpca::detail
