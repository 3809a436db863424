#include <maxpca/law/severity/learning/lattice_point.hpp>
#include <maxpca/law/severity/learning/learn.hpp>

#include "support/laws.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

std::vector<std::vector<Index>> groups_in(const MatrixXd& data) {
  detail::Workers workers(1);
  return detail::independent_groups(detail::ranked_record(data, workers), workers);
}

TEST_CASE("independent groups are found, however their variables depend within them") {
  MatrixXd data(3000, 8);
  // Correlated; opposed; uncorrelated but with one scale; and two on their own.
  data << elliptical_sample(3000, 2, 0.3, 0, 1), elliptical_sample(3000, 2, 0.5, 0, 2),
      elliptical_sample(3000, 2, 0, 4, 3), elliptical_sample(3000, 2, 0, 0, 4);
  data.col(3) *= -1;
  CHECK(groups_in(with_gaps(data, GENERATE(0.0, 0.2), 1)) ==
        std::vector<std::vector<Index>>{{0, 1}, {2, 3}, {4, 5}, {6}, {7}});
}

TEST_CASE("dependence that is too weak to show in a pair shows in many variables") {
  CHECK(groups_in(elliptical_sample(400, 30, 0.1, 0, 1)).size() == 1);
  CHECK(groups_in(elliptical_sample(400, 30, 0, 0, 1)).size() == 30);
}

TEST_CASE("records that hardly overlap are not taken for independent") {
  MatrixXd data = elliptical_sample(1000, 2, 0, 0, 1);
  CHECK(groups_in(data).size() == 2);
  data.col(0).head(490).setConstant(NAN);
  data.col(1).tail(490).setConstant(NAN);
  CHECK(groups_in(data).size() == 1);
}

TEST_CASE("gaps do not weaken the correlation of the scores") {
  const MatrixXd data = with_gaps(elliptical_sample(4000, 3, 0.9, 0, 1), 0.4, 1);
  const MatrixXd scores = detail::scores_of(fit_joint_law(data).record(), {0, 1, 2});
  CHECK_THAT(scores.col(0).dot(scores.col(1)), WithinAbs(0.9, 0.015));
  CHECK_THAT(scores.col(1).dot(scores.col(2)), WithinAbs(0.9, 0.015));
}

TEST_CASE("the data say whether dependence lasts or fades", "[slow]") {
  const auto learned = [](const KnownLaw& law) {
    return fit_joint_law(law.sample(10000, 7)).groups().front().dependence;
  };
  CHECK(learned(gaussian_law(0.6)).family == Family::gaussian);
  for (const auto& [law, family, parameter] :
       {std::tuple{student_law(0.5, 4), Family::student, 4.0},
        std::tuple{logistic_law(0.6), Family::logistic, 0.6},
        std::tuple{inverted_logistic_law(0.6), Family::inverted, 0.6}}) {
    const Dependence found = learned(law);
    CHECK(found.family == family);
    CHECK_THAT(found.parameter, WithinRel(parameter, family == Family::student ? 0.25 : 0.05));
  }
}

TEST_CASE("a law refuses data and parts that break its rules") {
  CHECK_THROWS_WITH(fit_joint_law(MatrixXd{{1, 2}, {1, 3}}),
                    says("column 0 (counting from 0) is constant"));
  CHECK_THROWS_WITH(fit_joint_law(MatrixXd{{1, HUGE_VAL}, {2, 3}}), says("finite or a gap"));
  const JointLaw law = fit_joint_law(MatrixXd{{1, 2}, {2, 3}, {3, 1}});
  CHECK_THROWS_WITH(JointLaw(law.record(), {detail::gaussian_group({0})}),
                    says("must be in a group"));
  CHECK_THROWS_WITH(law.group_of(2), says("between 0 and 1"));
}

TEST_CASE("each step of looseness widens the mean distance of the scores by 2.5%") {
  const Dependence law = detail::LatticePoint{Family::gaussian, 0, 10}.dependence(0.6).value();
  CHECK_THAT(1 - (law.pattern * 0.6 + law.common), WithinRel(0.4 * std::exp(0.25), 1e-12));
}

}  // namespace
