#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/risk/chance/sum_quantile.hpp>
#include <maxpca/risk/components/atom_codes.hpp>
#include <maxpca/risk/components/drivers.hpp>
#include <maxpca/risk/components/max_stable.hpp>
#include <maxpca/risk/conditions/contrast.hpp>
#include <maxpca/risk/drivers/law_drivers.hpp>
#include <maxpca/risk/interval/middle.hpp>
#include <maxpca/risk/interval/replicated.hpp>
#include <maxpca/risk/probability.hpp>
#include <maxpca/risk/query/law_notes.hpp>
#include <maxpca/risk/query/margin_notes.hpp>
#include <maxpca/risk/query/notes.hpp>
#include <maxpca/risk/query/years.hpp>
#include <maxpca/risk/years/yearly_chance.hpp>

namespace maxpca::detail {

/// Answers the queries about one model.
class Answerer {
 public:
  /// `other` is the setting to compare with, or null.
  Answerer(const Setting& setting, const Setting* other, const AtomCodes& codes,
           const RiskOptions& options, Workers& workers)
      : setting_(setting),
        other_(other),
        fitted_(setting.model()),
        options_(options),
        seed_(options.seed.value_or(fitted_.seed)),
        workers_(workers),
        figures_(fitted_, codes.of_rows) {
    if (!has_law_drivers(fitted_)) components_.emplace(fitted_, codes.of_atoms);
  }

  Answer operator()(const Query& query) const {
    Answer answer;
    for (const Limit& limit : query.limits) {
      answer.levels.push_back({at(fitted_.variables, limit.variable), limit.role,
                               fitted_.margins.sign(limit.variable) * limit.level,
                               chance_in_months(fitted_, limit),
                               fitted_.margins.side(limit.variable)});
    }
    if (setting_.share_of_rows() == 1) {  // The components know no months.
      std::tie(answer.max_stable_probability, answer.unreduced_probability) =
          figures_.reduced_and_unreduced(query);
    }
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
    // The components know no weights, and no one driver brings a year.
    if (answer.probability > 0 && answer.drivers.empty() && !query.rows_of_year &&
        !(components_ && query.is_weighted())) {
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
    if (other_ != nullptr)
      Contrast(setting_, *other_, options_.confidence, seed_, workers_).add_to(answer, query);
    if (options_.rows_per_year && query.count(Role::given) == 0) {
      answer.return_period = period_of(query, answer.probability,
                                       answer.interval.value_or(Interval<double>{gap, gap}));
      if (auto& versus = answer.versus)
        versus->return_period =
            period_of(query, versus->probability.value, versus->probability.interval);
      if (fitted_.clustered) notes.on_clusters();
    }
    if (query.life) answer.life_probability = life_of(query, answer);
    if (query.life || query.rows_of_year) {
      for (Note& note : notes_on_years(fitted_.years)) answer.notes.push_back(std::move(note));
    }
    answer.conditions = setting_.words();
    setting_.introduce(answer.notes);
    return answer;
  }

 private:
  void find_probability(const Query& query, Answer& answer) const {
    const QueryChance chance(fitted_, query, seed_, workers_);
    answer.probability = chance.value;
    answer.numerical_error = chance.error;
    if (query.has_interval) answer.interval = chance.figure(options_.confidence).interval;
    if (chance.drivers && !query.rows_of_year)
      answer.drivers = LawDrivers(fitted_).named(*chance.drivers, query);
  }

  void find_quantile(const Query& query, Answer& answer) const {
    const ReplicatedQuantile quantile(fitted_, query, seed_, workers_);
    answer.probability = 1 - *query.quantile;
    answer.numerical_error = quantile.error;
    const double sign = fitted_.margins.sign();
    answer.value_at_risk = quantile.level.figure(options_.confidence, sign);
    if (std::isfinite(quantile.mean.value)) {
      answer.expected_shortfall = quantile.mean.figure(options_.confidence, sign);
      for (const Index t : largest_first(quantile.terms))
        answer.contributions.push_back({at(fitted_.variables, at(query.terms, t).variable),
                                        sign * query.unit * quantile.terms(t)});
    }
  }

  double rows_of_year() const { return *options_.rows_per_year * setting_.share_of_rows(); }

  Figure period_of(const Query& query, double chance, Interval<double> range) const {
    const auto years = [&](double p) {
      return std::isnan(p) ? p : return_period(p, query.rows_of_year ? 1 : rows_of_year());
    };
    return {years(chance), {years(range.upper), years(range.lower)}};
  }

  /// Years are independent of each other.
  Figure life_of(const Query& query, const Answer& answer) const {
    const YearLaw law = fitted_.years.for_rows(rows_of_year());
    const auto in_life = [&](double p) {
      return -std::expm1(*query.life * (query.rows_of_year
                                            ? std::log1p(-p)
                                            : law.log_chance_of_none(p * rows_of_year())));
    };
    if (!answer.interval) return {in_life(answer.probability), {gap, gap}};
    return {in_life(answer.probability),
            {in_life(answer.interval->lower), in_life(answer.interval->upper)}};
  }

  void check(const Query& query, Answer& answer, QueryNotes& notes) const {
    const RecordCheck counted(fitted_, query);
    double expected = 0;
    for (const auto& [lowered, rows] : counted.parts()) {
      const double precision = rows == counted.rows() ? counting_precision : rough_precision;
      expected += static_cast<double>(rows) *
                  EventChance(fitted_, lowered, seed_, workers_, precision).estimate().value;
    }
    answer.check = {counted.observed(), expected, counted.rows()};
    // Where the computation found nothing, only the lowered event bounds the probability.
    if (answer.interval && answer.probability == 0 && answer.numerical_error > 0) {
      const double bound = counted.rows() > 0 && query.count(Role::given) == 0
                               ? expected / static_cast<double>(counted.rows())
                               : 1;
      answer.interval->upper = std::max(answer.interval->upper, bound);
    }
    notes.on_check(*answer.check, counted.clustering());
  }

  const Setting& setting_;
  const Setting* other_;
  const DataModel& fitted_;
  const RiskOptions& options_;
  std::uint64_t seed_;
  Workers& workers_;
  MaxStableFigures figures_;
  std::optional<DriverShares> components_;  // They stand in where the law has no drivers.
};

}  // namespace maxpca::detail
