#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/detail/weighted_sample.hpp>

namespace maxpca::detail {

/// Weighted rows of a copula that are drawn toward the goal of a function or, with a `rarity`,
/// toward the value that it passes with that chance. There are at least `rows` of them.
struct AimedRows {
  AimedRows(const Copula& copula, const ImportanceFunction& importance,
            std::optional<double> rarity, Index rows, std::uint64_t seed, Workers& workers) {
    const auto sampler = copula.importance_sampler(importance, seed);
    sampler->adapt(importance, rarity, workers);
    const Index size = sampler->batch_size();
    batches.resize(static_cast<std::size_t>(ceil_div(rows, size)));
    values = WeightedSample(size_of(batches) * size);
    workers.for_each(size_of(batches), [&](Index b) {
      at(batches, b) = sampler->draw(b, {}, importance.event());
      values.record(b * size, at(batches, b), importance);
    });
  }

  std::vector<WeightedScores> batches;
  WeightedSample values;  ///< The function's, in equal parts for the batches.
};

}  // namespace maxpca::detail
