#include <maxpca/analysis/analysis.hpp>
#include <maxpca/law/severity/samplers/loadings.hpp>
#include <maxpca/risk/chance/count_figures.hpp>
#include <maxpca/risk/chance/sampling_solver.hpp>
#include <maxpca/risk/interval/middle.hpp>
#include <maxpca/risk/query/resolver.hpp>

#include "support/catalogues.hpp"
#include "support/notes.hpp"
#include "support/series.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Four variables of one family with uneven correlations, a Gaussian pair, and one on its own.
DataModel model_of_family(Family family) {
  MatrixXd data(600, 7);
  data << planted_sample(planted_decoder(4, 2, 1), 600, 0.1, 1),
      elliptical_sample(600, 2, 0.8, 0, 2), sample_logistic(1, 1, 600, 3);
  const Dependence first{family, family == Family::student ? 4 : 0.7, 0.8, 0.1};
  return model_with_law(data,
                        {{{0, 1, 2, 3}, first, {{first}}}, {{4, 5}, {}, {{}}}, {{6}, {}, {{}}}});
}

TEST_CASE("a catalogue's events are as frequent as the risk figures say") {
  const Family family =
      GENERATE(Family::gaussian, Family::student, Family::logistic, Family::inverted);
  CAPTURE(name_of(family));
  const DataModel fitted = model_of_family(family);
  constexpr Index years = 20'000;
  const EventSet events = draw_catalogue(fitted, years);
  const Level two = Level::years(2);
  Question but_not = Question::all({{"v0", two}});
  but_not.below = {{"v2", Level::chance(0.05)}};
  for (const Question& question :
       {Question::all({{"v0", two}, {"v3", two}}), Question::at_least(3, {{"*", two}}), but_not,
        Question::all({{"v4", two}, {"v5", Level::years(5)}}), Question::any({{"*", two}}),
        Question::all({{"v6", two}, {"v1", Level::chance(0.3)}})}) {
    CHECK(std::abs(miss_in_deviations(events, years, question, ask(fitted, question))) < 4);
  }
  for (const std::string& name : fitted.variables) {
    const Question question = Question::all({{name, Level::years(100)}});
    CHECK(std::abs(miss_in_deviations(events, years, question, ask(fitted, question))) < 4);
  }
  const Answer any = ask(fitted, Question::any({{"*", Level::years(1)}}));
  CHECK(count_in(events, Question::any({}), any) == events.size());
  CHECK(std::abs(miss_in_deviations(events, years, Question::any({}), any)) < 4);
  CHECK(different_shapes(events) == events.size());
}

TEST_CASE("a catalogue of more variables than rows follows the law") {
  const Dependence dependence{Family::student, 5, 0.85, 0.05};
  const DataModel fitted = model_with_law(planted_sample(planted_decoder(140, 3, 1), 70, 0.2, 1),
                                          {{detail::all_indices(140), dependence, {{dependence}}}});
  const EventSet events = draw_catalogue(fitted, 1500);
  const Level level = Level::chance(0.01);
  for (Index k = 0; k < 130; k += 26) {
    const Question pair = Question::all({{"v" + std::to_string(k), level}, {"v139", level}});
    CHECK(std::abs(miss_in_deviations(events, 1500, pair, ask(fitted, pair))) < 4);
  }
}

TEST_CASE("loadings give the law's correlations, also of equal variables and of many") {
  auto random = random_stream(1);
  MatrixXd scores = random_matrix(GENERATE(45, 200), 150, random).array() - 0.5;
  scores.col(1) = scores.col(0);
  scores.colwise().normalize();
  const Dependence dependence{Family::gaussian, 0, 0.7, GENERATE(0.3, 0.1)};
  const detail::Loadings loadings(scores, dependence);
  const MatrixXd weights =
      loadings
          .normals(Eigen::MatrixXf::Identity(loadings.depth(), loadings.depth()),
                   Eigen::MatrixXf::Zero(150, loadings.depth()))
          .cast<double>();
  MatrixXd expected = 0.7 * (scores.transpose() * scores).array() + dependence.common;
  expected.diagonal().setConstant(1 - std::pow(loadings.own(), 2));
  CHECK((weights * weights.transpose() - expected).cwiseAbs().maxCoeff() < 1e-5);
  CHECK(weights(20, 21) == 0);
}

TEST_CASE("the events of a year are Poisson, in order, and the start of any longer catalogue") {
  const DataModel fitted = model_of_family(Family::student);
  CatalogueOptions options;
  options.above = {{"v1", Level::years(0.5)}};
  const EventSet events = draw_catalogue(fitted, 5000, options);
  Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(5000);
  for (const EventDate& date : events.dates) ++counts(date.year - 1);
  CHECK_THAT(counts.mean(), WithinAbs(2, 0.08));
  CHECK_THAT((counts - 2).square().mean(), WithinAbs(2, 0.18));
  CHECK(std::is_sorted(events.dates.begin(), events.dates.end(), [](EventDate a, EventDate b) {
    return std::tie(a.year, a.month, a.day) < std::tie(b.year, b.month, b.day);
  }));
  const EventSet start = draw_catalogue(fitted, 1234, options);
  CHECK(start.values == events.values.topRows(start.size()));
  CHECK(events.dates.at(static_cast<std::size_t>(start.size())).year > 1234);
  options.seed = 2;
  CHECK(draw_catalogue(fitted, 20, options).values(0, 1) != events.values(0, 1));
}

TEST_CASE("a catalogue's dates follow the season of each variable") {
  // The record has no autumn. V1 is large in February and V2 in July.
  Dataset data = dated(sample_logistic(2, 1, 2700).array().log().matrix(), {1990, 1, 1},
                       [](std::int64_t day) { return date_of(day).month < 9; });
  for (Index row = 0; row < data.rows(); ++row) {
    const int month = data.times.date(row).month;
    if (month == 2 || month == 7) data.values(row, month == 2 ? 0 : 1) += 9;
  }
  const Analysis analysis = analyse(data, 2);
  const EventSet events = analysis.catalogue(500);
  CHECK(notes_on_dates(analysis.data_model()).empty());
  Index in_season = 0;
  for (std::size_t i = 0; i < events.dates.size(); ++i) {
    const auto [year, month, day] = events.dates[i];
    const std::int64_t middle =
        events.components[static_cast<std::size_t>(events.drivers[i])] == "V1" ? 45 : 196;
    in_season += std::abs(day_number({1970, month, day}).value() - middle) <= 23 ? 1 : 0;
  }
  CHECK(in_season > events.size() * 99 / 100);
  CHECK(has_note(notes_on_dates(model_of_family(Family::gaussian)), NoteKind::no_seasons));
}

TEST_CASE("a catalogue refuses what it cannot draw, and says what to doubt") {
  DataModel fitted = model_of_family(Family::gaussian);
  fitted.clustered = true;
  CHECK(has_note(draw_catalogue(fitted, 1).notes, NoteKind::clustered));
  CHECK_THROWS_WITH(draw_catalogue(fitted, 0), says("the number of years"));
  CHECK_THROWS_WITH(draw_catalogue(fitted, 1, {{{"v9", 1}}, {}}), says("no variable 'v9'"));
  CHECK_THROWS_WITH(draw_catalogue(fitted, 1, {{{"*", Level::chance(0.5)}}, 1e9}),
                    says("higher levels"));
  const EventSet maxima = draw_catalogue(fitted, 2000, {{}, 1});
  CHECK_THAT(static_cast<double>(maxima.size()), WithinAbs(2000, 180));
  CHECK(has_note(maxima.notes, NoteKind::common_events));
  fitted.rows_per_year.reset();
  CHECK_THROWS_WITH(draw_catalogue(fitted, 1), says("rows per year"));
  fitted.law.reset();
  CHECK_THROWS_WITH(draw_catalogue(fitted, 1), says("fit it again"));
  CHECK_THROWS_WITH(draw_scenarios(fitted, 1, {{"v0", 1}}), says("fit it again"));
}

TEST_CASE("scenarios follow the conditional law, however rare the given levels") {
  const DataModel fitted = model_of_family(
      GENERATE(Family::gaussian, Family::student, Family::logistic, Family::inverted));
  const double rarity = GENERATE(1e-3, 1e-12);
  const std::vector<NamedLevel> given{
      {"v0", Level::chance(rarity)}, {"v3", Level::chance(0.01)}, {"v4", Level::chance(1e-4)}};
  const EventSet rows = draw_scenarios(fitted, 4000, given);
  REQUIRE(rows.size() == 4000);
  CHECK(count_in(rows, Question::all({}), ask(fitted, Question::all(given))) == 4000);
  for (const NamedLevel& level : std::vector<NamedLevel>{{"v0", Level::chance(rarity / 3)},
                                                         {"v1", Level::chance(0.05)},
                                                         {"v2", Level::chance(std::sqrt(rarity))},
                                                         {"v5", Level::chance(1e-3)},
                                                         {"v6", Level::chance(0.08)}}) {
    Question question = Question::all({level});
    question.given = given;
    const Answer answer = ask(fitted, question);
    const double deviation = std::sqrt(answer.probability * (1 - answer.probability) / 4000);
    CHECK_THAT(static_cast<double>(count_in(rows, question, answer)) / 4000,
               WithinAbs(answer.probability, 4 * deviation + 0.008));
  }
}

TEST_CASE("the chances of all counts at once are those of the single questions") {
  const DataModel fitted = model_of_family(GENERATE(Family::student, Family::inverted));
  detail::Workers workers(2);
  const std::vector<Figure> figures = detail::count_figures(fitted, {0.01}, 0.9, workers)[0];
  REQUIRE(figures.size() >= 4);
  for (Index k = 1; k <= 4; ++k) {
    const Answer answer = ask(fitted, Question::at_least(k, {{"*", Level::chance(0.01)}}));
    CHECK_THAT(detail::at(figures, k - 1).value,
               WithinRel(answer.probability, k < 4 ? 0.06 : 0.15));
  }
}

TEST_CASE("sampled intervals allow for the correlations as much as integrated ones do") {
  const DataModel fitted =
      model_with_law(elliptical_sample(300, 3, 0.6, 0, 1), {{{0, 1, 2}, {}, {{}}}});
  const auto width = [](const Interval<double>& range) {
    return std::log(range.upper / range.lower);
  };
  const Question question = Question::at_least(2, {{"*", Level::chance(1e-3)}});
  const double integrated = width(*ask(fitted, question).interval);
  detail::Workers workers(1);
  CHECK_THAT(width(detail::count_figures(fitted, {1e-3}, 0.9, workers)[0][1].interval),
             WithinRel(integrated, 0.4));

  const detail::Query query = detail::Resolver(fitted, {})(question);
  const detail::ModelReplicate law(fitted.margins);
  const detail::Replicates laws(fitted, query, 1, workers);
  detail::SamplingSolver solver(fitted, query, std::nullopt, 1);
  solver.aim_at(law, workers);
  std::vector<double> chances;
  for (Index r = 0; r < 200; ++r)
    chances.push_back(solver.rough(laws[r], HUGE_VAL).chance_above(0).value);
  CHECK_THAT(width(detail::with_middle(median(chances), chances, 0.9).interval),
             WithinRel(integrated, 0.3));
}

TEST_CASE("drivers have the shares of a planted model's factors") {
  MatrixXd factors(7, 3);
  factors << 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.7, 0.3, 0, 0, 0.4, 0.6, 0.5, 0, 0.5, 0.2, 0.2, 0.6;
  const double sign = GENERATE(1, -1);
  AnalysisOptions options;
  options.side = sign > 0 ? Side::upper : Side::lower;
  options.starts = 4;
  options.rows_per_year = 100;
  const Analysis analysis = analyse(
      Dataset(sign * planted_sample(factors, 4000, 0.02, 1), numbered_names(7)), 3, options);
  // Far out, one factor brings an event, in proportion to how far it raises what the event needs.
  const auto check = [&](const Question& question, const Eigen::Vector3d& raised) {
    const std::vector<Driver> drivers = analysis.risk(question).drivers;
    Eigen::Vector3d shares = Eigen::Vector3d::Zero();
    double total = 0;
    for (const Driver& driver : drivers) {
      CHECK(driver.share <= drivers.front().share);
      total += driver.share;
      if (driver.variable == "local") continue;
      shares(analysis.model().leading_variable(driver.component)) += driver.share;
    }
    CHECK_THAT(total, WithinAbs(1, 1e-12));
    CHECK((shares - raised / raised.sum()).cwiseAbs().maxCoeff() < 0.1);
  };
  const Level rare = Level::chance(1e-4);
  check(Question::all({{"v0", rare}}), {1, 0, 0});
  check(Question::all({{"v3", rare}}), {0.7, 0.3, 0});
  check(Question::all({{"v3", rare}, {"v4", rare}}), {0, 0.3, 0});
  check(Question::all({{"v5", rare}, {"v6", rare}}), {0.2, 0, 0.5});
  check(Question::any({{"v0", rare}, {"v1", Level::chance(3e-4)}}), {1, 3, 0});
  check(Question::at_least(2, {{"v3", rare}, {"v4", rare}, {"v5", rare}}), {0.5, 0.3, 0.5});
  check(Question::sum_above({{"v3", 1}, {"v6", 1}}, sign * 500), {0.9, 0.5, 0.6});
  Question but_not = Question::all({{"v6", rare}});
  but_not.below = {{"v2", rare}};
  check(but_not, {0.2, 0.2, 0});

  const EventSet events = analysis.catalogue(1000, {{{"v1", Level::years(1)}}, {}});
  const auto by_v1 = std::count_if(events.drivers.begin(), events.drivers.end(), [&](Index l) {
    return detail::at(events.components, l) == "v1";
  });
  CHECK(by_v1 > events.size() * 8 / 10);
  Index by_its_driver = 0;
  for (Index i = 0; i < events.size(); ++i) by_its_driver += events.driver_of(i) == "v1" ? 1 : 0;
  CHECK(by_its_driver > events.size() * 7 / 10);
}

}  // namespace
