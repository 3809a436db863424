#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/margins/detail/tail_check.hpp>
#include <maxpca/margins/detail/tail_overlap.hpp>
#include <maxpca/margins/detail/tail_sample.hpp>

namespace maxpca::detail {

/// Fits the tails at one end of all variables together.
///
/// A shape has the prior that the similar variables give it. The level at the likeliest shape is
/// passed too often, so the tail is the one that has the mean levels over the posterior.
class TailPooling {
 public:
  /// `samples` has one for each column of the data. `false_alarm` is the chance of finding a misfit
  /// anywhere in a table that has none.
  TailPooling(const View<double>& data, const std::vector<std::optional<TailSample>>& samples,
              double false_alarm, Workers& workers)
      : samples_(samples),
        profiles_(samples.size()),
        misfits_(samples.size()),
        overlap_(data.rows()) {
    constexpr Index most_compared = 128;
    constexpr Index most_lenders = 1024;
    std::vector<Index> regular;
    for (Index k = 0; k < size_of(samples); ++k) {
      if (sample(k).is_regular()) regular.push_back(k);
    }
    for (const Index k : spread(regular, most_compared)) {
      overlap_.add(data.col(k).data(), sample(k).sign, sample(k).threshold, sample(k).excesses);
    }
    workers.for_each(size_of(regular), [&](Index j) {
      at(profiles_, at(regular, j)) = profile_of(at(regular, j), first_shape);
    });
    std::vector<Index> lenders = spread(regular, most_lenders);
    pool(lenders, workers);
    workers.for_each(size_of(regular), [&](Index j) {
      const Index k = at(regular, j);
      at(misfits_, k) = values_beyond_tail(sample(k).excesses, pool_->prior(k, sample(k).kind),
                                           size_of(regular), false_alarm);
    });
    // One wild value would make the tails of all similar variables heavier.
    const auto sound_end = std::remove_if(lenders.begin(), lenders.end(),
                                          [&](Index k) { return at(misfits_, k) > 0; });
    if (sound_end != lenders.end()) pool({lenders.begin(), sound_end}, workers);
  }

  struct Result {
    std::optional<FittedTail> tail;  ///< Empty if the values allow no such fit.
    Index misfits = 0;  ///< The most extreme values that lie far beyond the tail of the others.
  };

  /// A variable that `borrows` takes its prior from the others, unless its own values misfit.
  Result fit(Index k, bool borrows) const {
    if (!at(profiles_, k)) return {};
    const Index misfits = at(misfits_, k);
    // A short record needs a pool, and a long one may show a shape that the grid does not hold.
    constexpr Index many = 100;
    const bool is_short = sample(k).values < many;
    if (is_short ? !borrows || pooled_excesses_ < many
                 : size_of(sample(k).excesses) > many / 2 && !at(profiles_, k)->has_peak()) {
      return {std::nullopt, misfits};
    }
    if (!borrows || misfits > 0) return {tail_of(k, ShapePool::lone_prior()), misfits};
    return {tail_of(k, pool_->prior(k, sample(k).kind))};
  }

 private:
  static constexpr double first_shape = 0.1;

  void pool(const std::vector<Index>& variables, Workers& workers) {
    std::vector<ShapePool::Lender> lenders;
    pooled_excesses_ = 0;
    for (const Index k : variables) {
      lenders.push_back({k, sample(k).kind, &*at(profiles_, k)});
      pooled_excesses_ += size_of(sample(k).excesses);
    }
    pool_.emplace(lenders, workers);
  }

  std::optional<FittedTail> tail_of(Index k, const ShapeGrid::Table& prior) const {
    const ShapeProfile& first = *at(profiles_, k);
    const ShapeProfile profile = sample(k).extension.shift.empty()
                                     ? first
                                     : profile_of(k, ShapePosterior(first, prior).shape());
    const ShapePosterior posterior(profile, prior);
    const ParetoTail law = reaching(mean_tail(k, posterior), sample(k).excesses.front());
    if (!(std::isfinite(law.scale) && law.scale > 0)) return std::nullopt;
    return FittedTail{sample(k).threshold, law, errors_of(k, profile, posterior)};
  }

  static std::vector<Index> spread(const std::vector<Index>& all, Index most) {
    std::vector<Index> some;
    const Index count = std::min(most, size_of(all));
    for (Index j = 0; j < count; ++j) some.push_back(at(all, j * size_of(all) / count));
    return some;
  }

  const TailSample& sample(Index k) const { return *at(samples_, k); }

  /// Wet and dry years and the seasons make a record worth less than its rows say, beyond the
  /// clusters that it shows.
  ShapeProfile profile_of(Index k, double shape) const {
    constexpr double worth = 0.6;
    return {sample(k).in_long_run(shape), worth / overlap_.clustering()};
  }

  /// It has the mean levels that are passed once in the record, and once in ten such records.
  ParetoTail mean_tail(Index k, const ShapePosterior& posterior) const {
    constexpr double least_weight = 1e-3;  // A shape that is all but ruled out must not decide.
    const auto point = [&](double records) {
      const double hazard = std::log(records * static_cast<double>(sample(k).excesses.size()));
      const auto excess = [&](const ParetoTail& tail) { return tail.excess(hazard); };
      return TailPoint{hazard, posterior.mean(excess, least_weight)};
    };
    return tail_through(point(1), point(10));
  }

  TailErrors errors_of(Index k, const ShapeProfile& profile,
                       const ShapePosterior& posterior) const {
    // Beyond the record a tail's shape drifts by about this much, as that of a normal, a lognormal
    // or a Student law does.
    constexpr double drift = 0.04;
    const double shape = posterior.shape();
    const double worth = static_cast<double>(sample(k).excesses.size()) / overlap_.clustering();
    // The formula for many excesses gives too little for a few.
    const double of_own = std::pow(std::max(1 + shape, 0.5), 2) / worth * (1 + 50 / worth);
    // An error that all variables share is not averaged away by pooling them.
    const ShapePosterior alone(profile, ShapePool::lone_prior());
    const double borrowed = std::max(0.0, 1 - posterior.variance() / alone.variance());
    const double common = drift * drift + borrowed * overlap_.correlation() * of_own;
    // A variable that is further from the pool than its errors explain may really differ.
    const double apart =
        std::max(0.0, std::pow(alone.shape() - shape, 2) - (1 - overlap_.correlation()) * of_own);
    const double variance = posterior.variance() + common + apart;
    const double gain = sample(k).extension.gain;
    const auto rounded = [](double error) { return std::round(1e4 * error) / 1e4; };
    return {rounded(std::sqrt(overlap_.clustering() / gain)), rounded(std::sqrt(variance)),
            rounded(std::sqrt(std::max(1 + 2 * shape, 0.5) / (worth * gain))),
            rounded(common / variance)};
  }

  const std::vector<std::optional<TailSample>>& samples_;
  std::vector<std::optional<ShapeProfile>> profiles_;
  std::vector<Index> misfits_;
  TailOverlap overlap_;
  std::optional<ShapePool> pool_;
  Index pooled_excesses_ = 0;
};

}  // namespace maxpca::detail
