#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/margins/detail/tail_check.hpp>
#include <maxpca/margins/detail/tail_overlap.hpp>
#include <maxpca/margins/detail/tail_sample.hpp>

namespace maxpca::detail {

/// All that the tail of one variable takes from those of the others.
struct TailLoans {
  double clustering = 1;   ///< See TailOverlap.
  double correlation = 0;  ///< See TailOverlap.
  Index regular = 0;       ///< The number of regular tails in the whole table.
  std::vector<ShapePool::Lender> lenders = {};
  std::vector<ShapePool::Lender> sound_lenders = {};  ///< Those whose own values fit their tails.
};

/// Fits the tails at one end of all variables together.
///
/// A shape has the prior that the similar variables give it. The level at the likeliest shape is
/// passed too often, so the tail is the one that has the mean levels over the posterior.
class TailPooling {
 public:
  using Samples = std::vector<TailSample>;

  static constexpr Index most_lenders = 1024;

  /// Those of the regular tails that measure the overlap. They are among the lenders.
  static std::vector<Index> compared_among(const std::vector<Index>& regular) {
    constexpr Index most_compared = 128;
    return spread_among(regular, most_compared);
  }

  static std::vector<Index> regular_among(const Samples& samples) {
    std::vector<Index> regular;
    for (Index k = 0; k < size_of(samples); ++k) {
      if (at(samples, k).is_regular()) regular.push_back(k);
    }
    return regular;
  }

  /// `samples` are those of all variables of a table, or of its lenders, and must outlive it. The
  /// table has so many `regular` tails. `false_alarm` is the chance of finding a misfit anywhere in
  /// a table that has none.
  TailPooling(const Samples& samples, const TailOverlap& overlap, Index regular, double false_alarm,
              Workers& workers)
      : samples_(samples), loans_{overlap.clustering(), overlap.correlation(), regular} {
    find_profiles(workers);
    const std::vector<Index> lenders = spread_among(regular_among(samples), most_lenders);
    for (const Index k : lenders) loans_.lenders.push_back(lender(k));
    find_misfits(false_alarm, workers);
    // One wild value would make the tails of all similar variables heavier.
    for (const Index k : lenders) {
      if (at(misfits_, k) == 0) loans_.sound_lenders.push_back(lender(k));
    }
    keep_sound_lenders(workers);
  }

  /// For some variables of a table whose loans are known.
  TailPooling(const Samples& samples, TailLoans loans, double false_alarm, Workers& workers)
      : samples_(samples), loans_(std::move(loans)) {
    find_profiles(workers);
    find_misfits(false_alarm, workers);
    keep_sound_lenders(workers);
  }

  const TailLoans& loans() const { return loans_; }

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
    return {tail_of(k, prior_of(k))};
  }

 private:
  static constexpr double first_shape = 0.1;

  void find_profiles(Workers& workers) {
    workers.for_each(size_of(samples_), [&](Index k) {
      if (sample(k).is_regular()) at(profiles_, k) = profile_of(k, first_shape);
    });
  }

  ShapePool::Lender lender(Index k) const {
    return {sample(k).variable, sample(k).kind, at(profiles_, k)->likelihood(),
            size_of(sample(k).excesses)};
  }

  void find_misfits(double false_alarm, Workers& workers) {
    pool_.emplace(loans_.lenders, workers);
    workers.for_each(size_of(samples_), [&](Index k) {
      if (!at(profiles_, k)) return;
      at(misfits_, k) =
          values_beyond_tail(sample(k).excesses, prior_of(k), loans_.regular, false_alarm);
    });
  }

  void keep_sound_lenders(Workers& workers) {
    const std::vector<ShapePool::Lender>& sound = loans_.sound_lenders;
    if (sound.size() < loans_.lenders.size()) pool_.emplace(sound, workers);
    for (const ShapePool::Lender& one : sound) pooled_excesses_ += one.excesses;
  }

  ShapeGrid::Table prior_of(Index k) const {
    return pool_->prior(sample(k).variable, sample(k).kind);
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

  const TailSample& sample(Index k) const { return at(samples_, k); }

  /// Wet and dry years and the seasons make a record worth less than its rows say, beyond the
  /// clusters that it shows.
  ShapeProfile profile_of(Index k, double shape) const {
    constexpr double worth = 0.6;
    return {sample(k).in_long_run(shape), worth / loans_.clustering};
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
    const double worth = static_cast<double>(sample(k).excesses.size()) / loans_.clustering;
    // The formula for many excesses gives too little for a few.
    const double of_own = std::pow(std::max(1 + shape, 0.5), 2) / worth * (1 + 50 / worth);
    // An error that all variables share is not averaged away by pooling them.
    const ShapePosterior alone(profile, ShapePool::lone_prior());
    const double borrowed = std::max(0.0, 1 - posterior.variance() / alone.variance());
    const double common = drift * drift + borrowed * loans_.correlation * of_own;
    // A variable that is further from the pool than its errors explain may really differ.
    const double apart =
        std::max(0.0, std::pow(alone.shape() - shape, 2) - (1 - loans_.correlation) * of_own);
    const double variance = posterior.variance() + common + apart;
    const double gain = sample(k).extension.gain;
    const auto rounded = [](double error) { return std::round(1e4 * error) / 1e4; };
    return {rounded(std::sqrt(loans_.clustering / gain)), rounded(std::sqrt(variance)),
            rounded(std::sqrt(std::max(1 + 2 * shape, 0.5) / (worth * gain))),
            rounded(common / variance)};
  }

  const Samples& samples_;
  TailLoans loans_;
  std::vector<std::optional<ShapeProfile>> profiles_{samples_.size()};
  std::vector<Index> misfits_ = std::vector<Index>(samples_.size());
  std::optional<ShapePool> pool_;
  Index pooled_excesses_ = 0;
};

}  // namespace maxpca::detail
