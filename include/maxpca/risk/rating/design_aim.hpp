#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/risk/chance/sampling_solver.hpp>
#include <maxpca/risk/design_target.hpp>
#include <maxpca/risk/loss/damage_curves.hpp>
#include <maxpca/risk/query/resolver.hpp>

namespace maxpca::detail {

/// A design target in the model's terms, as a function of all variables' scores. The model must
/// outlive it.
class DesignAim {
 public:
  DesignAim(const DataModel& fitted, const DesignTarget& target,
            std::optional<double> rows_per_year)
      : fitted_(fitted), rarity_(rarity_of(target, rows_per_year)) {
    const Resolver resolve(fitted, rows_per_year);
    if (!target.levels.empty()) query_ = resolve(Question::all(target.levels));
    if (!target.sum.empty())
      query_ = resolve(Question::sum_above(target.sum, target.above.value_or(0)));
    if (target.damage.empty()) return;
    curves_.emplace(fitted, target.damage);
    query_.above = target.above.value_or(0);
    const double greatest = curves_->greatest();
    require(!target.above || (query_.above > 0 && query_.above < greatest),
            "the loss must be above 0 and below the greatest that the curves allow, ", greatest,
            ", got ", query_.above);
  }

  const Query& query() const { return query_; }
  const std::optional<DamageCurves>& curves() const { return curves_; }

  /// The chance with which the target is passed, where that is given in place of its level.
  std::optional<double> rarity() const { return rarity_; }

  /// A sum's or a loss's level as the user writes it.
  double shown(double level) const {
    return curves_ ? level : fitted_.margins.sign() * query_.unit * level;
  }

  std::vector<Index> variables() const {
    if (!curves_) return query_.variables();
    std::vector<Index> found;
    for (const DamageCurve& curve : curves_->all()) found.push_back(curve.variable());
    return found;
  }

  ImportanceFunction importance(double level) const {
    const Index count = fitted_.model.variables();
    Event event{all_indices(count), std::vector<Constraint>(static_cast<std::size_t>(count))};
    for (const Limit& limit : query_.limits)
      at(event.constraints, limit.variable).passes = limit.chance;
    std::vector<ImportanceFunction::Addend> addends;
    const auto add = [&](Index k, const std::function<double(double value, double score)>& term) {
      addends.push_back({k, Curve(lowest_score, score_reach, coarse_table / 2, [&](double score) {
                           return term(fitted_.margins[k].level(normal_tail(score)), score);
                         })});
    };
    for (const Term& term : query_.terms)
      add(term.variable,
          [&](double value, double) { return std::clamp(term.weight * value, -1e250, 1e250); });
    for (Index c = 0; curves_ && c < size_of(curves_->all()); ++c) {
      // A slight slope shows the sampler its way where a curve is level.
      const DamageCurve& curve = at(curves_->all(), c);
      add(curve.variable(), [&](double value, double score) {
        return curve(value) + 1e-9 * curve.greatest() * score;
      });
    }
    return {std::move(event), std::move(addends), level};
  }

  /// How far some values, on their margins' sides, are beyond the target at a level.
  double excess(const Vector<double>& values, double level) const {
    double least = HUGE_VAL;
    for (const Limit& limit : query_.limits)
      least = std::min(least, values(limit.variable) - limit.level);
    if (!query_.limits.empty()) return least;
    double sum = 0;
    for (const Term& term : query_.terms) sum += term.weight * values(term.variable);
    for (Index c = 0; curves_ && c < size_of(curves_->all()); ++c)
      sum += at(curves_->all(), c)(values(at(curves_->all(), c).variable()));
    return sum - level;
  }

 private:
  static std::optional<double> rarity_of(const DesignTarget& target,
                                         std::optional<double> rows_per_year) {
    const auto count = [](std::initializer_list<bool> given) {
      return std::count(given.begin(), given.end(), true);
    };
    require(count({!target.levels.empty(), !target.sum.empty(), !target.damage.empty()}) == 1,
            "a design event needs one of levels, a sum and damage curves");
    const auto sizes = count(
        {target.return_period.has_value(), target.quantile.has_value(), target.above.has_value()});
    require(target.levels.empty() || sizes == 0,
            "levels have their own rarity, and take no return period, quantile or further level");
    require(!target.levels.empty() || sizes == 1,
            "a sum or a loss needs one of a return period, a quantile and a level");
    if (target.quantile) {
      require(*target.quantile >= 0.5 && *target.quantile < 1,
              "the quantile must be at least 0.5 and below 1, got ", *target.quantile);
      return 1 - *target.quantile;
    }
    if (!target.return_period) return std::nullopt;
    if (!rows_per_year) refuse_years("the return period is in years");
    const double rows = *target.return_period * *rows_per_year;
    require(rows >= 2 && rows < 1e20, "the return period must be at least two rows (",
            2 / *rows_per_year, " years) and finite, got ", *target.return_period);
    return 1 / rows;
  }

  const DataModel& fitted_;
  std::optional<double> rarity_;
  Query query_;
  std::optional<DamageCurves> curves_;
};

}  // namespace maxpca::detail
