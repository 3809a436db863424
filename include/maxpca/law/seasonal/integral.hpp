#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/seasonal/seasonal_event.hpp>
#include <maxpca/law/seasonal/similar_parts.hpp>

namespace maxpca::detail {

/// The mean over the half months of an event's chance in each. Similar half months share the
/// integral of their mean event. Between them the chance is taken to vary as a power of what it
/// would be for independent variables, and the error of that is of the second order.
class SeasonalIntegral final : public EventIntegral {
 public:
  /// Null if the copula of the residuals has no integral for it.
  static std::unique_ptr<EventIntegral> of(const AnnualCycles& seasons, const Copula& residuals,
                                           const Event& event, double precision, Workers& workers) {
    auto integral = std::make_unique<SeasonalIntegral>(seasons, event);
    if (!integral->prepare(residuals, event, precision, workers)) return nullptr;
    return integral;
  }

  SeasonalIntegral(const AnnualCycles& seasons, const Event& event)
      : variables_(seasons, event.variables) {}

  Estimate precise(double precision, std::uint64_t seed, Workers& workers) const override {
    std::vector<Estimate> found(terms_.size());
    workers.for_each(size_of(terms_), [&](Index t) {
      const Term& term = at(terms_, t);
      at(found, t) = term.integral->precise(precision_for(precision, term.share),
                                            mix(seed + static_cast<std::uint64_t>(t)), workers);
    });
    double sum = 0;
    double error = 0;
    for (Index t = 0; t < size_of(terms_); ++t) {
      const double own = at(terms_, t).weight * at(found, t).value;
      sum += own;
      error = std::hypot(error, own * at(found, t).error);
    }
    if (sum == 0) return found.front();
    // Against integrals for every half month, on real records.
    const double of_joining = 0.001 * static_cast<double>(variables_.size());
    const bool is_joined =
        terms_.size() < variables_.seasons().chosen().size() && variables_.size() > 1;
    return {std::min(1.0, sum), std::hypot(error / sum, is_joined ? of_joining : 0)};
  }

  /// A replicate is tried in one set of half months, which is chosen by its share of the event.
  double rough(const Event& event, const CopulaReplicate& replicate) const override {
    if (replicate.is_fitted()) {
      double sum = 0;
      for (const Term& term : terms_) sum += term.weight * term.integral->rough(term.event, {});
      return sum;
    }
    Random random(replicate.season, Stream::season);
    std::vector<double> shares;
    shares.reserve(terms_.size());
    for (const Term& term : terms_) shares.push_back(term.share);
    const Term& term = at(terms_, WeightedChoice(shares)(random));
    Event in_part = term.set.mean(variables_.in_parts(event));
    const double shared =
        draw_normal(random);  // The form of a cycle misses alike in all variables.
    for (Index j = 0; j < variables_.size(); ++j) {
      const Constraint& whole = at(event.constraints, j);
      Constraint& own = at(in_part.constraints, j);
      const double error = 0.8 * shared + 0.6 * draw_normal(random);
      own.passes = moved(own.passes, whole.passes, error);
      if (own.counted) own.counted = moved(*own.counted, *whole.counted, error);
    }
    return term.weight / term.share * term.integral->rough(in_part, replicate);
  }

 private:
  struct Term {
    SimilarParts set;
    Event event;
    std::unique_ptr<EventIntegral> integral = {};
    double pilot = 0;   ///< The event's chance, roughly.
    double weight = 0;  ///< Times that chance, it gives the parts' share of the year's.
    double share = 0;   ///< Of the whole chance.
  };

  static double precision_for(double precision, double share) {
    return precision / std::sqrt(std::max(share, 1e-3));
  }

  /// The power of an event's chance under independence that gives its own.
  static double power_for(double chance, double log_independent, double guess) {
    return chance > 0 && log_independent < -0.1
               ? std::clamp(std::log(chance) / log_independent, 0.0, 1.5)
               : guess;
  }

  bool prepare(const Copula& residuals, const Event& event, double precision, Workers& workers) {
    const AnnualCycles& seasons = variables_.seasons();
    const std::vector<Event> events = variables_.in_parts(event);
    std::vector<double> logs(events.size(), -HUGE_VAL);
    for (const Index p : seasons.chosen()) at(logs, p) = log_chance_if_independent(at(events, p));
    const auto weight_of = [&](Index p, double log_other, double power) {
      return at(seasons.weights(), p) * std::exp(power * (at(logs, p) - log_other));
    };

    // A first guess at the power, halfway between independence and complete dependence.
    double power = (1 + 1 / static_cast<double>(variables_.size())) / 2;
    const Index top = std::max_element(logs.begin(), logs.end()) - logs.begin();
    const double peak = at(logs, top);
    if (variables_.size() > 3) {  // Among more, the guess can be far off.
      constexpr double for_power = 0.2;
      const std::unique_ptr<EventIntegral> trial =
          residuals.integral(at(events, top), for_power, workers);
      if (!trial) return false;
      power = power_for(trial->pilot(at(events, top)), peak, power);
    }
    double total = 0;
    for (const Index p : seasons.chosen()) total += weight_of(p, peak, power);
    std::vector<SimilarParts> sets;
    constexpr double least_share = 1e-30;
    for (const Index p : seasons.chosen())
      sets.push_back({{p}, {std::max(weight_of(p, peak, power) / total, least_share)}});

    for (SimilarParts& set : joined_parts(std::move(sets), events)) {
      Event mean = set.mean(events);
      Term& term = terms_.emplace_back(Term{std::move(set), std::move(mean)});
      term.integral =
          residuals.integral(term.event, precision_for(precision, term.set.share()), workers);
      if (!term.integral) return false;
      term.pilot = term.integral->pilot(term.event);
    }
    const Term& main = *std::max_element(
        terms_.begin(), terms_.end(),
        [](const Term& a, const Term& b) { return a.set.share() < b.set.share(); });
    power = power_for(main.pilot, log_chance_if_independent(main.event), power);
    double whole = 0;
    for (Term& term : terms_) {
      const double log_own = log_chance_if_independent(term.event);
      for (const Index p : term.set.parts) term.weight += weight_of(p, log_own, power);
      whole += term.weight * term.pilot;
    }
    // An event beyond the end of a tail still needs shares, for the replicates that reach it.
    for (Term& term : terms_)
      term.share = whole > 0 ? term.weight * term.pilot / whole : term.set.share();
    return true;
  }

  /// The chance of a level in one part, if its cycle errs by so many standard errors.
  double moved(double chance, double in_year, double errors) const {
    if (chance <= 0 || in_year <= 0 || chance >= 0.5) return chance;
    return std::min(0.9,
                    chance * std::exp(errors * variables_.seasons().error_of(chance, in_year)));
  }

  SeasonalVariables variables_;
  std::vector<Term> terms_;
};

}  // namespace maxpca::detail
