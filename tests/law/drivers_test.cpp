// The computation alone: the drivers are set, not learned.

#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/chance/count_figures.hpp>
#include <maxpca/risk/chance/event_chance.hpp>
#include <maxpca/risk/level_chi.hpp>
#include <maxpca/risk/query/resolver.hpp>

#include "support/catch.hpp"
#include "support/planted_drivers.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

// The parameters are among those that the law has tables for.
const PlantedDrivers lifting{1, std::exp(-2.0)};
const PlantedDrivers scaling{std::exp(-3.0), std::exp(-1.5)};
const PlantedDrivers nearly_max_linear{std::exp(1.5), std::exp(-4.0)};
const PlantedDrivers nearly_normal{std::exp(-2.5), std::exp(-4.0)};
const PlantedDrivers correlated{std::exp(-0.5), std::exp(-1.5), 0.4};

Question passing(const std::vector<Index>& variables, Index needed, double chance) {
  std::vector<NamedLevel> levels;
  levels.reserve(variables.size());
  for (const Index k : variables)
    levels.push_back({"v" + std::to_string(k), Level::chance(chance)});
  return Question::at_least(needed, levels);
}

detail::Estimate by_drivers(const DataModel& fitted, const Question& question) {
  detail::Workers workers(2);
  return detail::EventChance(fitted, detail::Resolver(fitted, std::nullopt)(question), 1, workers)
      .estimate();
}

void check_count(const PlantedDrivers& law, const std::vector<Index>& variables, int needed,
                 double chance) {
  INFO("lift " << law.lift << ": " << needed << " of " << variables.size() << " at " << chance);
  const detail::Estimate found = by_drivers(law.model(), passing(variables, needed, chance));
  CHECK(found.error < 0.01);
  CHECK_THAT(found.value / law.count_tail(variables, needed, chance), WithinAbs(1, 0.025));
}

double share_of(const Answer& answer, const std::string& driver) {
  double share = 0;
  for (const Driver& one : answer.drivers) share += one.variable == driver ? one.share : 0;
  return share;
}

TEST_CASE("pairs that share a driver stay dependent, and those that share none are independent") {
  check_count(lifting, {0, 1}, 2, 1e-3);
  const DataModel fitted = lifting.model();
  CHECK_THAT(by_drivers(fitted, passing({0, 2}, 2, 1e-12)).value, WithinRel(1e-24, 0.025));
  CHECK_THAT(by_drivers(fitted, passing({0, 1}, 2, 1e-30)).value / 1e-30,
             WithinRel(by_drivers(fitted, passing({0, 1}, 2, 1e-25)).value / 1e-25, 0.03));
}

TEST_CASE("chances by several drivers are right down to 1e-30", "[slow]") {
  const PlantedDrivers law = GENERATE(lifting, scaling, nearly_max_linear, nearly_normal);
  check_count(law, {0, 1, 4}, 3, 1e-30);
  check_count(law, {0, 2, 5}, 3, 1e-12);
  check_count(law, {0, 1, 2, 3, 4, 5}, 6, 1e-4);
  check_count(law, {0, 2, 3, 5}, 2, 1e-20);
  check_count(law, {0, 1, 2, 3, 4, 5}, 1, 1e-15);
  check_count(law, {0, 4}, 2, 0.3);
}

TEST_CASE("the drivers have the max-linear model and the Gaussian copula as limits") {
  PlantedDrivers max_linear{std::exp(3.9), std::exp(-4.0)};
  // The limit of χ is the sum of the smaller shares of the shared drivers.
  CHECK_THAT(by_drivers(max_linear.model(), passing({0, 5}, 2, 1e-8)).value,
             WithinRel(0.3e-8, 0.02));
  const PlantedDrivers gaussian{std::exp(-4.6), std::exp(-4.6), 0.5};
  CHECK_THAT(by_drivers(gaussian.model(), passing({0, 2, 5}, 3, 1e-3)).value,
             WithinRel(gaussian_count_tail(3, 3, 0.5, plain_normal_level(1e-3)), 0.04));
}

TEST_CASE("small local shares add up in the chance that any variable passes") {
  PlantedDrivers law = nearly_max_linear;
  for (Index k = 0; k < 6; ++k) law.shares.row(k) << 0.95, 0, 0.05;
  check_count(law, {0, 1, 2, 3, 4, 5}, 1, 1e-6);
}

TEST_CASE("a blend's chance is the weighted sum of those of its parts") {
  CHECK_THAT(
      by_drivers(lifting.model(0.7), passing({0, 1, 4}, 3, 1e-4)).value,
      WithinRel(0.7 * lifting.count_tail({0, 1, 4}, 3, 1e-4) + 0.3 * logistic_law(0.6).all(3, 1e-4),
                0.02));
}

TEST_CASE("every form of question agrees with plain simulation of the drivers", "[slow]") {
  const DataModel fitted = correlated.model();
  const MatrixXd latent = correlated.sample(600'000, 1);
  const auto above = [&](Index k, double chance) {
    return (latent.col(k).array() > correlated.level(chance)).eval();
  };
  const auto check = [&](const Question& question, Index count, Index among) {
    const double share = static_cast<double>(count) / static_cast<double>(among);
    const Answer answer = ask(fitted, question);
    CHECK_THAT(answer.probability, WithinAbs(share, sampling_error(share, among) + 0.015 * share));
    CHECK(answer.interval->lower < 0.99 * answer.probability);
    CHECK(answer.interval->upper > 1.01 * answer.probability);
  };
  Question without = passing({0}, 1, 0.02);
  without.below = {{"v0", Level::chance(0.002)}, {"v5", Level::chance(0.3)}};
  check(without, (above(0, 0.02) && !above(0, 0.002) && !above(5, 0.3)).count(), latent.rows());
  Question low = passing({4}, 1, 0.9999);
  low.below = {{"v2", Level::chance(0.99)}, {"v3", Level::chance(0.995)}};
  check(low, (above(4, 0.9999) && !above(2, 0.99) && !above(3, 0.995)).count(), latent.rows());
  Eigen::ArrayXi passes = Eigen::ArrayXi::Zero(latent.rows());
  for (const Index k : {0, 1, 2, 3, 4}) passes += above(k, 0.01).cast<int>();
  Question given = passing({0, 1, 2, 3, 4}, 1, 0.01);
  given.given = {{"v5", Level::chance(0.02)}};
  check(given, (passes >= 1 && above(5, 0.02)).count(), above(5, 0.02).count());

  // The values of a hedge, through the ranks of the latent ones.
  Eigen::ArrayXd hedge = Eigen::ArrayXd::Zero(latent.rows());
  for (const auto& [k, weight] : {std::pair{0, 1.0}, std::pair{1, -1.0}, std::pair{2, 0.5}}) {
    const std::vector<Index> order = detail::largest_first(latent.col(k));
    for (Index place = 0; place < latent.rows(); ++place) {
      hedge(detail::at(order, place)) +=
          weight * fitted.margins[k].level((static_cast<double>(place) + 0.5) /
                                           static_cast<double>(latent.rows()));
    }
  }
  Question sum = Question::sum_above({{"v0", 1}, {"v1", -1}, {"v2", 0.5}}, 3);
  check(sum, (hedge > 3).count(), latent.rows());
  sum.given = {{"v5", Level::chance(0.02)}};
  check(sum, (hedge > 3 && above(5, 0.02)).count(), above(5, 0.02).count());
}

TEST_CASE("catalogues, scenarios and counts follow the drivers", "[slow]") {
  const DataModel fitted = correlated.model(GENERATE(1.0, 0.6));
  constexpr Index years = 20000;
  const EventSet events = draw_catalogue(fitted, years);
  for (const Question& question :
       {passing({0, 1}, 2, 0.01), passing({0, 2}, 2, 0.01), passing({5}, 1, 0.002),
        passing({0, 1, 2, 3, 4, 5}, 1, 0.01), passing({0, 1, 2, 3, 4, 5}, 4, 0.005)}) {
    CHECK(std::abs(miss_in_deviations(events, years, question, ask(fitted, question, {50}))) < 4);
  }
  Question given = passing({1, 4}, 2, 0.002);
  given.given = {{"v0", Level::chance(1e-3)}, {"v3", Level::chance(0.05)}};
  const Answer answer = ask(fitted, given);
  const EventSet scenarios = draw_scenarios(fitted, 10000, given.given);
  CHECK_THAT(static_cast<double>(count_in(scenarios, given, answer)) / 10000,
             WithinAbs(answer.probability, sampling_error(answer.probability, 10000) + 0.01));

  detail::Workers workers(2);
  const std::vector<Figure> counts = detail::count_figures(fitted, {1e-3}, 0.9, workers).at(0);
  for (const Index needed : {1, 2, 3}) {
    CHECK_THAT(
        counts.at(static_cast<std::size_t>(needed - 1)).value,
        WithinRel(by_drivers(fitted, passing({0, 1, 2, 3, 4, 5}, needed, 1e-3)).value, 0.06));
  }
}

TEST_CASE("an answer and a catalogue name the law's drivers") {
  const DataModel fitted = lifting.model();
  const Answer one = ask(fitted, passing({5}, 1, 1e-3));
  CHECK_THAT(share_of(one, "v0"), WithinAbs(0.3, 0.03));
  CHECK_THAT(share_of(one, "v2"), WithinAbs(0.3, 0.03));
  CHECK_THAT(share_of(one, "local"), WithinAbs(0.4, 0.03));
  CHECK(share_of(ask(fitted, passing({2, 3}, 2, 1e-6)), "v2") > 0.99);
  const Answer book = ask(fitted, Question::sum_quantile({{"v0", 1}}, 0.99));
  CHECK(share_of(book, "v2") == 0);
  CHECK_THAT(share_of(book, "local"), WithinAbs(0.1, 0.03));

  CatalogueOptions options;
  options.above = {{"v3", Level::years(1000)}};
  const EventSet events = draw_catalogue(fitted, 1'000'000, options);
  CHECK(events.law_drivers == std::vector<std::string>{"v0", "v2", "local"});
  double local = 0;
  for (Index i = 0; i < events.size(); ++i) local += events.driver_of(i) == "local" ? 1 : 0;
  CHECK_THAT(local / static_cast<double>(events.size()), WithinAbs(0.2, 0.05));
}

TEST_CASE("chi at a level is the law's chance of both, beside the record's count") {
  const DataModel fitted = lifting.model();
  const LevelChi chi = chi_at(fitted, {{"v4", Level::chance(0.1)}, {"v0", Level::chance(0.1)}});
  CHECK(chi.variables == std::vector<std::string>{"v0", "v4"});
  CHECK_THAT(chi.law(0, 1), WithinRel(lifting.count_tail({0, 4}, 2, 0.1) / 0.1, 0.04));
  double both = 0;
  for (std::size_t i = 0; i < 400; ++i) {
    both +=
        fitted.law->record()[0].places[i] <= 40 && fitted.law->record()[4].places[i] <= 40 ? 1 : 0;
  }
  CHECK(chi.observed(1, 0) == both / 40);
}

TEST_CASE("stored drivers give the same answers on any number of threads, and are checked") {
  const DataModel fitted = correlated.model(0.6);
  const std::string text = io::format_model(fitted);
  for (const Question& question :
       {passing({0, 4}, 2, 1e-3), Question::sum_quantile({{"v0", 1}, {"v5", 1}}, 0.9)}) {
    const Answer first = ask(fitted, question, {std::nullopt, 0.9, std::nullopt, 1});
    const Answer second =
        ask(io::parse_model(text), question, {std::nullopt, 0.9, std::nullopt, 3});
    CHECK(first.probability == second.probability);
    CHECK(first.numerical_error == second.numerical_error);
    CHECK(first.drivers.front().share == second.drivers.front().share);
  }
  for (const auto& [from, to, fault] : std::vector<std::array<std::string, 3>>{
           {"\"weight\":0.6", "\"weight\":1.5", "weight of a fit"},
           {"[0.9,0.0,0.1]", "[0.9,0.5,0.1]", "add up to 1"},
           {"\"leaders\":[0,2]", "\"leaders\":[0]", "driver must be below"},
           {"\"anchors\":[0,1,2,3,4,5]", "\"anchors\":[0,1,2,3,4,9]", "variable"},
           {"\"gains\":[1.0]", "\"gains\":[]", "a gain for each pattern"}}) {
    std::string broken = text;
    CHECK_THROWS_WITH(io::parse_model(broken.replace(broken.find(from), from.size(), to)),
                      says(fault));
  }
}

}  // namespace
