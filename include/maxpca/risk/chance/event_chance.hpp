#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include <maxpca/law/detail/twins.hpp>
#include <maxpca/risk/chance/few_levels.hpp>
#include <maxpca/risk/chance/sampling_solver.hpp>

namespace maxpca::detail {

/// The relative standard errors at which a computation stops: for an answer, where it then hardly
/// shows in three digits; for one by sampling, whose cost grows faster; and for a chance that is
/// only set against a count.
inline constexpr double usual_precision = 0.002;
inline constexpr double sampling_slack = 1.5;
inline constexpr double counting_precision = 0.01;
/// For a chance that is one of many in a mean or a score.
inline constexpr double rough_precision = 0.03;

/// The chance that all of a query holds, its given levels too, by the method that suits it.
class EventChance {
 public:
  EventChance(const JointModel& fitted, Query query, std::uint64_t seed, Workers& workers,
              double precision = usual_precision)
      : fitted_(fitted),
        query_(std::move(query)),
        twins_(fitted.law->record(), query_.is_box() ? query_.variables() : std::vector<Index>()),
        event_(twins_.merged(event_of(query_))),
        seed_(seed) {
    if (event_.variables.empty()) {
      estimate_.value = 1;
      return;
    }
    const Copula& copula = fitted.law->copula();
    const auto count = [&] {
      count_ = copula.count_chance(event_, LevelsByPart::of(event_), precision, seed, workers);
    };
    if (is_wide_box(query_)) count();
    if (!count_ && query_.terms.empty() && !query_.is_weighted())
      integral_ = copula.integral(event_, precision, workers);
    if (!integral_ && query_.terms.empty() && query_.is_partial()) count();
    if (integral_ || count_) {
      estimate_ = count_ ? count_->estimate() : integral_->precise(precision, seed, workers);
      return;
    }
    sampler_.emplace(fitted, query_, std::nullopt, seed);
    if (!is_possible()) return;
    estimate_ =
        sampler_->precise(sampling_slack * precision, HUGE_VAL, workers).chance_above(query_.above);
    if (estimate_.value == 0) estimate_.error = 1;
  }

  const Estimate& estimate() const { return estimate_; }

  /// The drivers' parts in the chance, if its draws have shown them.
  std::optional<std::map<DriverPlace, double>> driver_shares() const {
    return count_ ? std::optional(count_->driver_shares()) : std::nullopt;
  }

  /// The chance under each replicate. The query must have a variable.
  Vector<double> under(const Replicates& replicates, Workers& workers) {
    Vector<double> chances = integral_ && is_wide_box(query_) ? by_few_levels(replicates, workers)
                                                              : by_each(replicates, workers);
    Random random(seed_, Stream::replicate, chances.size());
    const double groups = groups_needed();
    for (double& chance : entries(chances)) {
      chance = std::min(
          1.0, chance * std::exp(error_of_independence(chance, groups) * draw_normal(random)));
    }
    return chances;
  }

 private:
  Vector<double> by_each(const Replicates& replicates, Workers& workers) {
    Vector<double> chances(replicates.series() * Replicates::count);
    if (sampler_) {
      sampler_->aim_at(replicates.heavy(), workers);
      workers.for_each(chances.size(), [&](Index r) {
        chances(r) = sampler_->rough(replicates[r], HUGE_VAL).chance_above(query_.above).value;
      });
    } else {
      workers.for_each(chances.size(), [&](Index r) { chances(r) = rough(replicates[r]); });
      const double by_fit = count_ ? 0 : rough(ModelReplicate(fitted_.margins));
      if (by_fit > 0 && estimate_.value > 0) chances *= estimate_.value / by_fit;
    }
    return chances;
  }

  /// A replicate changes the log of the chance by the same share as it does for a few levels.
  Vector<double> by_few_levels(const Replicates& replicates, Workers& workers) const {
    EventChance few(fitted_, with_few_levels(fitted_, query_, workers), seed_, workers,
                    rough_precision);
    Vector<double> chances = few.by_each(replicates, workers);
    const double of_few = few.estimate().value;
    const double power = estimate_.value > 0 && of_few > 0 && of_few < 1
                             ? std::log(estimate_.value) / std::log(of_few)
                             : 1;
    workers.for_each(chances.size(), [&](Index r) {
      chances(r) = std::pow(chances(r), power);
      for (const Limit& limit : replicates[r].revised(query_).limits) {
        if (limit.role == Role::event) chances(r) = std::min(chances(r), limit.chance);
      }
    });
    return chances;
  }

  double rough(const ModelReplicate& replicate) const {
    const Event event = twins_.merged(event_of(replicate.revised(query_)));
    return count_ ? count_->rough(event, replicate.copula())
                  : integral_->rough(event, replicate.copula());
  }

  /// Whether the fitted tails reach far enough for the event.
  bool is_possible() const {
    Index reachable = 0;
    for (const Constraint& own : event_.constraints) {
      if (own.passes <= own.stays) return false;
      reachable += own.counted.value_or(0) > own.stays;
    }
    double most = 0;
    for (const Term& term : query_.terms) {
      const double rarest =
          std::max(at(event_.constraints, event_.place_of(term.variable)).stays, least_chance);
      most += term.weight * fitted_.margins[term.variable].level(
                                term.weight > 0 ? rarest : normal_tail(lowest_score));
    }
    return reachable >= event_.needed && (query_.terms.empty() || most > query_.above);
  }

  /// How many independent groups must be extreme together.
  double groups_needed() const {
    std::set<Index> all;
    for (const Index k : event_.variables) all.insert(fitted_.law->group_of(k));
    std::set<Index> bound;
    const bool partial = query_.is_partial();
    for (const Limit& limit : query_.limits) {
      if (limit.role != Role::event || !partial)
        bound.insert(fitted_.law->group_of(limit.variable));
    }
    const Index counted = !query_.terms.empty() ? 1 : partial ? query_.needed : 0;
    return static_cast<double>(std::min(size_of(bound) + counted, size_of(all)));
  }

  /// The record cannot rule out a correlation of about 1 / √rows between two groups. Where both
  /// must be extreme, at mean scores m, that moves the log of the chance by m² times as much.
  double error_of_independence(double chance, double groups) const {
    if (groups < 2 || chance == 0) return 0;
    const double each = std::pow(chance, 1 / groups);
    const double mean = normal_density(normal_level(each)) / each;
    return mean * mean *
           std::sqrt(groups * (groups - 1) / 2 / static_cast<double>(fitted_.law->rows()));
  }

  JointModel fitted_;
  Query query_;
  Twins twins_;
  Event event_;
  std::uint64_t seed_;
  std::unique_ptr<EventIntegral> integral_;
  std::unique_ptr<CountChance> count_;
  std::optional<SamplingSolver> sampler_;
  Estimate estimate_;
};

}  // namespace maxpca::detail
