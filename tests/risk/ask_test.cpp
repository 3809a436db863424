#include "support/laws.hpp"
#include "support/notes.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Three variables with lasting dependence, two with fading, and one on its own; some cells
/// missing.
const DataModel& mixed_model() {
  static const DataModel fitted = [] {
    MatrixXd data(1000, 6);
    data << planted_sample(planted_decoder(3, 2, 1), 1000, 0.1, 1),
        elliptical_sample(1000, 2, 0.95, 0, 2).array().exp().matrix(),
        sample_logistic(1, 1, 1000, 3);
    return risk_model(with_gaps(data, 0.05, 1));
  }();
  return fitted;
}

TEST_CASE("answers never contradict each other by more than 1%") {
  auto random = random_stream(GENERATE(range<std::uint64_t>(0, 8)));
  std::vector<NamedLevel> levels;
  for (const Index k : detail::random_subset(6, 4, random)) {
    levels.push_back({"v" + std::to_string(k), Level::chance(std::pow(1e-7, random.uniform()))});
  }
  std::vector<NamedLevel> raised = levels;
  raised[1].level.number *= 0.99;
  const std::vector<NamedLevel> three(levels.begin(), levels.end() - 1);
  Question but_not = Question::all(three);
  but_not.below = {levels.back()};
  const std::vector<Answer> answers =
      ask(mixed_model(), {Question::all(raised), Question::all(levels), Question::all(three),
                          Question::at_least(3, levels), Question::at_least(2, raised),
                          Question::at_least(2, levels), Question::any(levels), but_not});
  for (std::size_t q = 0; q < 6; ++q) {
    CHECK(answers[q].probability <= 1.01 * answers[q + 1].probability);
  }
  CHECK_THAT(answers[1].probability + answers[7].probability,
             WithinRel(answers[2].probability, 0.01));
  for (const Answer& answer : answers) {
    CHECK(answer.numerical_error < 0.004);
    CHECK(answer.interval->lower <= answer.probability);
    CHECK(answer.interval->upper >= answer.probability);
  }
}

TEST_CASE("one variable has its margin's chance, in each unit") {
  const DataModel& fitted = mixed_model();
  RiskOptions options;
  options.rows_per_year = 10;
  for (const double level : {0.5, 30.0, 1e5}) {
    CHECK(ask(fitted, Question::all({{"v1", level}})).probability ==
          fitted.margins[1].exceedance_probability(level));
  }
  const Answer century = ask(fitted, Question::any({{"v1", Level::years(100)}}), options);
  CHECK(century.probability == 1e-3);
  CHECK(century.levels[0].level == fitted.margins[1].level(1e-3));
  CHECK_THAT(century.return_period->value, WithinRel(100.0, 1e-12));
  CHECK(century.interval->lower == century.interval->upper);
}

TEST_CASE("* is each variable that is not named otherwise") {
  Question question = Question::all({{"*", Level::chance(0.1)}, {"v2", 5}});
  question.given = {{"v0", 3}};
  std::string order;
  for (const AnsweredLevel& level : ask(mixed_model(), question).levels) {
    order += level.variable + name_of(level.role)[0];
  }
  CHECK(order == "v1ev3ev4ev5ev2ev0g");
}

TEST_CASE("an interval grows with the confidence, and with the doubt about the tails") {
  const DataModel& fitted = mixed_model();
  const auto width = [&](const std::vector<NamedLevel>& levels, double confidence) {
    RiskOptions options;
    options.confidence = confidence;
    const Interval<double> interval = *ask(fitted, Question::all(levels), options).interval;
    return interval.upper / interval.lower;
  };
  const std::vector<NamedLevel> chances = first_levels(2, Level::chance(1e-4));
  CHECK(width(chances, 0.5) > 1);
  CHECK(width(chances, 0.95) > width(chances, 0.5));
  CHECK(width({{"v0", fitted.margins[0].level(1e-4)}, {"v1", fitted.margins[1].level(1e-4)}},
              0.95) > 3 * width(chances, 0.95));
  CHECK(width({{"v0", Level::chance(1e-4)}, {"v5", Level::chance(1e-4)}}, 0.9) > 1.5);
}

TEST_CASE("the check counts the record's rows, at lower levels where it must") {
  const MatrixXd data = with_gaps(sample_logistic(2, 0.5, 2000), 0.1, 1);
  const DataModel fitted = risk_model(data);
  const Answer bulk = ask(fitted, Question::all({{"v0", 2}, {"v1", 3}}));
  CHECK(bulk.check->rows == (!data.array().isNaN()).rowwise().all().count());
  CHECK(bulk.check->observed == (data.col(0).array() > 2 && data.col(1).array() > 3).count());
  CHECK_THAT(bulk.check->expected,
             WithinRel(bulk.probability * static_cast<double>(bulk.check->rows), 0.02));
  const Answer rare = ask(fitted, Question::all({{"v0", 1e6}, {"v1", Level::chance(1e-9)}}));
  CHECK(rare.check->observed >= 20);
  CHECK(rare.check->observed <= 22);
  CHECK(bulk.notes.empty());
  CHECK(rare.notes.empty());
}

TEST_CASE("the check says in which direction a wrong law errs") {
  const auto asked = [](double truth, double assumed) {
    DataModel fitted = risk_model(elliptical_sample(2000, 2, truth, 0, 1));
    const Dependence wrong{Family::gaussian, 0, 0, assumed};
    fitted.law = JointLaw(fitted.law->record(), {{{0, 1}, wrong, {{wrong}}}});
    return ask(fitted, Question::all(first_levels(2, Level::chance(1e-4))));
  };
  CHECK(has_note(asked(0.8, 0.2).notes, NoteKind::understates));
  CHECK(has_note(asked(0.2, 0.8).notes, NoteKind::overstates));
  const std::vector<Note> notes = asked(0.5, 0.5).notes;
  CHECK(
      std::none_of(notes.begin(), notes.end(), [](const Note& note) { return note.is_warning(); }));
}

TEST_CASE("what makes a figure doubtful is noted") {
  MatrixXd data = elliptical_sample(1000, 4, 0.5, 0, 1);
  data.col(0) = data.col(0).unaryExpr([](double z) { return std::sqrt(plain_normal_tail(z)); }) *
                -1;                                // It ends at 0.
  data.col(1) = (data.col(1).array() - 1).max(0);  // It is mostly 0.
  data.col(2).head(500).setConstant(NAN);
  data.col(3).tail(500).setConstant(NAN);
  const DataModel fitted = risk_model(data);
  const Answer beyond = ask(fitted, Question::all({{"v0", 5}, {"v1", 1}}));
  CHECK(beyond.probability == 0);
  CHECK(has_note(beyond.notes, NoteKind::beyond_tail));
  CHECK(has_note(ask(fitted, Question::all({{"v1", Level::chance(0.5)}})).notes,
                 NoteKind::tied_level));
  CHECK(has_note(ask(fitted, Question::all({{"v2", 2}, {"v3", 2}})).notes, NoteKind::no_check));
  Question impossible = Question::all({{"v1", 1}});
  impossible.given = {{"v0", 5}};
  CHECK_THROWS_WITH(ask(fitted, impossible), says("never passed together"));
}

TEST_CASE("a sum says what its tails cannot give", "[slow]") {
  const DataModel wild = risk_model(sample_logistic(2, 0.5, 2000).array().square());
  const Answer answer = ask(wild, Question::sum_quantile({{"*", 1}}, 0.999));
  CHECK(answer.value_at_risk->interval.lower < answer.value_at_risk->value);
  CHECK(!answer.expected_shortfall);
  CHECK(has_note(answer.notes, NoteKind::no_mean));
  CHECK(has_note(ask(wild, Question::sum_above({{"v0", 1}, {"v1", -1}}, 1e3)).notes,
                 NoteKind::opposite_tail));
  const DataModel bounded = risk_model(-sample_logistic(2, 0.5, 2000).cwiseInverse().cwiseSqrt());
  const Answer unreachable = ask(bounded, Question::sum_above({{"*", 1}}, 5));
  CHECK(unreachable.probability == 0);
  CHECK(has_note(unreachable.notes, NoteKind::beyond_tail));
}

TEST_CASE("a question that is put the wrong way round is noted", "[slow]") {
  const MatrixXd returns = elliptical_sample(500, 2, 0.5, 0, 1);
  DataModelOptions falls;
  falls.side = Side::lower;
  const DataModel low = fit_data_model(returns, numbered_names(2), 1, falls);
  const DataModel high = risk_model(returns);
  const auto noted = [](const DataModel& fitted, const Question& question) {
    return has_note(ask(fitted, question).notes, NoteKind::ordinary_level);
  };
  CHECK(noted(low, Question::all({{"v0", 2}})));
  CHECK(!noted(low, Question::all({{"v0", -2}})));
  CHECK(noted(low, Question::sum_above({{"*", 1}}, 4)));
  CHECK(!noted(low, Question::sum_above({{"*", 1}}, -4)));
  CHECK(noted(high, Question::sum_above({{"*", 1}}, -4)));
  CHECK(!noted(high, Question::sum_above({{"*", 1}}, 4)));
  CHECK(noted(low, Question::sum_quantile({{"*", 1}}, 0.01)));
  CHECK(!noted(low, Question::sum_quantile({{"*", 1}}, 0.99)));
}

TEST_CASE("a question that makes no sense is refused, with its place") {
  const auto refusal = [](const Question& question) { return ask(mixed_model(), question); };
  CHECK_THROWS_WITH(refusal({}), says("either levels or a sum"));
  CHECK_THROWS_WITH(refusal(Question::all({{"w", 1}})), says("no variable 'w'; it has v0, v1"));
  CHECK_THROWS_WITH(refusal(Question::all({{"v0", 1}, {"v0", 2}})), says("names v0 twice"));
  CHECK_THROWS_WITH(refusal(Question::all({{"v0", NAN}})), says("must be finite"));
  CHECK_THROWS_WITH(refusal(Question::all({{"v0", Level::chance(1)}})),
                    says("between 0% and 100%"));
  CHECK_THROWS_WITH(refusal(Question::all({{"v0", Level::years(10)}})), says("rows per year"));
  CHECK_THROWS_WITH(refusal(Question::at_least(3, first_levels(2, 1))),
                    says("number of levels (2), got 3"));
  CHECK_THROWS_WITH(refusal(Question::sum_above({{"v0", 0}}, 1)), says("a weight that is not 0"));
  CHECK_THROWS_WITH(refusal(Question::sum_quantile({{"v0", 1}}, 99)),
                    says("between 0 and 1, got 99"));
  CHECK_THROWS_MATCHES(ask(mixed_model(), {Question::all({{"v0", 1}}), Question()}), QuestionError,
                       Catch::Matchers::Predicate<QuestionError>(
                           [](const QuestionError& error) { return error.place() == 1; }));
}

}  // namespace
