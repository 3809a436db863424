#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/detail/weighted_sample.hpp>
#include <maxpca/law/seasonal/seasonal_event.hpp>

namespace maxpca::detail {

/// How far a row of residuals has come toward an event in the best of a few half months, one of
/// each quarter. A sampler that is aimed at this serves every season. The variables must outlive
/// it.
inline ImportanceFunction in_best_season(const ImportanceFunction& importance,
                                         const SeasonalVariables& variables) {
  constexpr double high = 2.5;  // The score at which the half months are compared.
  const Vector<double> direction = importance.direction();
  const auto favour = [&](Index part) {
    double sum = 0;
    for (Index j = 0; j < variables.size(); ++j)
      sum += direction(j) * variables[j].in_year(part, direction(j) < 0 ? -high : high);
    return sum;
  };
  std::vector<ImportanceFunction::RowMap> maps;
  for (const std::vector<Index>& quarter : runs_of_parts(variables.seasons(), 4)) {
    const Index best = *std::max_element(quarter.begin(), quarter.end(),
                                         [&](Index a, Index b) { return favour(a) < favour(b); });
    maps.emplace_back([&variables, best](const double* scores, double* in_year) {
      variables.to_year(best, scores, in_year);
    });
  }
  return importance.best_of(std::move(maps),
                            variables.envelope(importance.event(), variables.seasons().chosen()));
}

/// Draws residuals toward an event, and gives each row a half month. Those in which the event is
/// common are drawn more often.
class SeasonalImportanceSampler final : public ImportanceSampler {
 public:
  SeasonalImportanceSampler(const AnnualCycles& seasons, const Copula& residuals,
                            const ImportanceFunction& importance, std::uint64_t seed)
      : variables_(seasons, importance.event().variables),
        inner_(residuals.importance_sampler(in_best_season(importance, variables_), seed)),
        seed_(seed),
        shares_(seasons.weights()) {}

  Index batch_size() const override { return inner_->batch_size(); }

  /// The half month adds to each row's variance, and so to the time that a precision takes.
  double least_error() const override { return std::max(0.0045, 1.3 * inner_->least_error()); }

  void adapt(const ImportanceFunction& importance, std::optional<double> rarity,
             Workers& workers) override {
    constexpr double in_best = 3;  // An event is about so much more common in its best season.
    constexpr Index batches = 4;
    constexpr double kept_even = 0.2;  // The share of the rows that follow the calendar.
    const ImportanceFunction aim = in_best_season(importance, variables_);
    inner_->adapt(
        aim, rarity ? std::optional(std::max(*rarity, std::min(in_best * *rarity, 0.3))) : rarity,
        workers);

    const std::vector<double>& weights = variables_.seasons().weights();
    shares_ = weights;
    WeightedSample sample(batches * batch_size());
    std::vector<std::vector<Index>> parts(batches);
    workers.for_each(batches, [&](Index b) {
      constexpr Index first_pilot = 1 << 24;  // No batch of an answer has this number.
      WeightedScores rows = inner_->draw(first_pilot + b, {}, aim.event());
      at(parts, b) = spread_over_year(first_pilot + b, rows);
      sample.record(b * batch_size(), rows, importance);
    });
    const double goal = rarity ? WeightedSample(sample).level(*rarity) : importance.goal();
    const double total = sample.chance_above(goal).value * static_cast<double>(sample.draws.size());
    if (!(total > 0)) return;
    for (double& share : shares_) share *= kept_even;
    for (Index i = 0; i < size_of(sample.draws); ++i) {
      const WeightedSample::Draw& draw = at(sample.draws, i);
      if (!(draw.value > goal)) continue;
      at(shares_, at(at(parts, i / batch_size()), i % batch_size())) +=
          (1 - kept_even) * draw.weight / total;
    }
  }

  WeightedScores draw(Index batch, const CopulaReplicate& replicate,
                      const Event& event) const override {
    WeightedScores rows =
        inner_->draw(batch, replicate, variables_.envelope(event, variables_.seasons().chosen()));
    spread_over_year(batch, rows);
    return rows;
  }

 private:
  /// Returns each row's part.
  std::vector<Index> spread_over_year(Index batch, WeightedScores& rows) const {
    Random random(seed_, Stream::season, batch);
    const WeightedChoice choose(shares_);
    const double total = std::accumulate(shares_.begin(), shares_.end(), 0.0);
    std::vector<Index> parts;
    for (Index i = 0; i < rows.weights.size(); ++i) {
      const Index part = parts.emplace_back(choose(random));
      rows.weights(i) *= at(variables_.seasons().weights(), part) * total / at(shares_, part);
      variables_.to_year(part, &rows.scores(0, i), &rows.scores(0, i));
    }
    return parts;
  }

  SeasonalVariables variables_;
  std::unique_ptr<ImportanceSampler> inner_;
  std::uint64_t seed_;
  std::vector<double> shares_;  // With which the parts are drawn.
};

}  // namespace maxpca::detail
