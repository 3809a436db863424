// What is learned from a record.

#include <maxpca/law/copula.hpp>

#include "support/notes.hpp"
#include "support/planted_drivers.hpp"

namespace {

using namespace maxpca;
using namespace support;

const detail::GroupDrivers& first_group(const DataModel& fitted) {
  return fitted.law->copula().drivers()->groups().front();
}

double all_at(const DataModel& fitted, const std::vector<Index>& variables, double chance) {
  std::vector<NamedLevel> levels;
  levels.reserve(variables.size());
  for (const Index k : variables)
    levels.push_back({"v" + std::to_string(k), Level::chance(chance)});
  return ask(fitted, Question::all(levels)).probability;
}

TEST_CASE("one law learns both lasting and independent pairs, with gaps too", "[slow]") {
  const PlantedDrivers law{2, 0.05};
  const DataModel fitted = risk_model(with_gaps(law.sample(6000, 1), GENERATE(0.0, 0.15), 1));
  REQUIRE(fitted.law->groups().size() == 1);
  CHECK(first_group(fitted).severity_weight() == 0);
  for (const std::vector<Index>& near : {std::vector<Index>{0, 1}, {2, 3}, {0, 4}, {2, 3, 5}}) {
    const double truth = law.count_tail(near, static_cast<int>(near.size()), 2e-4);
    CHECK_THAT(all_at(fitted, near, 2e-4) / truth, WithinAbs(1, 0.3));
  }
  CHECK(all_at(fitted, {0, 2}, 2e-4) < 0.01 * 2e-4);
  for (const detail::PartCheck& check : first_group(fitted).checks)
    CHECK(!detail::fits_badly(check));
}

// With gaps, the single severity may keep a part of the blend. The interval must then allow for
// independence.
TEST_CASE("no fit of six gauges joins two independent rivers", "[slow]") {
  const std::uint64_t seed = GENERATE(2U, 3U, 4U);
  CAPTURE(seed);
  const MatrixXd data = PlantedDrivers{2, 0.05}.sample(6000, seed);
  CHECK(all_at(risk_model(data), {0, 2}, 2e-4) < 0.01 * 2e-4);
  const Question both = Question::all({{"v0", Level::chance(2e-4)}, {"v2", Level::chance(2e-4)}});
  const Answer with_some_gaps = ask(risk_model(with_gaps(data, 0.15, 1)), both);
  CHECK(with_some_gaps.probability < 0.06 * 2e-4);
  CHECK(with_some_gaps.interval->lower < 1.5 * 2e-4 * 2e-4);
}

TEST_CASE("a gauge below two rivers does not join them", "[slow]") {
  const std::uint64_t seed = GENERATE(1U, 2U, 3U, 4U);
  CAPTURE(seed);
  MatrixXd data = PlantedDrivers{2, 0.05}.sample(6000, seed);
  data.col(1) = data.col(4);
  CHECK(all_at(risk_model(data.leftCols(4)), {0, 2}, 2e-4) < 0.01 * 2e-4);
}

TEST_CASE("the variables that are no anchors follow those that they resemble", "[slow]") {
  // Two rivers of forty gauges each, and one gauge below both that links them.
  MatrixXd shares = MatrixXd::Zero(81, 2);
  for (Index k = 0; k < 80; ++k) shares(k, k % 2) = 1;
  shares.row(80) << 0.5, 0.5;
  MatrixXd data = sample_max_linear(shares, 3000, 1).array().log();
  data += 0.3 * elliptical_sample(3000, 81, 0, 0, 2);
  const DataModel fitted = risk_model(data);
  const std::vector<Index>& anchors = first_group(fitted).anchors;
  std::vector<Index> others[2];
  for (Index k = 0; k < 80; ++k) {
    if (!std::binary_search(anchors.begin(), anchors.end(), k)) others[k % 2].push_back(k);
  }
  // Far out, χ of such a pair is that of Hüsler and Reiss's law.
  const double chi = 2 * plain_normal_tail(0.3 / std::sqrt(2.0));
  CHECK_THAT(all_at(fitted, {others[0].at(0), others[0].at(1)}, 1e-4) / 1e-4, WithinAbs(chi, 0.12));
  CHECK(all_at(fitted, {others[0].at(0), others[1].at(0)}, 1e-4) / 1e-4 < 0.02);
}

TEST_CASE("a long record of one kind of dependence keeps the single severity", "[slow]") {
  const int freedom = GENERATE(0, 4);
  CHECK(first_group(risk_model(elliptical_sample(5000, 8, 0.5, freedom, 1))).fits.empty());
}

TEST_CASE("the learned drivers have the same bits on any number of threads") {
  const MatrixXd data = PlantedDrivers{2, 0.05}.sample(1000, 1);
  const JointLaw one = fit_joint_law(data, {1, 1});
  const JointLaw three = fit_joint_law(data, {1, 3});
  const detail::DriverFit& first = one.copula().drivers()->groups().at(0).fits.at(1);
  const detail::DriverFit& second = three.copula().drivers()->groups().at(0).fits.at(1);
  CHECK((first.shares == second.shares && first.lifts == second.lifts &&
         first.gains == second.gains));
}

}  // namespace
