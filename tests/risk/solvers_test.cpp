// The computation alone: the law is set, not learned, and its chances are known exactly.

#include <maxpca/risk/chance/event_chance.hpp>
#include <maxpca/risk/query/resolver.hpp>

#include "support/laws.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Groups of one size, each with a dependence that does not use the record's correlations.
DataModel with_law(Dependence dependence, Index size, Index groups = 1) {
  DataModel fitted = risk_model(sample_logistic(size * groups, 1, 400).array().pow(0.3));
  dependence.pattern = 0;
  std::vector<LawGroup> parts(static_cast<std::size_t>(groups), {{}, dependence, {{dependence}}});
  for (Index k = 0; k < size * groups; ++k) detail::at(parts, k / size).variables.push_back(k);
  fitted.law = JointLaw(fitted.law->record(), parts);
  return fitted;
}

double computed(const DataModel& fitted, const Question& question) {
  detail::Workers workers(2);
  const detail::Query query = detail::Resolver(fitted, std::nullopt)(question);
  return detail::EventChance(fitted, query, 1, workers).estimate().value;
}

Question some_of(Index needed, Index count, double chance) {
  return Question::at_least(needed, first_levels(count, Level::chance(chance)));
}

TEST_CASE("counts of Gaussian and Student variables are right to 1%") {
  const auto [count, needed, chance] = GENERATE(Catch::Generators::table<int, int, double>(
      {{2, 2, 0.3}, {5, 5, 1e-4}, {5, 1, 1e-6}, {6, 3, 1e-3}}));
  CHECK_THAT(computed(with_law({Family::gaussian, 0, 0, 0.6}, 6), some_of(needed, count, chance)),
             WithinRel(gaussian_count_tail(count, needed, 0.6, plain_normal_level(chance)), 0.01));
  CHECK_THAT(computed(with_law({Family::student, 3, 0, 0.2}, 6), some_of(needed, count, chance)),
             WithinRel(student_count_tail(count, needed, 0.2, 3, chance), 0.01));
}

TEST_CASE("chances of 1e-30 and less are right to 1%") {
  CHECK_THAT(computed(with_law({Family::gaussian, 0, 0, 0.1}, 20), some_of(20, 20, 1e-5)),
             WithinRel(gaussian_count_tail(20, 20, 0.1, plain_normal_level(1e-5)), 0.01));
  CHECK_THAT(computed(with_law({Family::inverted, 0.8}, 8), some_of(8, 8, 1e-6)),
             WithinRel(inverted_logistic_law(0.8).all(8, 1e-6), 0.01));
  for (const double exponent : {0.2, 0.97}) {
    CHECK_THAT(computed(with_law({Family::logistic, exponent}, 4), some_of(4, 4, 1e-30)),
               WithinRel(logistic_law(exponent).all(4, 1e-30), 0.01));
  }
  CHECK_THAT(computed(with_law({}, 1, 10), some_of(10, 10, 1e-4)), WithinRel(1e-40, 1e-12));
}

TEST_CASE("independent groups are convolved") {
  CHECK_THAT(computed(with_law({}, 1, 12), some_of(4, 12, 1e-3)),
             WithinRel(binomial_tail(12, 4, 1e-3), 1e-12));
  const double level = plain_normal_level(1e-3);
  const auto tail = [&](int needed) { return gaussian_count_tail(3, needed, 0.7, level); };
  // Four of two threes: 3 and 1 or more, or exactly 2 and 2 or more, or exactly 1 and 3.
  const double exact =
      tail(3) * tail(1) + (tail(2) - tail(3)) * tail(2) + (tail(1) - tail(2)) * tail(3);
  CHECK_THAT(computed(with_law({Family::gaussian, 0, 0, 0.7}, 3, 2), some_of(4, 6, 1e-3)),
             WithinRel(exact, 0.01));
}

TEST_CASE("levels that are not passed, and given ones, follow from the joint chances") {
  const DataModel fitted = with_law({Family::inverted, 0.5}, 3);
  // All pass with exp(−(Σ (−log p)²)^½).
  const auto exact = [](double a, double b, double c) {
    return std::exp(-std::hypot(std::log(a), std::log(b), std::log(c)));
  };
  Question question = some_of(2, 2, 1e-3);
  question.below = {{"v2", Level::chance(0.1)}};
  CHECK_THAT(ask(fitted, question).probability,
             WithinRel(exact(1e-3, 1e-3, 1) - exact(1e-3, 1e-3, 0.1), 0.01));
  question.below = {{"v0", Level::chance(1e-4)}};
  CHECK_THAT(ask(fitted, question).probability,
             WithinRel(exact(1e-3, 1e-3, 1) - exact(1e-4, 1e-3, 1), 0.01));
  question.below = {{"v0", Level::chance(1e-2)}};
  CHECK(ask(fitted, question).probability == 0);
  question.below.clear();
  question.given = {{"v1", Level::chance(0.01)}, {"v2", Level::chance(1e-5)}};
  CHECK_THAT(ask(fitted, question).probability,
             WithinRel(exact(1e-3, 1e-3, 1e-5) / exact(1, 0.01, 1e-5), 0.01));
}

TEST_CASE("counts with too many boxes are sampled, to 1%", "[slow]") {
  const auto [needed, chance] =
      GENERATE(Catch::Generators::table<int, double>({{4, 1e-3}, {15, 1e-6}}));
  CHECK_THAT(computed(with_law({Family::gaussian, 0, 0, 0.5}, 30), some_of(needed, 30, chance)),
             WithinRel(gaussian_count_tail(30, needed, 0.5, plain_normal_level(chance)), 0.01));
  CHECK_THAT(computed(with_law({Family::student, 4, 0, 0.3}, 30), some_of(needed, 30, chance)),
             WithinRel(student_count_tail(30, needed, 0.3, 4, chance), 0.01));
}

TEST_CASE("a sum of one variable has its margin's quantile and mean excess", "[slow]") {
  const double shape = GENERATE(0.2, 0.7);
  const DataModel fitted = risk_model(sample_logistic(2, 0.5, 3000).array().pow(shape));
  const Margin& margin = fitted.margins[1];
  const double level = margin.level(1e-4);
  const double excess = (margin.tail().scale + margin.tail().shape * (level - margin.threshold())) /
                        (1 - margin.tail().shape);
  const Answer answer = ask(fitted, Question::sum_quantile({{"v1", 2}}, 0.9999));
  CHECK_THAT(answer.value_at_risk->value, WithinRel(2 * level, 0.01));
  CHECK_THAT(answer.expected_shortfall->value, WithinRel(2 * (level + excess), 0.01));
  CHECK_THAT(ask(fitted, Question::sum_above({{"v1", 2}}, 2 * level)).probability,
             WithinRel(1e-4, 0.01));
}

TEST_CASE("a sum of independent variables is their convolution", "[slow]") {
  const DataModel fitted = with_law({}, 1, 2);
  // That v0 + weight · v1 passes a level, where v1 is among its largest by a share.
  const auto exact = [&](double weight, double level, double share) {
    double sum = 0;
    for (int step = 0; step < 30000; ++step) {
      const double chance = share * std::exp(-(step + 0.5) / 1000);
      sum += chance / 1000 *
             fitted.margins[0].exceedance_probability(level -
                                                      weight * fitted.margins[1].level(chance));
    }
    return sum / share;
  };
  for (const double weight : {0.5, -1.0}) {
    CHECK_THAT(computed(fitted, Question::sum_above({{"v0", 1}, {"v1", weight}}, 25)),
               WithinRel(exact(weight, 25, 1), 0.01));
  }
  Question given = Question::sum_above({{"*", 1}}, 40);
  given.given = {{"v1", Level::chance(1e-3)}};
  CHECK_THAT(ask(fitted, given).probability, WithinRel(exact(1, 40, 1e-3), 0.01));
}

TEST_CASE("a sum of dependent variables agrees with plain simulation", "[slow]") {
  const DataModel fitted = with_law({Family::logistic, 0.6}, 4);
  const MatrixXd frechet = sample_logistic(4, 0.6, 1'000'000);
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(frechet.rows());
  for (Index cell = 0; cell < frechet.size(); ++cell) {
    sums(cell % sums.size()) +=
        fitted.margins[cell / sums.size()].level(-std::expm1(-1 / frechet(cell)));
  }
  const Answer answer = ask(fitted, Question::sum_quantile({{"*", 1}}, 0.98));
  const auto beyond = sums > answer.value_at_risk->value;
  CHECK_THAT(beyond.cast<double>().mean(), WithinAbs(0.02, sampling_error(0.02, sums.size())));
  CHECK_THAT(answer.expected_shortfall->value,
             WithinRel(beyond.select(sums, 0).sum() / beyond.cast<double>().sum(), 0.02));
}

}  // namespace
