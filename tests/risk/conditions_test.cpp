#include <maxpca/conditions/detail/fit.hpp>
#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/checks/breaches.hpp>

#include "support/changing.hpp"
#include "support/notes.hpp"

namespace {

using namespace maxpca;
using namespace support;

AnalysisOptions with_covariate(Covariate covariate) {
  AnalysisOptions options = quick_options();
  options.covariate = std::move(covariate);
  return options;
}

AnalysisOptions with_volatility() {
  AnalysisOptions options = quick_options();
  options.volatility = true;
  options.side = Side::lower;
  return options;
}

bool holds(const Figure& figure, double truth) {
  return figure.interval.lower <= truth && truth <= figure.interval.upper;
}

/// Sixty annual values, which grow by a factor or by a step with time.
Dataset annual_record(bool scales, std::uint64_t seed) {
  maxpca::detail::Random random = random_stream(seed);
  Dataset data(MatrixXd(60, 8));
  for (Index cell = 0; cell < data.values.size(); ++cell) {
    const auto year = static_cast<double>(cell % 60);
    data.values(cell) =
        scales ? std::exp(0.01 * year + 0.4 * random.normal()) : 0.03 * year + random.normal();
  }
  data.labels = {{"year", LabelKind::year, {}}};
  for (int year = 1961; year <= 2020; ++year) data.labels[0].cells.push_back(std::to_string(year));
  return data;
}

TEST_CASE("warming sites give the chance of the last year, and the ratio to the first", "[slow]") {
  constexpr double level = 32;
  const double truth = WarmingSites::chance(6, level, 2020);
  const double ratio = truth / WarmingSites::chance(6, level, 1961);
  std::vector<double> chances;
  std::vector<double> ratios;
  Index held = 0;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const Analysis sites(WarmingSites::sample(6, seed), with_covariate(WarmingSites::covariate()));
    const Answer answer = sites.risk(Question::all({{"*", level}}),
                                     under(Conditions::year(2020), Conditions::year(1961)));
    chances.push_back(std::abs(std::log(answer.probability / truth)));
    ratios.push_back(std::abs(std::log(answer.probability_ratio->value / ratio)));
    held += holds(*answer.probability_ratio, ratio) ? 1 : 0;
    CHECK_THAT(
        answer.levels.front().change->value,
        WithinAbs(WarmingSites::slope * (WarmingSites::warming(2020) - WarmingSites::warming(1961)),
                  0.35));
    CHECK_FALSE(has_note(answer.notes, NoteKind::trend));
  }
  CHECK(median(chances) < std::log(1.5));
  CHECK(median(ratios) < std::log(2));
  CHECK(held >= 4);
}

TEST_CASE("a covariate shifts or scales as suits the variable, and pooling narrows its effect") {
  for (const bool scales : {false, true}) {
    const Dataset data = annual_record(scales, 1);
    const Analysis all(data, with_covariate(Covariate::time()));
    double mean = 0;
    for (const CovariateEffect& one : all.effects()) {
      CHECK(one.effect == (scales ? Effect::scale : Effect::shift));
      mean += one.slope.value / 8;
    }
    CHECK_THAT(mean, WithinRel(scales ? 0.01 : 0.03, 0.25));

    Dataset first = data;
    first.values = data.values.leftCols(1);
    first.names.resize(1);
    const auto width = [](const Analysis& analysis) {
      const Interval<double> range = analysis.effects().front().slope.interval;
      return range.upper - range.lower;
    };
    CHECK(width(all) < width(Analysis(first, with_covariate(Covariate::time()))));
  }
}

TEST_CASE("levels, catalogues, scenarios and stored models follow the conditions") {
  AnalysisOptions options = with_covariate(Covariate::time());
  options.low = {"V2"};
  Dataset data = annual_record(false, 2);
  data.values = Eigen::MatrixXd(data.values.leftCols(2));
  data.names.resize(2);
  data.values(7, 1) = std::nan("");
  const Analysis fitted(data, options);
  const RiskOptions early = under(Conditions::year(1970));
  const LevelTable now = fitted.level_table({20});
  const LevelTable then = fitted.level_table({20}, early);
  for (Index k = 0; k < 2; ++k) {
    const double slope = fitted.effects()[static_cast<std::size_t>(k)].slope.value;
    CHECK_THAT(now.levels(0, k) - then.levels(0, k), WithinRel(50 * slope, 1e-9));
  }
  CHECK_THAT(note_of(now.notes, NoteKind::conditions).text(),
             says("for 2020, the record's last year"));
  CHECK(fitted.level_table({20}, under(Conditions::covariate(1970.5))).levels == then.levels);
  const LevelTable far = fitted.level_table({20}, under(Conditions::year(2200)));
  CHECK(has_note(far.notes, NoteKind::beyond_conditions));
  CHECK_FALSE(has_note(then.notes, NoteKind::beyond_conditions));
  CHECK(far.high(0, 0) - far.low(0, 0) > 2 * (now.high(0, 0) - now.low(0, 0)));

  CatalogueOptions drawing;
  drawing.at = early.at;
  const EventSet events = fitted.catalogue(4000, drawing);
  CHECK_THAT(static_cast<double>((events.values.col(0).array() > then.levels(0, 0)).count()),
             WithinAbs(200, 45));
  ScenarioOptions scenario;
  scenario.at = early.at;
  const double highest =
      fitted.scenarios(300, {{"V2", Level::years(20)}}, scenario).values.col(1).maxCoeff();
  CHECK_THAT(highest, WithinAbs(then.levels(0, 1), 0.05));

  const Analysis stored(io::parse_model(io::format_model(fitted.data_model())));
  const Question question = Question::all({{"V1", 2}, {"V2", 1}});
  const RiskOptions both = under(Conditions::latest(), Conditions::year(1961));
  CHECK(stored.risk(question, both).probability_ratio->interval.upper ==
        fitted.risk(question, both).probability_ratio->interval.upper);
  CHECK(stored.margins()[0].record() == fitted.margins()[0].record());

  const Answer sum = fitted.risk(Question::sum_quantile({{"V1", 2}}, 0.9), both);
  CHECK_THAT(sum.versus->value_at_risk_change->value,
             WithinRel(2 * 59 * fitted.effects().front().slope.value, 0.02));
}

TEST_CASE("a covariate holds for its year or month, whichever day it is dated") {
  const Dataset days = dated(elliptical_sample(731, 1, 0, 0, 1), {2000, 1, 1});
  const auto in_rows = [&](const Covariate& covariate) {
    return maxpca::detail::covariate_in_rows(covariate, days);
  };
  const std::vector<double> yearly =
      in_rows({"c", {"2001-12-31", "2000-12-31", "1999-12-31"}, {3, 2, 1}});
  CHECK((yearly[0] == 2 && yearly[365] == 2 && yearly[366] == 3));
  Covariate monthly{"c", {}, {}};
  for (int month = 0; month < 24; ++month) {
    monthly.times.push_back(maxpca::detail::iso_text({2000 + month / 12, 1 + month % 12, 15}));
    monthly.values.push_back(month);
  }
  CHECK((in_rows(monthly)[30] == 0 && in_rows(monthly)[31] == 1 && in_rows(monthly)[59] == 1));
  monthly.values[5] = std::nan("");
  CHECK_THROWS_WITH(in_rows(monthly), says("no value for 2000-06-01"));
}

TEST_CASE("conditions that make no sense are refused") {
  const Dataset data = annual_record(false, 3);
  Covariate flat = WarmingSites::covariate();
  std::fill(flat.values.begin(), flat.values.end(), 0.5);
  CHECK_THROWS_WITH(Analysis(data, with_covariate(flat)), says("is constant over the record"));
  CHECK_THROWS_WITH(Analysis(data, with_covariate({"c", {"1961", "1962"}, {0, 1}})),
                    says("no value for 1963"));
  CHECK_THROWS_WITH(Analysis(data, with_covariate({"c", {"1961", "1961"}, {0, 1}})),
                    says("two values for 1961"));
  CHECK_THROWS_WITH(Analysis(data, with_covariate({"c", {"soon"}, {0}})), says("got 'soon'"));
  CHECK_THROWS_WITH(Analysis(Dataset(data.values), with_covariate(Covariate::time())),
                    says("dates or of years"));
  AnalysisOptions options = with_covariate(Covariate::time());
  options.effect = Effect::scale;
  CHECK_THROWS_WITH(Analysis(data, options), says("is negative"));
  options = with_volatility();
  CHECK_THROWS_WITH(Analysis(data, options), says("at least 100 values"));
  options.window = days(3);
  CHECK_THROWS_WITH(Analysis(data, options), says("cannot be combined with `window`"));

  const Question any = Question::any({{"*", 1}});
  CHECK_THROWS_WITH(Analysis(data, quick_options()).risk(any, under(Conditions::year(2000))),
                    says("needs a model with conditions"));
  CHECK_THROWS_WITH(Analysis(data, with_covariate(WarmingSites::covariate()))
                        .risk(any, under(Conditions::year(2051))),
                    says("no value for 2051"));
  CHECK(parse_conditions("2020")->time == "2020");
  CHECK(parse_conditions("1.25")->value == 1.25);
  CHECK(parse_conditions("value=2020")->value == 2020);
  CHECK_FALSE(parse_conditions("tomorrow"));
}

TEST_CASE("tomorrow's value at risk holds on calm, ordinary and turbulent days", "[slow]") {
  const TurbulentMarket market(4000, 1);
  for (const double share : {0.02, 0.5, 0.99}) {
    const Index row = market.row_at(share, 2500);
    const Answer answer = Analysis(market.first(row), with_volatility())
                              .risk(Question::sum_quantile(TurbulentMarket::book(), 0.99),
                                    under(Conditions::latest()));
    CHECK_THAT(answer.value_at_risk->value, WithinRel(market.value_at_risk(row), 0.2));
  }
}

TEST_CASE("new rows update the volatility as a pass over all rows would") {
  const TurbulentMarket market(640, 2);
  const Analysis fitted(io::parse_model(
      io::format_model(Analysis(market.first(600), with_volatility()).data_model())));
  const auto level = [](const Analysis& model) {
    return model.return_levels("V1", {1}).levels.front().value;
  };
  const Update at_once = fitted.updated(market.first(640));
  CHECK(level(fitted.updated(market.first(615)).analysis.updated(market.first(640)).analysis) ==
        level(at_once.analysis));
  CHECK(level(at_once.analysis) != level(fitted));
  CHECK_THAT(note_of(at_once.notes, NoteKind::effects).text(), says("40 new rows"));

  Dataset crash = dated(MatrixXd::Constant(1, 3, -0.1), {2030, 1, 1});
  const Update after = fitted.updated(crash);
  CHECK(level(after.analysis) < 1.5 * level(fitted));
  CHECK(has_note(after.notes, NoteKind::lost_returns));
  crash.values.setConstant(100);
  CHECK_THROWS_WITH(fitted.updated(crash), says("if these are prices"));
  CHECK_THROWS_WITH(Analysis(market.first(600), quick_options()).updated(crash),
                    says("fitted with `volatility`"));
  CHECK_THROWS_WITH(fitted.level_table({1}, under(Conditions::year(2006))),
                    says("takes only `at = latest`"));
}

TEST_CASE("the tests of breaches have their textbook values") {
  // Ten breaches in 250 rows at 1% give Kupiec's statistic 12.96.
  std::vector<char> breaches(250);
  for (std::size_t i = 0; i < 10; ++i) breaches[10 + 20 * i] = 1;
  CHECK_THAT(maxpca::detail::count_test(breaches, 0.01),
             WithinRel(std::erfc(std::sqrt(12.9555 / 2)), 1e-3));
  // None follows another, which gives Christoffersen's statistic 0.837.
  CHECK_THAT(maxpca::detail::independence_test(breaches),
             WithinRel(std::erfc(std::sqrt(0.8371 / 2)), 1e-3));
  std::fill_n(breaches.begin() + 11, 6, 1);
  CHECK(maxpca::detail::independence_test(breaches) < 0.001);
}

TEST_CASE("a rolling backtest forecasts each row from the rows before it", "[slow]") {
  const TurbulentMarket market(3000, 3);
  RollingOptions rolling{TurbulentMarket::book(), 0.99, 1500, 500};
  const RollingResult result =
      Analysis(market.first(3000), with_volatility()).rolling_backtest(rolling);
  REQUIRE(result.rows.size() == 1500);
  std::vector<double> errors;
  Index breaches = 0;
  for (std::size_t i = 0; i < 1500; ++i) {
    errors.push_back(std::abs(result.value_at_risk[i] / market.value_at_risk(result.rows[i]) - 1));
    breaches += result.sums[i] < result.value_at_risk[i] ? 1 : 0;
  }
  CHECK(median(errors) < 0.1);
  CHECK(result.law.count == breaches);
  CHECK(result.law.count_chance > 0.01);
  const RollingResult shorter =
      Analysis(market.first(1800), with_volatility()).rolling_backtest(rolling);
  CHECK(shorter.value_at_risk.back() == result.value_at_risk[299]);
}

TEST_CASE(
    "a trend or volatility that is not modelled is warned of in the fit and in stored answers") {
  const Analysis warming(annual_record(false, 4), quick_options());
  const Analysis market(TurbulentMarket(1500, 4).first(1500), quick_options());
  for (const auto& [analysis, kind, option] :
       {std::tuple{&warming, NoteKind::trend, Option::covariate},
        std::tuple{&market, NoteKind::volatility, Option::volatility}}) {
    const Note note = note_of(analysis->notes(), kind);
    CHECK(note.message.mentions(option));
    const DataModel stored = io::parse_model(io::format_model(analysis->data_model()));
    const Answer answer =
        ask(stored, Question::all({{note.variables.front(), Level::chance(0.01)}}));
    CHECK(note_of(answer.notes, kind).message.mentions(option));
    CHECK(has_note(level_table(stored).notes, kind));
  }
  CHECK_FALSE(has_note(Analysis(annual_record(false, 4), with_covariate(Covariate::time())).notes(),
                       NoteKind::trend));
}

TEST_CASE("steady records are seldom warned of", "[slow]") {
  Index alarms = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const Index variables = 2 + static_cast<Index>(seed % 3) * 6;
    const Dataset data =
        dated(elliptical_sample(4400, variables, 0.4, seed % 2 == 0 ? 4 : 0, seed));
    const std::vector<Note> notes = Analysis(data, quick_options()).notes();
    alarms += has_note(notes, NoteKind::trend) || has_note(notes, NoteKind::volatility) ? 1 : 0;
  }
  CHECK(alarms <= 5);
}

}  // namespace
