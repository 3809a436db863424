#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/risk/events/blocks.hpp>
#include <maxpca/risk/events/catalogue_plan.hpp>
#include <maxpca/risk/events/seasons.hpp>
#include <maxpca/risk/events/year_range.hpp>

namespace maxpca::detail {

/// About how many events a batch should hold.
inline Index events_in_batch(Index variables) {
  return std::clamp<Index>((1 << 18) / variables, 16, 2048);
}

/// Makes the batches 0, …, count − 1, a few for each thread at a time, and hands them on in order.
template <typename Batch>
void in_order(Index count, int threads, const std::function<Batch(Index)>& make,
              const std::function<void(Batch)>& take) {
  Workers workers(threads);
  std::vector<Batch> round(4 * static_cast<std::size_t>(workers.size()));
  for (Index first = 0; first < count; first += size_of(round)) {
    const Index size = std::min(size_of(round), count - first);
    workers.for_each(size, [&](Index b) { at(round, b) = make(first + b); });
    for (Index b = 0; b < size; ++b) take(std::move(at(round, b)));
  }
}

/// The rows of some years, in order of time.
struct DatedRows : DrawnRows {
  std::vector<EventDate> dates = {};
};

/// Draws the events of a plan, a run of years at a time. The model must outlive it.
class YearDraws {
 public:
  YearDraws(const DataModel& fitted, const CataloguePlan& plan)
      : variables_(fitted.model.variables()),
        as_fitted_{{},
                   {},
                   plan.chances(),
                   plan.year_law(),
                   plan.sampler(fitted.law->copula(), plan.chances())},
        seasons_(fitted, plan.rows_per_year()),
        rate_(as_fitted_.sampler ? as_fitted_.sampler->rough_rate() : 0) {}

  const BlockLaw& as_fitted() const { return as_fitted_; }

  /// Roughly the events in a year.
  double rate() const { return rate_; }

  /// The years of a batch.
  Index span() const {
    constexpr double most_years = 1e5;  // So that a short catalogue of rare events is quick.
    return static_cast<Index>(
        std::clamp(static_cast<double>(events_in_batch(variables_)) / rate_, 1.0, most_years));
  }

  /// Of the years of a run, it keeps the `wanted` ones. `number` is that of the batch.
  DatedRows draw(const BlockLaw& law, PeriodRun run, YearRange wanted, Index number,
                 std::uint64_t seed) const {
    if (!law.sampler || run.first > wanted.last) return {{Matrix<double>(0, variables_)}};
    for (Index y = 0; y < run.count && law.years.variance > 0; ++y)
      run.factors.push_back(law.years.factor(seed, run.first + y));
    ExceedanceSampler::Sample sample = law.sampler->draw(run, seed);
    std::vector<EventDate> dates =
        put_in_time(sample, wanted, seasons_, {seed, Stream::date, number});
    return {{std::move(sample.scores), std::move(sample.drivers)}, std::move(dates)};
  }

  /// The batches that some years reach into. These lie on one grid from the year 1 on, so that a
  /// year is the same whichever others are wanted.
  Index batches(YearRange years) const {
    return ceil_div(years.last, span()) - (years.first - 1) / span();
  }

  /// What the b-th of those has of the years.
  DatedRows batch(const BlockLaw& law, YearRange years, Index b, std::uint64_t seed) const {
    const Index number = (years.first - 1) / span() + b;
    return draw(law, {1 + number * span(), span()}, years, number, seed);
  }

 private:
  Index variables_;
  BlockLaw as_fitted_;
  Seasons seasons_;
  double rate_;
};

}  // namespace maxpca::detail
