#include <maxpca/risk/query/cell_areas.hpp>

#include "support/catalogues.hpp"
#include "support/changing.hpp"
#include "support/notes.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Student returns with 4 degrees of freedom and the correlation 0.5, on their lower side.
const Analysis& student_returns() {
  static const Analysis analysis = [] {
    AnalysisOptions options = quick_options();
    options.side = Side::lower;
    options.rows_per_year = 250;
    return Analysis(Dataset(elliptical_sample(10'000, 4, 0.5, 4, 1)), options);
  }();
  return analysis;
}

/// Two rivers of three gauges, each with storms of its own.
MatrixXd two_rivers(Index rows, std::uint64_t seed) {
  MatrixXd factors(6, 2);
  factors << 1, 0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 1;
  return planted_sample(factors, rows, 0.05, seed).array().log();
}

const Analysis& river_floods() {
  static const Analysis analysis = [] {
    AnalysisOptions options = quick_options();
    options.rows_per_year = 50;
    return Analysis(Dataset(two_rivers(10'000, 1)), options);
  }();
  return analysis;
}

TEST_CASE("contributions add up to the expected shortfall, each by its share of the variance",
          "[slow]") {
  const Answer answer =
      student_returns().risk(Question::sum_quantile({{"V1", 2}, {"V2", 1}, {"V3", -1}}, 0.99));
  // The covariances with the sum are 2, 1.5 and 0.5, and its variance is 5.
  const std::map<std::string, double> shares{{"V1", 0.8}, {"V2", 0.3}, {"V3", -0.1}};
  double sum = 0;
  for (const auto& [variable, contribution] : answer.contributions) {
    CHECK_THAT(contribution / answer.expected_shortfall->value,
               WithinAbs(shares.at(variable), 0.04));
    sum += contribution;
  }
  CHECK_THAT(sum, WithinRel(answer.expected_shortfall->value, 1e-12));
  CHECK(answer.contributions.at(0).variable == "V1");
}

TEST_CASE("the design event of Student returns is their most likely point at the value at risk",
          "[slow]") {
  DesignTarget target;
  target.sum = {{"V1", 2}, {"V2", 1}, {"V3", -1}};
  target.quantile = 0.999;
  const DesignEvents found = student_returns().design_events(target);
  REQUIRE(found.values.rows() == 1);
  CHECK_THAT(*found.level, WithinRel(-7.173 * std::sqrt(5), 0.15));
  CHECK_THAT(2 * found.values(0, 0) + found.values(0, 1) - found.values(0, 2),
             WithinRel(*found.level, 1e-3));
  const double covariances[] = {2, 1.5, 0.5, 1};
  for (Index k = 0; k < 4; ++k)
    CHECK_THAT(found.values(0, k) / *found.level, WithinAbs(covariances[k] / 5, 0.08));
}

TEST_CASE("a loss that either river can bring has a design event for each", "[slow]") {
  DesignTarget target;
  target.damage = {{"V1", 5, 0}, {"V1", 25, 100}, {"V4", 5, 0}, {"V4", 25, 100}};
  target.return_period = 20;
  const DesignEvents found = river_floods().design_events(target);
  REQUIRE(found.values.rows() >= 2);
  for (Index e = 0; e < 2; ++e) {
    const Index flooded = found.values(e, 0) > found.values(e, 3) ? 0 : 3;
    CHECK_THAT(5 * (found.values(e, flooded) - 5), WithinRel(*found.level, 1e-6));
    CHECK_THAT(found.values(e, flooded + 1), WithinRel(found.values(e, flooded), 0.1));
    CHECK(found.values(e, 3 - flooded) < 2);
    CHECK_THAT(detail::at(found.weights, e), WithinAbs(0.48, 0.12));
  }
  CHECK_THAT(*found.level, WithinRel(5 * (std::log(2 * 20 * 50) - 5), 0.15));

  DesignTarget gauge;
  gauge.levels = {{"V2", 7}};
  CHECK_THAT(river_floods().design_events(gauge).values(0, 1), WithinRel(7, 1e-9));
  gauge.return_period = 5;
  CHECK_THROWS_WITH(river_floods().design_events(gauge), says("own rarity"));
  target.return_period = 0.1;
  CHECK_THROWS_WITH(river_floods().design_events(target), says("no loss"));
}

TEST_CASE("a river that raises another is told from the one that it raises", "[slow]") {
  // The storms of the first river bring a fifth of the second one's floods.
  MatrixXd factors(6, 2);
  factors << 1, 0, 1, 0, 1, 0, 0.2, 0.8, 0.2, 0.8, 0.2, 0.8;
  const MatrixXd values = planted_sample(factors, 4000, 0.05, GENERATE(1U, 2U)).array().log();
  const Analysis analysis(Dataset(values), quick_options());
  const auto both = [&](const char* rare, const char* common) {
    return analysis
        .risk(Question::all({{rare, Level::chance(0.001)}, {common, Level::chance(0.02)}}))
        .probability;
  };
  // The smaller part of the two chances that those storms have, and what coincides of the rest.
  CHECK_THAT(both("V1", "V4"), WithinRel(0.95 * 0.001, 0.2));
  CHECK_THAT(both("V4", "V1"), WithinRel(0.19 * 0.001 + 0.81 * 0.001 * 0.02, 0.35));

  const auto design = [&](const char* gauge) {
    DesignTarget target;
    target.levels = {{gauge, std::log(1000)}};
    return analysis.design_events(target);
  };
  CHECK_THAT(design("V1").values(0, 3), WithinAbs(std::log(0.2 * 1000), 0.7));
  CHECK(design("V4").values(0, 0) < 1.5);
}

TEST_CASE("design events and scenarios warn where the record spreads in another way") {
  const auto spreads = [](const MatrixXd& record, double beta) {
    const Dependence law{Family::logistic, beta, 0, 0};
    const DataModel fitted = model_with_law(record, {{{0, 1, 2}, law, {{law}}}});
    DesignTarget target;
    target.levels = {{"v0", Level::chance(0.001)}};
    return std::vector{design_events(fitted, target).notes,
                       draw_scenarios(fitted, 1, target.levels).notes};
  };
  const MatrixXd dependent = sample_logistic(3, 0.4, 2000).array().log();
  const MatrixXd independent = sample_logistic(3, 1, 2000).array().log();
  for (const std::vector<Note>& notes : spreads(dependent, 0.95)) {
    CHECK(note_of(notes, NoteKind::understates).variables == std::vector<std::string>{"v1", "v2"});
    CHECK_THAT(note_of(notes, NoteKind::understates).text(), says("30 largest events"));
  }
  for (const std::vector<Note>& notes : spreads(independent, 0.4))
    CHECK(note_of(notes, NoteKind::overstates).variables == std::vector<std::string>{"v1", "v2"});
  for (const std::vector<Note>& notes : spreads(dependent, 0.4))
    CHECK_FALSE((has_note(notes, NoteKind::understates) || has_note(notes, NoteKind::overstates)));
}

TEST_CASE("new rows that are rated rarer than ten years come once in ten years", "[slow]") {
  constexpr Index years = 2000;
  const Rarity rated = river_floods().rarity(Dataset(two_rivers(50 * years, 2)));
  for (const double period : {1, 10}) {
    const auto count =
        std::count_if(rated.events.begin(), rated.events.end(),
                      [&](const RatedEvent& event) { return event.return_period > period; });
    CHECK_THAT(static_cast<double>(count), WithinRel(years / period, 0.3));
  }
}

TEST_CASE("a rated event names the variables that made it rare, and passes over gaps", "[slow]") {
  const double gap = std::nan("");
  MatrixXd rows(3, 6);
  rows << 0, 0, 0, 0, 0, 0, 0, gap, 0, 8, 8.1, 7.9, gap, gap, gap, gap, gap, gap;
  RarityOptions options;
  options.top = 3;
  const Rarity rated = river_floods().rarity(Dataset(rows), options);
  const RatedEvent& flood = rated.events.at(0);
  CHECK(flood.row == 1);
  CHECK(std::set(flood.variables.begin(), flood.variables.end()) ==
        std::set<std::string>{"V4", "V5", "V6"});
  CHECK(flood.driver >= "V4");
  CHECK_THAT(rated.periods.values(0, 3),
             WithinRel(river_floods().risk(Question::all({{"V4", 8}})).return_period->value, 1e-6));
  CHECK(rated.events.at(1).probability > 0.7);
  CHECK(std::isnan(rated.events.at(2).return_period));
}

TEST_CASE("in lists of peaks, a gap makes an event less rare than it would be if unmeasured",
          "[slow]") {
  Dataset peaks = dated(MatrixXd::Constant(3, 6, 5), {2000, 1, 1});
  peaks.values.row(1).tail(5).setConstant(std::nan(""));
  const double unmeasured = river_floods().rarity(peaks).events[1].return_period;
  peaks.peak_lists = true;
  CHECK(river_floods().rarity(peaks).events[1].return_period < unmeasured / 3);
}

TEST_CASE("a past event is rated under the conditions of its own year", "[slow]") {
  AnalysisOptions options = quick_options();
  options.covariate = WarmingSites::covariate();
  const Analysis heat(WarmingSites::sample(2, 1), options);
  Dataset days = dated(MatrixXd::Constant(2, 2, 32), {1961, 7, 1});
  days.times.seconds[1] += 59 * std::int64_t{31'557'600};
  const Rarity own = heat.rarity(days);
  RarityOptions asked;
  asked.at = Conditions::year(1961);
  CHECK(own.events[0].return_period > 3 * own.events[1].return_period);
  CHECK_THAT(heat.rarity(days, asked).events[1].return_period,
             WithinRel(own.events[0].return_period, 1e-6));
}

TEST_CASE("a share of the variables is a count, and with weights a share of those", "[slow]") {
  const Analysis& rivers = river_floods();
  const std::vector<NamedLevel> levels{{"*", Level::chance(0.01)}};
  CHECK(rivers.risk(Question::at_least_share(0.5, levels)).probability ==
        rivers.risk(Question::at_least(3, levels)).probability);

  // Of the weights 3, 2, 1 and 1, four sevenths need the first and another, or all three others.
  Question weighted = Question::at_least_share(4.0 / 7, {{"V1", Level::chance(0.3)},
                                                         {"V2", Level::chance(0.3)},
                                                         {"V4", Level::chance(0.3)},
                                                         {"V5", Level::chance(0.3)}});
  weighted.weights = {{"V1", 3}, {"V4", 2}, {"*", 1}};
  const Answer answer = rivers.risk(weighted);
  const EventSet rows = rivers.draws(50'000);
  Eigen::ArrayXd passed = Eigen::ArrayXd::Zero(rows.size());
  for (const auto& [j, k, weight] : {std::tuple{0, 0, 3.0}, {1, 1, 1.0}, {2, 3, 2.0}, {3, 4, 1.0}})
    passed +=
        weight * (rows.values.col(k).array() > detail::at(answer.levels, j).level).cast<double>();
  CHECK_THAT(answer.probability, WithinRel((passed >= 4).cast<double>().mean(), 0.03));
  CHECK_THAT(static_cast<double>(answer.check->observed), WithinRel(answer.check->expected, 0.08));

  weighted.weights.pop_back();
  CHECK_THROWS_WITH(rivers.risk(weighted), says("V2 has none"));
  weighted.weights.clear();
  weighted.by_area = true;
  CHECK_THROWS_WITH(rivers.risk(weighted), says("grid of latitudes"));
}

TEST_CASE("a cell's area follows the cosine of its latitude, whatever cells are absent") {
  const auto areas =
      detail::cell_areas({{"a", 0, 0}, {"b", 0, 1}, {"c", 1, 0}, {"d", 60, 1}, {"e", 61, 1}});
  CHECK_THAT(areas.at("d") / areas.at("a"), WithinRel(0.5, 1e-9));
  CHECK_THROWS(detail::cell_areas({{"a", 48.1, 11.5}, {"b", 48.6, 13.4}, {"c", 49, 12.1}}));
}

TEST_CASE("plain draws have the record's ordinary values, and more of them begin with fewer",
          "[slow]") {
  const EventSet rows = river_floods().draws(20'000);
  REQUIRE(rows.size() == 20'000);
  for (const double chance : {0.9, 0.5, 0.05}) {
    const double share = (rows.values.col(4).array() > river_floods().margins()[4].level(chance))
                             .cast<double>()
                             .mean();
    CHECK_THAT(share, WithinAbs(chance, 0.01));
  }
  CHECK(river_floods().draws(10).values == rows.values.topRows(10));
}

}  // namespace
