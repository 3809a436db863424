#include <maxpca/margins/margins.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("margins give the rank transforms on their own data, and take them back exactly") {
  const MatrixXd data = with_gaps((10 * sample_logistic(3, 0.5, 500)).array().round(), 0.1, 1);
  const Side side = GENERATE(Side::upper, Side::lower);
  const Margins margins(data, {side, Missing::mask, {}});
  const MatrixXd pareto = to_pareto(margins.sign() * data, Missing::mask);
  const MatrixXd frechet = to_frechet(margins.sign() * data, Missing::mask);
  CHECK(distance(margins.to_standard(data), pareto) == 0);
  CHECK(distance(margins.to_standard(data, Scale::frechet), frechet) == 0);
  CHECK(distance(margins.to_data(pareto), data) == 0);
  CHECK(distance(margins.to_data(frechet, Scale::frechet), data) == 0);
  CHECK(distance(margins.to_data(pareto.cast<float>()).cast<double>(), data) == 0);
}

TEST_CASE("a new value is interpolated, held at the bottom, and extrapolated at the top") {
  const Margin margin({10, 20, 30, 40}, 20, {0, 5});
  CHECK(margin.to_standard(25, Scale::pareto) == 4 / 2.5);
  CHECK(margin.to_standard(-99, Scale::pareto) == 1);
  CHECK_THAT(margin.to_standard(45, Scale::pareto), WithinRel(4 * std::exp(1.0), 1e-14));
  CHECK_THAT(margin.to_data(4 * std::exp(1.0), Scale::pareto), WithinRel(45.0, 1e-14));
  CHECK(margin.to_data(0, Scale::pareto) == 10);
  CHECK(margin.to_data(0, Scale::frechet) == 10);
  CHECK(margin.exceedance_probability(15) == 0.75);
  CHECK_THAT(margin.exceedance_probability(70), WithinRel(0.5 * std::exp(-10.0), 1e-14));
  CHECK_THAT(margin.level(0.5 * std::exp(-10.0)), WithinRel(70.0, 1e-14));

  const Margin bounded({10, 20, 30, 40}, 20, {-0.5, 15});  // It ends at 50.
  CHECK(bounded.exceedance_probability(60) == 0);
  CHECK_THAT(bounded.to_standard(60, Scale::pareto), WithinRel(4e6, 1e-14));
}

TEST_CASE("a fallback tail does not overrule the record, nor pass a limit") {
  std::vector<double> even;
  for (int value = 1; value <= 1000; ++value) even.push_back(value);
  const Margin bounded(even, 10);
  REQUIRE(bounded.tail().fit == TailFit::irregular);
  CHECK(bounded.exceedance_probability(998.5) == 0.002);
  CHECK_THAT(bounded.exceedance_probability(1000.5), WithinRel(0.0005, 1e-9));
  CHECK_THAT(bounded.level(1e-12), WithinAbs(1001, 1e-6));

  const Margin dry_days({-9, -5, -2, -1, 0, 0, 0, 0}, 4);  // Minima of rain.
  CHECK(dry_days.exceedance_probability(-0.5) == 0.5);
  CHECK(dry_days.exceedance_probability(0) == 0);
  CHECK(dry_days.level(1e-9) == 0);
}

TEST_CASE("a tail takes the values above its level, and all that are tied with the last") {
  CHECK(Margin({1, 2, 3, 4, 5, 6, 7, 8}, 4).threshold() == 6);
  CHECK(Margin({1, 2, 3, 4, 7, 7, 7, 8}, 4).threshold() == 4);
  CHECK(Margin({0, 0, 0, 0, 0, 0, 0, 8}, 4).threshold() == 0);
  CHECK_THROWS_WITH(Margins(MatrixXd::Ones(5, 1)), says("column 0 (counting from 0) is constant"));
}

}  // namespace
