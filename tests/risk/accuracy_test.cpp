// The learned law against the truth. bench/risk_accuracy.cpp measures the same on more samples.

#include <maxpca/io/tables/table.hpp>
#include <maxpca/risk/backtest.hpp>

#include "support/laws.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

std::vector<DataModel> five_fits(const KnownLaw& law, double gaps = 0) {
  std::vector<DataModel> fits;
  for (std::uint64_t seed = 11; seed <= 15; ++seed) {
    fits.push_back(risk_model(with_gaps(law.sample(10000, seed), gaps, seed)));
  }
  return fits;
}

void check_within(double factor, const KnownLaw& law, double gaps = 0) {
  const std::vector<DataModel> fits = five_fits(law, gaps);
  for (const int count : {2, 3, 5}) {
    for (const double chance : {1e-3, 1e-4}) {
      std::vector<double> found;
      found.reserve(fits.size());
      for (const DataModel& fitted : fits) {
        found.push_back(
            ask(fitted, Question::all(first_levels(count, Level::chance(chance)))).probability);
      }
      INFO(law.name << ", " << count << " variables at " << chance);
      CHECK(std::abs(std::log(median(found) / law.all(count, chance))) < std::log(factor));
    }
  }
}

TEST_CASE("known laws are learned to within a factor of 2, or 3 for the inverted logistic",
          "[slow]") {
  for (const KnownLaw& law :
       {gaussian_law(0), gaussian_law(0.6), student_law(0.5, 4), logistic_law(0.5),
        logistic_law(0.8), max_linear_law("A1", paper::a1())}) {
    check_within(2, law);
  }
  check_within(3, inverted_logistic_law(0.5));
  check_within(2, logistic_law(0.5), 0.3);
}

TEST_CASE("variables that share no factor are learned to within a factor of 3", "[slow]") {
  check_within(3, sparse_max_linear_law());
}

TEST_CASE("90% intervals beyond the record hold the truth, also if each row is there four times",
          "[slow]") {
  const KnownLaw law = logistic_law(0.5);
  const Index repeats = GENERATE(1, 4);
  const double truth = law.all(2, 2e-4);
  int covered = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const MatrixXd sample = law.sample(500, seed);
    MatrixXd data(500 * repeats, 2);
    for (Index i = 0; i < data.rows(); ++i) data.row(i) = sample.row(i / repeats).head(2);
    const Interval<double> interval =
        *ask(risk_model(data), Question::all(first_levels(2, law.level(2e-4)))).interval;
    covered += interval.lower <= truth && truth <= interval.upper;
  }
  CHECK(covered >= 32);
}

TEST_CASE("a backtest tells lasting dependence from fading", "[slow]") {
  const BacktestResult lasting = backtest(logistic_law(0.7).sample(8000, 1));
  CHECK(std::abs(std::log2(lasting.law.ratio)) < 1);
  CHECK(lasting.law.deviance < lasting.gaussian.deviance);
  CHECK(lasting.gaussian.ratio < lasting.law.ratio);
  const BacktestResult fading = backtest(gaussian_law(0.5).sample(8000, 1));
  CHECK(fading.law.deviance < fading.max_stable.deviance / 2);
  CHECK(fading.max_stable.ratio > 2);
  CHECK_THROWS_WITH(backtest(gaussian_law(0.5).sample(100, 1)),
                    says("rows in a backtest must be at least 160"));
}

TEST_CASE("the EVA 2023 questions are answered better than by the challenge's winners",
          "[data][slow]") {
  const auto error = [](const DataModel& fitted, const Question& question, double truth) {
    return std::abs(std::log(ask(fitted, question).probability / truth));
  };
  io::TableOptions sites;
  sites.columns = {"Y1", "Y2", "Y3"};
  const DataModel three =
      risk_model(io::read_table(data_file("eva2023/Coputopia.csv"), sites).values);
  CHECK(error(three, Question::all({{"*", Level::chance(0.0024757)}}), 5.38e-5) < std::log(2));
  Question second = Question::all(first_levels(2, Level::chance(0.00091147)));
  second.below = {{"v2", Level::chance(0.5)}};
  CHECK(error(three, second, 2.98e-5) < std::log(2));

  MatrixXd both(10000, 50);
  both << io::read_table(data_file("eva2023/UtopulaU1.csv")).values,
      io::read_table(data_file("eva2023/UtopulaU2.csv")).values;
  const DataModel fifty = risk_model(both);
  CHECK(fifty.law->groups().size() == 5);
  Question mixed = Question::all(first_levels(25, Level::chance(1.0 / 300)));
  mixed.levels.push_back({"*", Level::chance(12.0 / 300)});
  CHECK(error(fifty, mixed, 8.4e-23) < std::log(8.4e-23 / 5.2e-25));
  CHECK(error(fifty, Question::all({{"*", Level::chance(1.0 / 300)}}), 5.4e-25) <
        std::log(5.4e-25 / 9.8e-27));
}

}  // namespace
