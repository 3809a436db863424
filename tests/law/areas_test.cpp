// Questions about many variables at once.

#include <maxpca/risk/chance/event_chance.hpp>
#include <maxpca/risk/query/resolver.hpp>

#include "support/catch.hpp"
#include "support/changing.hpp"
#include "support/notes.hpp"
#include "support/planted_regions.hpp"

namespace {

using namespace maxpca;
using namespace support;

const PlantedDrivers stormy{1, std::exp(-2.0), 0.2};
const PlantedDrivers fading{std::exp(-2.3), std::exp(-2.5), 0.6};

Question count_of_all(Index needed, double chance) {
  return Question::at_least(needed, {{"*", Level::chance(chance)}});
}

RiskOptions without_interval() {
  RiskOptions options;
  options.interval = false;
  return options;
}

void check_close(const Answer& answer, double truth) {
  CHECK(answer.numerical_error < 0.03);
  // The quadrature is right to about 1%.
  CHECK_THAT(answer.probability / truth, WithinAbs(1, 0.012 + 3 * answer.numerical_error));
}

TEST_CASE("counts among hundreds of variables are right, however rare", "[slow]") {
  const PlantedRegions law{30, GENERATE(stormy, fading)};
  const DataModel fitted = law.model();
  for (const auto& [needed, chance] : {std::pair{1, 1e-4}, {24, 1e-3}, {24, 1e-6}, {120, 1e-3}}) {
    INFO(needed << " at " << chance << " with lift " << law.response.lift);
    check_close(ask(fitted, count_of_all(needed, chance), without_interval()),
                law.count_tail(needed, chance));
  }
}

TEST_CASE("a box of many variables finds the common driver among the regional ones", "[slow]") {
  const PlantedRegions law{GENERATE(6, 30), fading};
  const Index all = PlantedRegions::regions * law.size;
  const Answer answer = ask(law.model(), count_of_all(all, 1e-3));
  check_close(answer, law.count_tail(all, 1e-3));
  CHECK(answer.interval->lower < answer.probability / 1.2);
  CHECK(answer.interval->upper > answer.probability * 1.2);
}

TEST_CASE("a share by weight counts each level for its weight", "[slow]") {
  const PlantedRegions law{6, stormy};
  Question question = Question::at_least_share(0.25, {{"*", Level::chance(1e-3)}});
  question.weights = {{"*", 0.1}};
  for (Index k = 0; k < law.size; ++k) question.weights.push_back({"v" + std::to_string(k), 0.3});
  check_close(ask(law.model(), question, without_interval()), law.count_tail(15, 1e-3, 3));
}

TEST_CASE("counts with the record's correlations agree with the sampler of any event", "[slow]") {
  const DataModel fitted = PlantedRegions{GENERATE(4, 26), stormy}.model(0.7);
  const Index variables = fitted.law->variables();
  Question question = count_of_all(variables / 6, 1e-2);
  question.levels.push_back({"v1", Level::chance(0.2)});
  question.levels.push_back({"v2", Level::chance(1e-9)});
  detail::Workers workers(2);
  const detail::Estimate sampled =
      detail::SamplingSolver(fitted, detail::Resolver(fitted, {})(question), {}, 1)
          .precise(0.015, HUGE_VAL, workers)
          .chance_above(0);
  const Answer answer = ask(fitted, question, without_interval());
  CHECK_THAT(answer.probability / sampled.value,
             WithinAbs(1, 3 * std::hypot(sampled.error, answer.numerical_error)));
}

TEST_CASE("a count's replicates are right for each dependence that they follow", "[slow]") {
  const Index variables = GENERATE(30, 210);
  const Dependence weak{Family::gaussian, 0, 0, 0.5};
  const Dependence strong{Family::gaussian, 0, 0, 0.7};
  DataModel fitted = model_with_law(
      elliptical_sample(300, variables, 0.6, 0, 1),
      {{detail::all_indices(variables), {Family::gaussian, 0, 0, 0.6}, {{weak}, {strong}}}});
  fitted.law = JointLaw(fitted.law->record(), fitted.law->groups(), {{{0}, {}, {0}, {}, {}}});
  RiskOptions options;
  options.confidence = 0.5;  // Its ends are then the middles of the two laws' replicates.
  const Answer answer = ask(fitted, count_of_all(variables / 3, 0.01), options);
  const auto truth = [&](double correlation) {
    return gaussian_count_tail(static_cast<int>(variables), static_cast<int>(variables / 3),
                               correlation, plain_normal_level(0.01));
  };
  check_close(answer, truth(0.6));
  CHECK_THAT(answer.interval->lower, WithinRel(truth(0.5), 0.05));
  CHECK_THAT(answer.interval->upper, WithinRel(truth(0.7), 0.05));
}

TEST_CASE("a count among gauges with seasons agrees with their catalogue", "[slow]") {
  Dataset data = SharedSeason::sample(20, 1);
  for (const std::uint64_t seed : {2U, 3U}) {
    data.values.conservativeResize(Eigen::NoChange, data.variables() + 4);
    data.values.rightCols(4) = SharedSeason::sample(20, seed).values;
  }
  data.names = numbered_names(12);
  const Analysis gauges(data, quick_options());
  constexpr Index years = 3000;
  CatalogueOptions options;
  options.above = {{"*", 4}};
  const EventSet events = gauges.catalogue(years, options);
  const Question question = Question::at_least(3, {{"*", 4}});
  const Answer answer = gauges.risk(question);
  CHECK(std::abs(miss_in_deviations(events, years, question, answer)) < 3.5);
  CHECK(answer.interval->lower > answer.probability / 3);
  CHECK(answer.interval->upper < answer.probability * 3);
}

TEST_CASE("shared draws, threads and the interval change no count") {
  const DataModel fitted = PlantedRegions{1, stormy}.model(0.5);
  const std::vector<Question> questions{count_of_all(3, 0.05), count_of_all(1, 0.01)};
  RiskOptions options;
  options.threads = 2;
  const std::vector<Answer> together = ask(fitted, questions, options);
  options.threads = 1;
  options.interval = false;
  const Answer alone = ask(fitted, questions.back(), options);
  CHECK(alone.probability == together.back().probability);
  CHECK(alone.check->expected == together.back().check->expected);
  CHECK(alone.drivers.front().share == together.back().drivers.front().share);
  CHECK(!alone.interval);
  CHECK(std::isnan(alone.return_period->interval.lower));
}

TEST_CASE("every form of question can do without its interval") {
  const DataModel fitted = stormy.model();
  Question yearly = Question::all({{"v0", Level::chance(0.01)}, {"v2", Level::chance(0.01)}});
  yearly.within_year = true;
  yearly.life = 30;
  const Answer in_year = ask(fitted, yearly, without_interval());
  CHECK(in_year.probability == ask(fitted, yearly).probability);
  CHECK(std::isnan(in_year.life_probability->interval.upper));
  const Answer sum = ask(fitted, Question::sum_quantile({{"v0", 1}}, 0.99), without_interval());
  CHECK_THAT(sum.value_at_risk->value, WithinRel(fitted.margins[0].level(0.01), 0.01));
  CHECK(std::isnan(sum.value_at_risk->interval.lower));
  CHECK(std::isnan(sum.expected_shortfall->interval.upper));
}

TEST_CASE("the check of a wide question uses the rows that have gaps", "[slow]") {
  constexpr Index rows = 3000;
  constexpr Index variables = 40;
  MatrixXd data = with_gaps(elliptical_sample(rows, variables, 0.6, 0, 1), 0.1, 1);
  data.topLeftCorner(rows / 3, variables / 3).setConstant(NAN);
  DataModel fitted = risk_model(data);
  const auto checked = [&](double assumed, const Question& question) {
    const Dependence dependence{Family::gaussian, 0, 0, assumed};

    fitted.law = JointLaw(fitted.law->record(),
                          {{detail::all_indices(variables), dependence, {{dependence}}}},
                          {{{0}, {}, {0}, {}, {}}});
    return ask(fitted, question, without_interval());
  };
  for (const Question& question :
       {count_of_all(1, 0.01), count_of_all(12, 1e-4), count_of_all(variables, 1e-4),
        Question::sum_quantile({{"*", 1}}, 0.999)}) {
    const Answer right = checked(0.6, question);
    CHECK(right.check->rows > 19 * rows / 20);
    CHECK(right.check->observed >= 20);
    CHECK_THAT(right.check->expected, WithinAbs(static_cast<double>(right.check->observed),
                                                2.5 * std::sqrt(right.check->expected)));
  }
  CHECK(has_note(checked(0.3, count_of_all(12, 1e-4)).notes, NoteKind::understates));
}

}  // namespace
