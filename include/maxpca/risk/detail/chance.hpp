#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/risk/detail/sampling_solver.hpp>

namespace maxpca::detail {

/// The relative standard error at which a computation stops.
inline constexpr double usual_precision = 0.002;

/// The chance that all of a query holds, its given levels too, by the solver that suits it.
class EventChance {
 public:
  EventChance(const DataModel& fitted, Query query, std::uint64_t seed, Workers& workers,
              double precision = usual_precision)
      : fitted_(fitted),
        query_(std::move(query)),
        slice_(*fitted.law, query_.variables()),
        seed_(seed) {
    const PossibleLaw law(fitted.margins);
    if (BoxSolver::suits(slice_, query_)) {
      estimate_ = boxes_.emplace(slice_, query_).precise(law, precision, seed, workers);
      return;
    }
    sampler_.emplace(slice_, query_, law, std::nullopt, seed);
    if (!is_possible()) return;
    estimate_ =
        sampler_->precise(law, 1.5 * precision, HUGE_VAL, workers).chance_above(query_.above);
    if (estimate_.value == 0) estimate_.error = 1;
  }

  // The solvers refer to the slice.
  EventChance(const EventChance&) = delete;
  EventChance& operator=(const EventChance&) = delete;
  ~EventChance() = default;

  const Estimate& estimate() const { return estimate_; }

  /// The chance under each of the possible laws.
  Vector<double> under(const PossibleLaws& laws, Workers& workers) {
    Vector<double> chances(laws.series() * PossibleLaws::count);
    if (sampler_) {
      sampler_->aim_at(laws.heavy(), workers);
      workers.for_each(chances.size(), [&](Index r) {
        chances(r) = sampler_->rough(laws[r], HUGE_VAL).chance_above(query_.above).value;
      });
    } else {
      const double rough = boxes_->rough(PossibleLaw(fitted_.margins));
      const double correction = rough > 0 && estimate_.value > 0 ? estimate_.value / rough : 1;
      workers.for_each(chances.size(),
                       [&](Index r) { chances(r) = correction * boxes_->rough(laws[r]); });
    }
    Random random(seed_, Stream::replicate, chances.size());
    for (double& chance : entries(chances)) {
      chance =
          std::min(1.0, chance * std::exp(doubt_of_independence(chance) * draw_normal(random)));
    }
    return chances;
  }

 private:
  /// Whether the fitted tails reach far enough for the event.
  bool is_possible() const {
    const Event event = slice_.event(query_);
    Index reachable = 0;
    for (const Demand& demand : event.demands) {
      if (demand.passes <= demand.stays) return false;
      reachable += demand.counted.value_or(0) > demand.stays;
    }
    double most = 0;
    for (const Term& term : query_.terms) {
      const double rarest =
          std::max(at(event.demands, slice_.place_of(term.variable)).stays, 1e-35);
      most += term.weight * fitted_.margins[term.variable].level(term.weight > 0 ? rarest : 1);
    }
    return reachable >= event.needed && (query_.terms.empty() || most > query_.above);
  }

  /// The record cannot rule out a correlation of about 1 / √rows between two groups. Where both
  /// must be extreme, at mean scores m, that moves the log of the chance by m² times as much.
  double doubt_of_independence(double chance) const {
    std::set<Index> bound;
    for (const Limit& limit : query_.limits) {
      if (limit.role != Role::event || !query_.is_partial()) {
        bound.insert(fitted_.law->group_of(limit.variable));
      }
    }
    const Index counted = !query_.terms.empty() ? 1 : query_.is_partial() ? query_.needed : 0;
    const auto groups =
        static_cast<double>(std::min(size_of(bound) + counted, size_of(slice_.groups())));
    if (groups < 2 || chance == 0) return 0;
    const double each = std::pow(chance, 1 / groups);
    const double mean = normal_density(normal_level(each)) / each;
    return mean * mean *
           std::sqrt(groups * (groups - 1) / 2 / static_cast<double>(fitted_.law->rows()));
  }

  const DataModel& fitted_;
  Query query_;
  LawSlice slice_;
  std::uint64_t seed_;
  std::optional<BoxSolver> boxes_;
  std::optional<SamplingSolver> sampler_;
  Estimate estimate_;
};

}  // namespace maxpca::detail
