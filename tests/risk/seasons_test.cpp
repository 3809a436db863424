#include <maxpca/io/models/model_file.hpp>

#include "support/catalogues.hpp"
#include "support/changing.hpp"
#include "support/notes.hpp"

namespace {

using namespace maxpca;
using namespace support;

const Analysis& seasonal_gauges() {
  static const Analysis analysis(SharedSeason::sample(40, 1), quick_options());
  return analysis;
}

RiskOptions in_months(int first, int last) {
  RiskOptions options;
  options.months = {first, last};
  return options;
}

double log_factor(double answer, double truth) { return std::abs(std::log(answer / truth)); }

TEST_CASE("gauges that share only a season are independent on each day", "[slow]") {
  const Analysis& gauges = seasonal_gauges();
  CHECK(gauges.data_model().law->groups().size() == 4);
  CHECK(note_of(gauges.notes_on_seasons(), NoteKind::seasons).variables.size() == 4);
  const double level = SharedSeason::level(2);
  for (const std::vector<Index>& some : {std::vector<Index>{0, 1}, {0, 1, 2}, {0, 3}}) {
    std::vector<NamedLevel> levels;
    levels.reserve(some.size());
    for (const Index k : some) levels.push_back({gauges.data().name(k), Level::years(2)});
    const Answer answer = gauges.risk(Question::all(levels));
    const double truth = SharedSeason::chance(some, level);
    CHECK(log_factor(answer.probability, truth) < std::log(2));
    CHECK((answer.interval->lower < truth && truth < answer.interval->upper));
  }
  // The season moves a level's chance between the days, and leaves that in the year as it is.
  CHECK_THAT(gauges.risk(Question::all({{"V1", Level::years(100)}})).return_period->value,
             WithinRel(100, 1e-9));
}

TEST_CASE("the months of a year add up, and each has the chance of its own days", "[slow]") {
  const Analysis& gauges = seasonal_gauges();
  const Question any = Question::any({{"V1", Level::years(1)}, {"V4", Level::years(1)}});
  double rate = 0;
  for (const Season part : {Season{12, 2}, {3, 5}, {6, 8}, {9, 11}})
    rate += 1 / gauges.risk(any, in_months(part.first, part.last)).return_period->value;
  CHECK_THAT(rate, WithinRel(1 / gauges.risk(any).return_period->value, 0.01));

  const Answer summer = gauges.risk(Question::all({{"V1", 3}}), in_months(6, 8));
  CHECK(log_factor(summer.probability, SharedSeason::chance({0}, 3, 151, 242)) < std::log(1.25));
  CHECK_THAT(summer.levels.front().probability, WithinRel(summer.probability, 1e-3));
  CHECK(summer.check->rows == Index{40} * 92);
  CHECK(summer.conditions == "June to August");

  const Figure level = gauges.return_levels("V1", {2}, in_months(6, 8)).levels.front();
  CHECK(log_factor(92 * 2 * SharedSeason::chance({0}, level.value, 151, 242), 1) < std::log(2));
  CHECK(level.interval.upper < gauges.return_levels("V1", {2}).levels.front().value);
}

TEST_CASE("counts, sums, catalogues and scenarios agree on a law with seasons", "[slow]") {
  const Analysis& gauges = seasonal_gauges();
  constexpr Index years = 4000;
  CatalogueOptions options;
  options.above = {{"*", 4}};
  const EventSet events = gauges.catalogue(years, options);
  Question with_condition = Question::sum_above({{"V1", 1}, {"V2", 1}}, 10);
  with_condition.below = {{"V4", 0}};
  for (const Question& question :
       {Question::all({{"V1", 6}}), Question::all({{"V1", 4.5}, {"V4", 4}}),
        Question::at_least(2, {{"V1", 5}, {"V2", 5}, {"V3", 5}, {"V4", 5}}),
        Question::sum_above({{"V1", 1}, {"V2", 1}, {"V3", 1}}, 13), with_condition}) {
    CHECK(std::abs(miss_in_deviations(events, years, question, gauges.risk(question))) < 3.5);
  }

  // The dates are the model's: the last gauge floods in summer.
  double in_summer = 0;
  for (Index i = 0; i < events.size(); ++i) {
    const int month = events.dates[static_cast<std::size_t>(i)].month;
    in_summer += events.values(i, 3) > 6 && month >= 6 && month <= 8 ? 1 : 0;
  }
  CHECK_THAT(
      years / in_summer,
      WithinRel(gauges.risk(Question::all({{"V4", 6}}), in_months(6, 8)).return_period->value,
                0.08));

  const EventSet scenarios = gauges.scenarios(4000, {{"V1", 7}, {"V4", 4}});
  CHECK(scenarios.values.col(0).minCoeff() > 7);
  Question given = Question::all({{"V2", 1}});
  given.given = {{"V1", 7}, {"V4", 4}};
  CHECK_THAT(static_cast<double>((scenarios.values.col(1).array() > 1).count()) / 4000,
             WithinAbs(gauges.risk(given).probability, 0.03));
}

TEST_CASE("a model with seasons is stored whole, and answers alike on any number of threads") {
  const Analysis gauges(SharedSeason::sample(4, 2), quick_options());
  REQUIRE(gauges.data_model().law->has_season(3));
  const DataModel stored = io::parse_model(io::format_model(gauges.data_model()));
  RiskOptions alone = in_months(11, 4);
  alone.threads = 1;
  const Question question = Question::all({{"V1", 4}, {"V4", 2}});
  const Answer answer = gauges.risk(question, in_months(11, 4));
  CHECK(ask(stored, question, alone).probability == answer.probability);
  CHECK(ask(stored, question, alone).interval->upper == answer.interval->upper);
}

TEST_CASE("dry days leave no season behind") {
  maxpca::detail::Random random = random_stream(3);
  MatrixXd rain(Index{12} * 365, 3);
  for (Index cell = 0; cell < rain.size(); ++cell) {
    const bool is_wet = random.uniform() < 0.35 + 0.3 * annual_wave(cell % rain.rows());
    rain(cell) = is_wet ? random.exponential() : 0;
  }
  CHECK(Analysis(dated(rain), quick_options()).data_model().law->groups().size() == 3);
}

TEST_CASE("a record without a season keeps its law, and the months need seasons to be known") {
  const MatrixXd steady = elliptical_sample(1500, 2, 0.5, 0, 1);
  AnalysisOptions without = quick_options();
  without.seasons = false;
  const Question both = Question::all({{"*", 2}});
  const Analysis plain(dated(steady), without);
  const Analysis looked(dated(steady), quick_options());
  CHECK(looked.risk(both).probability == plain.risk(both).probability);
  CHECK(looked.notes_on_seasons().empty());
  CHECK(looked.risk(both, in_months(1, 6)).return_period->value >
        1.9 * plain.risk(both).return_period->value);
  CHECK_THROWS_WITH(plain.risk(both, in_months(1, 6)), says("fitted without seasons"));
  CHECK_THROWS_WITH(looked.risk(both, in_months(0, 6)), says("months must be from 1 to 12"));
  CHECK_THROWS_WITH(Analysis(Dataset(steady), quick_options()).risk(both, in_months(1, 6)),
                    says("had dates"));
}

TEST_CASE("the components of anomalies see no season, and new rows are turned into anomalies") {
  const Dataset data = SharedSeason::sample(6, 4);
  AnalysisOptions options = quick_options();
  options.anomalies = true;
  options.rank = 4;
  const Analysis anomalies(data, options);
  Index in_summer = 0;
  for (const Index row : anomalies.extreme_rows()) in_summer += annual_wave(row) < 0 ? 1 : 0;
  CHECK_THAT(static_cast<double>(in_summer) / static_cast<double>(anomalies.exceedances()),
             WithinAbs(0.5, 0.1));

  // The same value is rarer in the summer of a gauge that floods in winter.
  Dataset rows = dated(MatrixXd::Constant(183, 4, 2.5));
  const MatrixXd rarities = anomalies.reconstruct(rows, Units::pareto).values;
  CHECK(rarities(182, 0) > 5 * rarities(0, 0));
  CHECK_THAT(anomalies.reconstruct(rows).values(182, 0), WithinAbs(2.5, 0.3));
  CHECK_THROWS_WITH(anomalies.encode(Dataset(rows.values)), says("need dates"));
  CHECK_THROWS_WITH(Analysis(Dataset(data.values), options), says("needs seasons"));
}

}  // namespace
