#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/detail/rows.hpp>
#include <maxpca/law/copula.hpp>

namespace maxpca::detail {

/// Draws rows of a copula, ordinary and extreme ones alike. The copula must outlive it.
class PlainRows {
 public:
  /// A level that is always passed makes every row an event.
  PlainRows(const Copula& copula, Index variables)
      : sampler_(copula.exceedance_sampler(Vector<double>::Unit(variables, 0), rows_in_period)) {}

  /// Each batch has random streams of its own.
  ExceedanceSampler::Sample draw(Index batch, Index rows, std::uint64_t seed) const {
    seed = Random(seed, Stream::sample, batch).bits();
    const double enough = static_cast<double>(rows) + 3 * std::sqrt(rows);
    for (Index periods = 1 + std::lround(enough / rows_in_period);; periods *= 2) {
      ExceedanceSampler::Sample sample = sampler_->draw({0, periods}, seed);
      if (sample.scores.rows() < rows) continue;
      sample.keep(all_indices(rows));
      return sample;
    }
  }

 private:
  static constexpr double rows_in_period = 4;

  std::unique_ptr<ExceedanceSampler> sampler_;
};

/// Each period is exactly one row, which is kept if it passes any of some levels.
class SingleRowSampler final : public ExceedanceSampler {
 public:
  SingleRowSampler(const Copula& copula, Vector<double> chances)
      : rows_(copula, chances.size()), chances_(std::move(chances)) {}

  double rough_rate() const override { return 1; }

  Sample draw(const PeriodRun& run, std::uint64_t seed) const override {
    Sample sample = rows_.draw(run.first, run.count, seed);
    Vector<double> levels = chances_;
    for (double& level : entries(levels)) level = passing_score(level);
    std::vector<Index> kept;
    for (Index i = 0; i < run.count; ++i) {
      at(sample.periods, i) = run.first + i;
      Index k = 0;
      while (k < levels.size() && !(sample.scores(i, k) > levels(k))) ++k;
      if (k < levels.size()) kept.push_back(i);
    }
    sample.keep(kept);
    return sample;
  }

 private:
  PlainRows rows_;
  Vector<double> chances_;
};

}  // namespace maxpca::detail
