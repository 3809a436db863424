// Every form of question passes through a copula that the library does not know.

#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/chance/count_figures.hpp>
#include <maxpca/risk/checks/chi_curve.hpp>

#include "support/catalogues.hpp"
#include "support/comonotone.hpp"
#include "support/notes.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// The record's variables are independent, so no figure below could come from it.
DataModel comonotone_model(bool integrates = true) {
  DataModel fitted = model_with_law(elliptical_sample(500, 3, 0, 0, 1), {{{0, 1, 2}, {}, {{}}}});
  fitted.law.emplace(std::make_shared<detail::JointRecord>(fitted.law->record()),
                     std::make_shared<comonotone::Law>(3, integrates));
  return fitted;
}

TEST_CASE("another copula answers questions about levels, by its integral or by its draws") {
  const bool integrates = GENERATE(true, false);
  const DataModel fitted = comonotone_model(integrates);
  const NamedLevel common{"v0", Level::chance(0.01)};
  const NamedLevel rare{"v1", Level::years(20)};  // One row in 1,000.
  const NamedLevel rarest{"v2", Level::chance(1e-5)};
  Question without = Question::all({common});
  without.below = {rare};
  Question given = Question::all({rarest});
  given.given = {rare};
  for (const auto& [question, exact] : std::vector<std::pair<Question, double>>{
           {Question::all({common, rare, rarest}), 1e-5},
           {Question::any({common, rare, rarest}), 0.01},
           {Question::at_least(2, {common, rare, rarest}), 1e-3},
           {without, 0.009},
           {given, 0.01}}) {
    const Answer answer = ask(fitted, question);
    CHECK_THAT(answer.probability, WithinRel(exact, integrates ? 1e-12 : 0.01));
    CHECK_THAT(answer.interval->upper, WithinRel(exact, integrates ? 1e-12 : 0.05));
  }
}

TEST_CASE("another copula's sums, intervals and checks come from it and the margins") {
  const DataModel fitted = comonotone_model();
  const auto sum_at = [&](double chance) {
    return fitted.margins[0].level(chance) + 2 * fitted.margins[2].level(chance);
  };
  const std::vector<NamedWeight> terms{{"v0", 1}, {"v2", 2}};
  CHECK_THAT(ask(fitted, Question::sum_above(terms, sum_at(0.002))).probability,
             WithinRel(0.002, 0.01));

  const Answer quantile = ask(fitted, Question::sum_quantile(terms, 0.99));
  double shortfall = 0;
  for (int step = 0; step < 10000; ++step) shortfall += sum_at(1e-6 * (step + 0.5)) / 10000;
  CHECK_THAT(quantile.value_at_risk->value, WithinRel(sum_at(0.01), 0.002));
  CHECK_THAT(quantile.expected_shortfall->value, WithinRel(shortfall, 0.005));
  CHECK(quantile.value_at_risk->interval.lower < 0.98 * sum_at(0.01));

  const Answer both = ask(fitted, Question::all({{"v0", fitted.margins[0].level(0.01)},
                                                 {"v1", fitted.margins[1].level(0.02)}}));
  CHECK_THAT(both.probability, WithinRel(0.01, 1e-9));
  CHECK(both.interval->upper > 1.2 * both.probability);  // The tails are estimates.
  CHECK(has_note(both.notes, NoteKind::overstates));
}

TEST_CASE("another copula gives catalogues, scenarios and the report's curves") {
  const DataModel fitted = comonotone_model();
  const auto share_above = [&](const EventSet& events, Index k, double chance) {
    return (events.values.col(k).array() > fitted.margins[k].level(chance)).cast<double>().mean();
  };
  const EventSet events = draw_catalogue(fitted, 4000);  // One a year, since all pass together.
  CHECK_THAT(static_cast<double>(events.size()), WithinAbs(4000, 4 * std::sqrt(4000)));
  CHECK_THAT(share_above(events, 2, 0.01), WithinAbs(0.5, 4 * 0.5 / std::sqrt(4000)));
  const EventSet scenarios = draw_scenarios(fitted, 4000, {{"v0", Level::chance(1e-3)}});
  CHECK_THAT(share_above(scenarios, 1, 5e-4), WithinAbs(0.5, 4 * 0.5 / std::sqrt(4000)));

  detail::Workers workers(1);
  CHECK(detail::count_figures(fitted, {0.01}, 0.9, workers).at(0).at(2).value == 0.01);
  CHECK(detail::chi_curve(fitted, {{0, 2}}, 1e-4, 0.9, workers).fitted.back().chi.value == 1);
}

TEST_CASE("a copula that a model file cannot hold is not saved as another") {
  CHECK_THROWS_WITH(io::format_model(comonotone_model()), says("copula"));
}

}  // namespace
