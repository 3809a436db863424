#include "support/notes.hpp"
#include "support/tails.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Three independent gauges, with 50 rows a year.
DataModel three_gauges() { return model_of_levels(pareto_sample(1000, {0.1, 0.1, 0.1}, 0, 1)); }

double period_of_level(const DataModel& fitted, const char* variable, double level) {
  return ask(fitted, Question::all({{variable, level}})).return_period->value;
}

TEST_CASE("a table of levels agrees with each variable's curve and with risk") {
  const DataModel fitted = three_gauges();
  const LevelTable table = level_table(fitted, {10, 100});
  const Figure own = return_levels(fitted, "v2", {100}).levels.front();
  CHECK(table.levels(1, 2) == own.value);
  CHECK(table.low(1, 2) == own.interval.lower);
  CHECK(table.high(1, 2) == own.interval.upper);
  CHECK_THAT(period_of_level(fitted, "v2", own.value), WithinRel(100, 1e-6));
  CHECK(level_table(fitted).periods == std::vector<double>{2, 5, 10, 20, 50, 100});
  CHECK_THROWS_WITH(level_table(fitted, {0.01}), says("longer than one row"));
  CHECK_THROWS_WITH(level_table(fitted, {HUGE_VAL}), says("at most"));
}

TEST_CASE("a variable that is named as low is its negation, named as usual") {
  const MatrixXd data = elliptical_sample(600, 3, 0.6, 0, 1);
  const MatrixXd turned = data * Eigen::Vector3d(1, -1, 1).asDiagonal();
  AnalysisOptions options;
  options.rows_per_year = 50;
  options.window = days(2);
  const Analysis usual = analyse(Dataset(data, numbered_names(3)), 2, options);
  options.low = {"v1"};
  const Analysis low = analyse(Dataset(turned, numbered_names(3)), 2, options);

  CHECK(low.loss() == usual.loss());
  CHECK(low.risk(Question::all({{"v0", 3}, {"v1", -3}})).probability ==
        usual.risk(Question::all({{"v0", 3}, {"v1", 3}})).probability);
  CHECK(low.risk(Question::sum_above({{"v0", 1}, {"v1", -1}}, 6)).probability ==
        usual.risk(Question::sum_above({{"v0", 1}, {"v1", 1}}, 6)).probability);
  CHECK(low.level_table({50}).low(0, 1) == -usual.level_table({50}).high(0, 1));
  CHECK(low.catalogue(20).values.col(1) == -usual.catalogue(20).values.col(1));

  options.low = {"v7"};
  CHECK_THROWS_WITH(analyse(Dataset(turned, numbered_names(3)), 2, options),
                    says("no variable 'v7'"));
}

TEST_CASE("known levels take the place of the fitted ones, and leave the dependence alone") {
  const DataModel fitted = three_gauges();
  // Three points of the generalised Pareto law of shape 0.2 give all of its curve.
  const auto official = [](double years) { return pareto_level(0.2, 1 / (50 * years)); };
  const DataModel known = with_known_levels(
      fitted, {{"v0", 100, official(100)}, {"v0", 2, official(2)}, {"v0", 10, official(10)}});
  for (const double years : {2, 30, 100, 5000}) {
    CHECK_THAT(period_of_level(known, "v0", official(years)), WithinRel(years, 1e-5));
  }
  const LevelTable table = level_table(known, {100});
  CHECK(table.low(0, 0) == table.high(0, 0));
  CHECK(table.levels(0, 1) == level_table(fitted, {100}).levels(0, 1));
  CHECK(has_note(table.notes, NoteKind::known_levels));
  const Question both = Question::all(first_levels(2, Level::years(10)));
  CHECK(ask(known, both).probability == ask(fitted, both).probability);

  const DataModel in_other_units = with_known_levels(fitted, {{"v0", 0.1, 900}});
  CHECK_THAT(note_of(level_table(in_other_units).notes, NoteKind::tail_misfit).text(),
             says("are the units"));
}

TEST_CASE("nothing passes a known bound") {
  const DataModel fitted = three_gauges();
  const double bound = fitted.margins[0].record().front() + 1;
  const DataModel known = with_known_levels(fitted, {{"v0", HUGE_VAL, bound}});
  CHECK(ask(known, Question::all({{"v0", bound}})).probability == 0);
  CHECK(level_table(known, {1e9}).high(0, 0) <= bound);
  CatalogueOptions options;
  options.block_years = GENERATE(std::optional<Index>(), std::optional<Index>(100));
  CHECK(draw_catalogue(fitted, 1000, options).values.col(0).maxCoeff() > bound);
  CHECK(draw_catalogue(known, 1000, options).values.col(0).maxCoeff() <= bound);
}

TEST_CASE("known levels that cannot be right are refused") {
  const DataModel fitted = three_gauges();
  const auto with = [&](const std::vector<KnownLevel>& known) {
    return with_known_levels(fitted, known);
  };
  CHECK_THROWS_WITH(with({{"v9", 10, 8}}), says("'v9', which is not among"));
  CHECK_THROWS_WITH(with({{"v0", 10, 8}, {"v0", 100, 7}}), says("must rise"));
  CHECK_THROWS_WITH(with({{"v0", 10, 8}, {"v0", 10, 9}}), says("two known levels"));
  CHECK_THROWS_WITH(with({{"v0", HUGE_VAL, 1}}), says("but its record reaches"));
  CHECK_THROWS_WITH(with({{"v0", 0.01, 1}}), says("longer than one row"));
  CHECK_THROWS_WITH(with({{"v0", 10, -1}}), says("are the units the same?"));
  CHECK_THROWS_WITH(with({{"v0", 10, NAN}}), says("finite"));
}

TEST_CASE("the blocks of a catalogue differ as the interval of a level says") {
  const DataModel fitted = three_gauges();
  constexpr Index blocks = 60;
  constexpr Index length = 2000;
  CatalogueOptions options;
  options.above = {{"v0", Level::years(100)}};
  options.block_years = length;
  const EventSet events = draw_catalogue(fitted, blocks * length, options);
  // The least of a block's twenty events is close to its 100-year level.
  std::vector<double> levels(blocks, HUGE_VAL);
  for (Index i = 0; i < events.size(); ++i) {
    const auto year = events.dates[static_cast<std::size_t>(i)].year;
    double& least = levels[static_cast<std::size_t>((year - 1) / length)];
    least = std::min(least, events.values(i, 0));
  }
  std::sort(levels.begin(), levels.end());
  const LevelTable table = level_table(fitted, {100}, {{}, 0.5});
  CHECK_THAT(levels[blocks / 4], WithinRel(table.low(0, 0), 0.1));
  CHECK_THAT(levels[3 * blocks / 4], WithinRel(table.high(0, 0), 0.1));

  options.threads = 3;
  const EventSet shorter = draw_catalogue(fitted, 5 * length / 2, options);
  CHECK(shorter.values == events.values.topRows(shorter.size()));
  options.block_years = 0;
  CHECK_THROWS_WITH(draw_catalogue(fitted, 10, options), says("the years of a block"));
}

TEST_CASE("scenarios warn if they often break an order that the record always kept") {
  MatrixXd flows = pareto_sample(600, {0.2, 0.2}, 0.7, 1);
  flows.col(1) += flows.col(0);
  DataModel fitted = risk_model(flows);
  fitted.rows_per_year = 50;
  const auto notes = [](const DataModel& model) {
    return draw_scenarios(model, 300, {{"v0", Level::years(100)}}).notes;
  };
  const DataModel heavy = with_known_levels(fitted, {{"v0", 100, 5 * flows.maxCoeff()}});
  CHECK_THAT(note_of(notes(heavy), NoteKind::broken_order).text(), says("v0 is above v1 in"));
  CHECK_FALSE(has_note(notes(three_gauges()), NoteKind::broken_order));
}

}  // namespace
