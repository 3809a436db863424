#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/detail/weighted_sample.hpp>
#include <maxpca/risk/interval/replicates.hpp>

namespace maxpca::detail {

/// The margins of a sum are tabulated at scores that lie this far apart.
inline constexpr double fine_table = 1.0 / 128;
inline constexpr double coarse_table = 1.0 / 16;

/// Below this score, a chance is too close to 1 for a double to tell how close.
inline constexpr double lowest_score = -7.5;

/// How far a row has come toward the event of a query, by the margins of a replicate.
inline ImportanceFunction importance_of(const Query& query, const ModelReplicate& replicate,
                                        double spacing) {
  constexpr double largest_term = 1e250;  // Any number of these still add up without overflow.
  Event event = event_of(replicate.revised(query));
  std::vector<ImportanceFunction::Addend> addends;
  for (const Term& term : query.terms) {
    const MarginReplicate margin = replicate.margin(term.variable);
    const auto value = [&](double score) {
      return std::clamp(term.weight * margin.level(normal_tail(score)), -largest_term,
                        largest_term);
    };
    addends.push_back(
        {event.place_of(term.variable), Curve(lowest_score, score_reach, spacing, value)});
  }
  return {std::move(event), std::move(addends), query.above};
}

/// Answers any query by importance sampling. It serves for sums, and for the events that the copula
/// does not integrate.
class SamplingSolver {
 public:
  /// With `rarity`, the aim is the sum's level that has this chance, not the query's own level.
  SamplingSolver(const JointModel& fitted, Query query, std::optional<double> rarity,
                 std::uint64_t seed)
      : fitted_(fitted.margins),
        query_(std::move(query)),
        rarity_(rarity),
        sampler_(fitted.law->copula().importance_sampler(
            importance_of(query_, fitted_, coarse_table), seed)) {}

  /// Enough draws for a relative error of `precision`, if that takes no more than a few seconds.
  /// A term of the sum is capped at the normal score `cap`.
  WeightedSample precise(double precision, double cap, Workers& workers) {
    const Index first = precision < 0.02 ? 16 : 4;  // These batches tell how many are needed.
    constexpr double most_work = 6e7;  // In values drawn, where a row costs as much as 16 more.
    const ImportanceFunction aim = importance_of(query_, fitted_, fine_table);
    sampler_->adapt(aim, rarity_, workers);

    const Index batch = sampler_->batch_size();
    WeightedSample sample;
    const auto draw_until = [&](Index batches) {
      const Index done = size_of(sample.draws) / batch;
      sample.draws.resize(static_cast<std::size_t>(batches * batch));
      workers.for_each(batches - done, [&](Index b) {
        sample.record((done + b) * batch, sampler_->draw(done + b, {}, aim.event()), aim, cap);
      });
    };
    draw_until(first);
    const double error = sample.chance_above(rarity_ ? sample.level(*rarity_) : aim.goal()).error;
    const auto least = static_cast<double>(first);
    const double most =
        most_work / static_cast<double>((size_of(aim.event().variables) + 16) * batch);
    draw_until(static_cast<Index>(std::max(
        least, std::min(most, least * std::pow(error / std::max(precision, sampler_->least_error()),
                                               2)))));
    return sample;
  }

  /// The mean of each term of the sum, capped as in `precise`, over the rows above a level. It must
  /// follow `precise`.
  Vector<double> terms_above(double level, double cap, Workers& workers) const {
    constexpr double most_cells = 2e6;
    const ImportanceFunction aim = importance_of(query_, fitted_, fine_table);
    const double rows = std::clamp(most_cells / static_cast<double>(query_.terms.size()), 4e3, 3e4);
    const Index batches = ceil_div(std::lround(rows), sampler_->batch_size());
    std::vector<Vector<double>> sums(static_cast<std::size_t>(batches),
                                     Vector<double>::Zero(size_of(query_.terms)));
    Vector<double> weights = Vector<double>::Zero(batches);
    workers.for_each(batches, [&](Index b) {
      const WeightedScores drawn = sampler_->draw(b, {}, aim.event());
      for (Index i = 0; i < drawn.weights.size(); ++i) {
        if (!(aim(&drawn.scores(0, i)) > level)) continue;
        aim.add_terms(&drawn.scores(0, i), cap, drawn.weights(i), at(sums, b));
        weights(b) += drawn.weights(i);
      }
    });
    for (Index b = 1; b < batches; ++b) sums.front() += at(sums, b);
    return weights.sum() > 0 ? Vector<double>(sums.front() / weights.sum()) : sums.front();
  }

  /// Prepares `rough`, for replicates whose margins are not far from this one's.
  void aim_at(const ModelReplicate& replicate, Workers& workers) {
    sampler_->adapt(importance_of(query_, replicate, coarse_table), rarity_, workers);
  }

  /// One batch of draws.
  WeightedSample rough(const ModelReplicate& replicate, double cap) const {
    WeightedSample sample(sampler_->batch_size());
    const ImportanceFunction own = importance_of(query_, replicate, coarse_table);
    sample.record(0, sampler_->draw(0, replicate.copula(), own.event()), own, cap);
    return sample;
  }

 private:
  ModelReplicate fitted_;
  Query query_;
  std::optional<double> rarity_;
  std::unique_ptr<ImportanceSampler> sampler_;
};

}  // namespace maxpca::detail
