#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include <maxpca/risk/chance/sum_quantile.hpp>
#include <maxpca/risk/components/atom_codes.hpp>
#include <maxpca/risk/components/drivers.hpp>
#include <maxpca/risk/components/max_stable.hpp>
#include <maxpca/risk/drivers/law_drivers.hpp>
#include <maxpca/risk/interval/middle.hpp>
#include <maxpca/risk/probability.hpp>
#include <maxpca/risk/query/law_notes.hpp>
#include <maxpca/risk/query/margin_notes.hpp>
#include <maxpca/risk/query/notes.hpp>

namespace maxpca::detail {

/// Answers the queries about one model.
class Answerer {
 public:
  Answerer(const DataModel& fitted, const AtomCodes& codes, const RiskOptions& options,
           Workers& workers)
      : fitted_(fitted),
        options_(options),
        seed_(options.seed.value_or(fitted.seed)),
        workers_(workers),
        figures_(fitted, codes.of_rows) {
    if (!has_law_drivers(fitted)) components_.emplace(fitted, codes.of_atoms);
  }

  Answer operator()(const Query& query) const {
    Answer answer;
    for (const Limit& limit : query.limits) {
      answer.levels.push_back({at(fitted_.variables, limit.variable), limit.role,
                               fitted_.margins.sign(limit.variable) * limit.level, limit.chance,
                               fitted_.margins.side(limit.variable)});
    }
    answer.max_stable_probability = figures_.reduced(query);
    answer.unreduced_probability = figures_.unreduced(query);
    answer.notes = MarginNotes(fitted_).on_query(query);
    QueryNotes notes(fitted_, query, answer.notes);
    notes.on_levels();
    if (fitted_.law) {
      query.quantile ? find_quantile(query, answer) : find_probability(query, answer);
      if (query.quantile && !answer.expected_shortfall) notes.on_missing_mean();
      notes.on_figure(answer);
      check(query, answer, notes);
      LawNotes(fitted_, query, answer).write();
    } else {
      require(MaxStableFigures::cover(query) && (query.needed == 1 || !query.is_partial()),
              "this model has no joint law, so it only answers whether all or any levels are "
              "passed; fit it again");
      figures_.check_tails(query);
      answer.probability = answer.max_stable_probability;
      notes.on_missing_law(fitted_.measure.marginal_level());
    }
    notes.on_direction(answer);
    if (answer.probability > 0) {
      Query event = query;
      if (query.quantile) event.above = fitted_.margins.sign() * answer.value_at_risk->value;
      answer.drivers =
          components_ ? (*components_)(event) : LawDrivers(fitted_).shares(event, seed_, workers_);
    }
    for (std::optional<Figure>* sum : {&answer.value_at_risk, &answer.expected_shortfall}) {
      if (!*sum) continue;
      for (double* value : {&(*sum)->value, &(*sum)->interval.lower, &(*sum)->interval.upper})
        *value *= query.unit;
    }
    if (options_.rows_per_year && query.count(Role::given) == 0) {
      const auto years = [&](double p) {
        return std::isnan(p) ? p : return_period(p, *options_.rows_per_year);
      };
      const Interval<double> range = answer.interval.value_or(Interval<double>{gap, gap});
      answer.return_period = {years(answer.probability), {years(range.upper), years(range.lower)}};
      if (fitted_.clustered) notes.on_clusters();
    }
    return answer;
  }

 private:
  static void check_given(const Estimate& given) {
    require(given.value > 0,
            "the given levels are never passed together, by the fitted tails and the law");
  }

  void find_probability(const Query& query, Answer& answer) const {
    EventChance whole(fitted_, query, seed_, workers_);
    EventChance given(fitted_, query.given(), seed_, workers_);
    check_given(given.estimate());
    answer.probability = std::min(1.0, whole.estimate().value / given.estimate().value);
    answer.numerical_error = std::hypot(whole.estimate().error, given.estimate().error);
    const Replicates laws(fitted_, query, seed_, workers_);
    Vector<double> chances = whole.under(laws, workers_);
    if (query.count(Role::given) > 0) {
      const Vector<double> conditions = given.under(laws, workers_);
      for (Index r = 0; r < chances.size(); ++r) {
        chances(r) = conditions(r) > 0 ? std::min(chances(r) / conditions(r), 1.0) : gap;
      }
    }
    answer.interval = figure(answer.probability, chances, 1).interval;
  }

  void find_quantile(const Query& query, Answer& answer) const {
    const Estimate given = EventChance(fitted_, query.given(), seed_, workers_).estimate();
    check_given(given);
    const SumQuantile quantile(fitted_, query, given.value, seed_, workers_);
    require(std::isfinite(quantile.tail().level),
            "the given levels are too many, or too rare, for the sum to be computed");
    const Replicates laws(fitted_, query, seed_, workers_);
    Matrix<double> tails(laws.series() * Replicates::count, 2);
    workers_.for_each(tails.rows(), [&](Index r) {
      const SumTail tail = quantile.under(laws[r]);
      tails.row(r) << tail.level, tail.mean;
    });
    answer.probability = 1 - *query.quantile;
    answer.numerical_error = std::hypot(quantile.error(), given.error);
    const double sign = fitted_.margins.sign();
    answer.value_at_risk = figure(quantile.tail().level, tails.col(0), sign);
    if (std::isfinite(quantile.tail().mean)) {
      answer.expected_shortfall = figure(quantile.tail().mean, tails.col(1), sign);
    }
  }

  /// A value with the middle of each series of its replicates, all times a sign. A replicate of NaN
  /// is left out.
  Figure figure(double value, const Vector<double>& replicates, double sign) const {
    Figure result{sign * value, {sign * value, sign * value}};
    for (Index first = 0; first < replicates.size(); first += Replicates::count) {
      std::vector<double> series;
      for (const double replicate : entries(replicates.segment(first, Replicates::count))) {
        if (!std::isnan(replicate)) series.push_back(sign * replicate);
      }
      if (series.empty()) continue;
      const auto [lower, upper] = with_middle(result.value, series, options_.confidence).interval;
      result.interval = {std::min(result.interval.lower, lower),
                         std::max(result.interval.upper, upper)};
    }
    return result;
  }

  void check(const Query& query, Answer& answer, QueryNotes& notes) const {
    const RecordCheck counted(fitted_, query);
    const double chance = counted.rows() > 0 ? EventChance(fitted_, counted.lowered(), seed_,
                                                           workers_, counting_precision)
                                                   .estimate()
                                                   .value
                                             : 0;
    answer.check = {counted.observed(), chance * static_cast<double>(counted.rows()),
                    counted.rows()};
    // Where the computation found nothing, only the lowered event bounds the probability.
    if (answer.probability == 0 && answer.numerical_error > 0) {
      const double bound = counted.rows() > 0 && query.count(Role::given) == 0 ? chance : 1;
      answer.interval->upper = std::max(answer.interval->upper, bound);
    }
    notes.on_check(*answer.check, counted.clustering());
  }

  const DataModel& fitted_;
  const RiskOptions& options_;
  std::uint64_t seed_;
  Workers& workers_;
  MaxStableFigures figures_;
  std::optional<DriverShares> components_;  // They stand in where the law has no drivers.
};

}  // namespace maxpca::detail
