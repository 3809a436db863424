#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <maxpca/risk/chance/event_chance.hpp>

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
  SumQuantile(const JointModel& fitted, const Query& query, double given, std::uint64_t seed,
              Workers& workers)
      : query_(query),
        cap_(cap_for(query, fitted.law->rows())),
        solver_(fitted, query, given * (1 - *query.quantile), seed) {
    const ModelReplicate law(fitted.margins);
    WeightedSample sample = solver_.precise(sampling_slack * usual_precision, cap_, workers);
    tail_ = tail_of(sample, law, given);
    error_ = sample.chance_above(tail_.level).error;
    if (std::isfinite(tail_.mean)) divide(law, given, workers);
    solver_.aim_at(law, workers);
  }

  const SumTail& tail() const { return tail_; }

  /// Each term's mean beyond the level. They add up to the sum's, and are empty if it has none.
  const Vector<double>& terms() const { return terms_; }

  /// The relative standard error of the chance with which the level is passed.
  double error() const { return error_; }

  SumTail under(const ModelReplicate& law) const {
    WeightedSample sample = solver_.rough(law, cap_);
    return tail_of(sample, law, query_.limits.empty() ? 1 : sample.chance_above(-HUGE_VAL).value);
  }

 private:
  /// Draws would miss the rare, huge values that carry much of a heavy tail's mean. So each term is
  /// cut off far out, and the rest is added from its tail's formula. That rest is unknown under
  /// conditions.
  static double cap_for(const Query& query, Index rows) {
    constexpr double beyond_quantile = 1e-3;  // So far out, one term alone carries the sum,
    constexpr double beyond_record = 0.1;     // and here its margin is surely the fitted tail.
    if (!query.limits.empty()) return HUGE_VAL;
    return normal_level(std::min(beyond_quantile * (1 - *query.quantile),
                                 beyond_record / static_cast<double>(rows)));
  }

  SumTail tail_of(WeightedSample& sample, const ModelReplicate& law, double given) const {
    if (given == 0) return {gap, gap};
    const double chance = given * (1 - *query_.quantile);
    const double level = sample.level(chance);
    double excess = sample.mean_excess(level);
    for (const Term& term : query_.terms) {
      excess += beyond_cap(law.margin(term.variable), term.weight);
    }
    return {level, level + std::max(0.0, excess) / chance};
  }

  /// The little that these draws differ from those of the sum is shared by how far each term lies
  /// from its median.
  void divide(const ModelReplicate& law, double given, Workers& workers) {
    terms_ = solver_.terms_above(tail_.level, cap_, workers);
    Vector<double> moves(terms_.size());
    for (Index t = 0; t < terms_.size(); ++t) {
      const auto [variable, weight] = at(query_.terms, t);
      terms_(t) += beyond_cap(law.margin(variable), weight) / (given * (1 - *query_.quantile));
      moves(t) = std::abs(terms_(t) - weight * law.margin(variable).level(0.5));
    }
    if (!(moves.sum() > 0)) moves.setOnes();
    terms_ += (tail_.mean - terms_.sum()) / moves.sum() * moves;
  }

  /// The mean of what a term has beyond its cap.
  double beyond_cap(const MarginReplicate& margin, double weight) const {
    const double shape = margin.shape(weight);
    if (shape >= 1) return HUGE_VAL;
    if (cap_ == HUGE_VAL) return 0;
    const double chance = normal_tail(cap_);
    const auto term = [&](double rarity) {
      return weight *
             margin.level(weight > 0 ? rarity : 1 - std::max(rarity, normal_tail(-lowest_score)));
    };
    const double rise = term(chance / 2) - term(chance);
    return chance * rise / ParetoTail{shape, 1}.excess(std::log(2.0)) / (1 - shape);
  }

  Query query_;
  double cap_;
  SamplingSolver solver_;
  SumTail tail_{};
  Vector<double> terms_;
  double error_ = 0;
};

}  // namespace maxpca::detail
