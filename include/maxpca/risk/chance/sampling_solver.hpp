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
        sampler_(fitted.law->copula().importance_sampler(importance(fitted_, coarse), seed)) {}

  /// Enough draws for a relative error of `precision`, if that takes no more than a few seconds.
  /// A term of the sum is capped at the normal score `cap`.
  WeightedSample precise(double precision, double cap, Workers& workers) {
    constexpr Index first = 16;        // These batches tell how many are needed.
    constexpr double most_work = 6e7;  // In values drawn, where a row costs as much as 16 more.
    const ImportanceFunction aim = importance(fitted_, fine);
    sampler_->adapt(aim, rarity_, workers);

    const Index batch = sampler_->batch_size();
    WeightedSample sample;
    const auto draw_until = [&](Index batches) {
      const Index done = size_of(sample.draws) / batch;
      sample.draws.resize(static_cast<std::size_t>(batches * batch));
      workers.for_each(batches - done, [&](Index b) {
        sample.record((done + b) * batch, sampler_->draw(done + b, {}), aim, cap);
      });
    };
    draw_until(first);
    const double error = sample.chance_above(rarity_ ? sample.level(*rarity_) : aim.goal()).error;
    const double most =
        most_work / static_cast<double>((size_of(aim.event().variables) + 16) * batch);
    draw_until(static_cast<Index>(
        std::max<double>(first, std::min(most, first * std::pow(error / precision, 2)))));
    return sample;
  }

  /// Prepares `rough`, for replicates whose margins are not far from this one's.
  void aim_at(const ModelReplicate& replicate, Workers& workers) {
    sampler_->adapt(importance(replicate, coarse), rarity_, workers);
  }

  /// One batch of draws, from the same random numbers for every replicate.
  WeightedSample rough(const ModelReplicate& replicate, double cap) const {
    WeightedSample sample(sampler_->batch_size());
    sample.record(0, sampler_->draw(0, replicate.copula()), importance(replicate, coarse), cap);
    return sample;
  }

 private:
  /// The margins of a sum are tabulated at scores that lie this far apart.
  static constexpr double fine = 1.0 / 128;
  static constexpr double coarse = 1.0 / 16;

  ImportanceFunction importance(const ModelReplicate& replicate, double spacing) const {
    constexpr double lowest_score = -6;     // No record is long enough to go below it.
    constexpr double largest_term = 1e250;  // Any number of these still add up without overflow.
    Event event = event_of(replicate.revised(query_));
    std::vector<ImportanceFunction::Addend> addends;
    for (const Term& term : query_.terms) {
      const MarginReplicate margin = replicate.margin(term.variable);
      const auto value = [&](double score) {
        return std::clamp(term.weight * margin.level(normal_tail(score)), -largest_term,
                          largest_term);
      };
      addends.push_back(
          {event.place_of(term.variable), Curve(lowest_score, score_reach, spacing, value)});
    }
    return {std::move(event), std::move(addends), query_.above};
  }

  ModelReplicate fitted_;
  Query query_;
  std::optional<double> rarity_;
  std::unique_ptr<ImportanceSampler> sampler_;
};

}  // namespace maxpca::detail
