#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/law/detail/count_tally.hpp>
#include <maxpca/law/drivers/counts/plan.hpp>

namespace maxpca::detail {

/// The chance that k or more of the fields' variables pass the levels of one chance, for every k at
/// once.
inline CountChances chances_of_counts(std::shared_ptr<const Fields> fields, Index variables,
                                      double chance, const std::vector<CopulaReplicate>& replicates,
                                      std::uint64_t seed, Workers& workers) {
  const Index fitted_rows = std::clamp<Index>((1 << 23) / variables, 4096, 1 << 15);
  const Index replicate_rows = fitted_rows / 24;  // Their errors average out in an interval.
  const CountPlan plan(std::move(fields),
                       {{Matrix<double>::Constant(variables, 1, chance), Vector<double>::Ones(1)},
                        Vector<double>::Ones(variables),
                        0.5},
                       seed);
  const CountTally none{chance, Vector<double>::Zero(variables + 1)};
  const auto into = [](CountTally& tally) {
    return [&tally](const CountRows::Row& row, const auto&) {
      ++tally.rows(static_cast<Index>(row.count));
    };
  };
  std::vector<CountTally> batches(
      static_cast<std::size_t>(std::max(Field::kept_batches, fitted_rows / plan.batch_rows())),
      none);
  workers.for_each(size_of(batches), [&](Index b) {
    plan.rows().draw(plan.batch(b), round_up(fitted_rows / size_of(batches), Field::draws_in_batch),
                     0.5, {seed, Stream::integral, b}, into(at(batches, b)));
  });
  for (Index b = 1; b < size_of(batches); ++b) batches.front().rows += at(batches, b).rows;

  std::vector<CountTally> resampled(replicates.size(), none);
  workers.for_each(size_of(replicates), [&](Index r) {
    Random random(seed, Stream::replicate, r);
    plan.draw_replicate(plan.event(), at(replicates, r), replicate_rows, random,
                        into(at(resampled, r)));
  });
  return count_summary(batches.front(), resampled);
}

}  // namespace maxpca::detail
