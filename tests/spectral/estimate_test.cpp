#include <maxpca/spectral/estimate.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

const MatrixXd small_data{
    {1, 40}, {2, 10}, {3, 20}, {4, 30}};  // Pareto: (1, 4), (4/3, 1), (2, 4/3), (4, 2).

TEST_CASE("the estimator follows the paper, with a strict threshold") {
  const auto measure = estimate_spectral_measure(small_data, Threshold::level(2));
  CHECK(distance(measure.atoms(), MatrixXd{{1, 0.5}, {0.25, 1}}) == 0);
  CHECK(distance(measure.weights(), Eigen::Vector2d(0.5, 0.5)) == 0);
  CHECK(measure.source_rows == std::vector<Index>{3, 0});
  CHECK(estimate_spectral_measure(small_data, Threshold::level(1.99)).size() == 3);

  const auto by_sum = estimate_spectral_measure(small_data, Threshold::level(5), Norm::sum);
  CHECK(distance(by_sum.atoms(), MatrixXd{{4. / 6, 2. / 6}}) == 0);
  const auto by_length =
      estimate_spectral_measure(small_data, Threshold::level(4.2), Norm::euclidean);
  CHECK(distance(by_length.atoms(), MatrixXd{{4, 2}} / std::sqrt(20)) < 1e-15);
}

TEST_CASE("the default level is the root of n times the norm of ones") {
  const MatrixXd data = sample_logistic(4, 0.5, 400);
  CHECK(estimate_spectral_measure(data).level == 20);
  CHECK(estimate_spectral_measure(data, {}, Norm::sum).level == 80);
  CHECK(estimate_spectral_measure(data, {}, Norm::euclidean).level == 40);
}

TEST_CASE("a number of exceedances takes exactly those, and the rows tied with the last") {
  const MatrixXd data = sample_logistic(3, 0.7, 60);
  const Eigen::ArrayXd norms = to_pareto(data).rowwise().maxCoeff();
  std::vector<double> sorted(norms.begin(), norms.end());
  std::sort(sorted.rbegin(), sorted.rend());
  for (Index count = 1; count <= 60; ++count) {
    const auto measure = estimate_spectral_measure(data, Threshold::exceedances(count));
    CHECK(measure.size() == (norms >= detail::at(sorted, count - 1)).count());
    CHECK(estimate_spectral_measure(data, Threshold::level(measure.level)).size() ==
          measure.size());
  }
  CHECK_THROWS_WITH(estimate_spectral_measure(data, Threshold::exceedances(61)),
                    says("(60), got 61"));
}

TEST_CASE("gaps are ranked and normed over the observed cells") {
  const MatrixXd data{{1, 40}, {NAN, 50}, {3, 20}, {4, NAN}};
  CHECK_THROWS_WITH(estimate_spectral_measure(data), says("NaN at row 1, column 0"));
  const auto masked =
      estimate_spectral_measure(data, Threshold::level(2), Norm::max, Missing::mask);
  CHECK(distance(masked.atoms(), MatrixXd::Identity(2, 2)) == 0);
  CHECK_FALSE(masked.observed(0, 1));
  CHECK(masked.weights()(0) == 0.5);

  const auto dropped =
      estimate_spectral_measure(data, Threshold::level(1), Norm::max, Missing::drop_rows);
  CHECK(dropped.observations == 2);
  CHECK(dropped.source_rows == std::vector<Index>{2, 0});
  CHECK_THROWS_WITH(
      estimate_spectral_measure(MatrixXd{{1, NAN}, {NAN, 2}}, {}, Norm::max, Missing::drop_rows),
      says("leaves 0 of 2"));
}

TEST_CASE("degenerate data is an error that names the place") {
  CHECK_THROWS_WITH(estimate_spectral_measure(MatrixXd{{1, 5}, {2, 5}}),
                    says("column 1") && says("constant"));
  CHECK_THROWS_WITH(
      estimate_spectral_measure(MatrixXd{{NAN, 1}, {NAN, 2}}, {}, Norm::max, Missing::mask),
      says("column 0") && says("empty"));
  CHECK_THROWS_WITH(estimate_spectral_measure(MatrixXd{{1, 2}}), says("at least 2 rows"));
  CHECK_THROWS_WITH(estimate_spectral_measure(small_data, Threshold::level(4)),
                    says("the largest is 4"));
  CHECK_THROWS_WITH(Threshold::level(NAN), says("positive"));
}

TEST_CASE("a user's measure is checked") {
  const MatrixXd atoms{{1, 0.5}, {0, 2}};
  const SpectralMeasure measure(atoms, Eigen::RowVector2d(2, 3));
  CHECK(distance(measure.scales(), Eigen::Vector2d(2, 7)) == 0);
  using Measure = SpectralMeasure<double>;
  CHECK_THROWS_WITH(Measure(atoms, Eigen::Vector3d::Ones()), says("each atom (2), got 3 x 1"));
  CHECK_THROWS_WITH(Measure(-atoms, Eigen::Vector2d::Ones()),
                    says("the atoms must be finite and non-negative"));
  CHECK_THROWS_WITH(Measure(atoms, Eigen::Vector2d(1, NAN)), says("the weights"));
  CHECK_THROWS_WITH(Measure(atoms, Eigen::Vector2d::Zero()), says("positive"));
}

TEST_CASE("the Danube has the paper's 117 exceedances", "[data]") {
  CHECK(estimate_spectral_measure(danube(), Threshold::level(10)).size() == 117);
}

TEST_CASE("a number of exceedances sets the threshold at the size of the next row") {
  const MatrixXd rising = Eigen::VectorXd::LinSpaced(100, 1, 100);
  CHECK(estimate_spectral_measure(rising, Threshold::exceedances(9)).level == 10);
}

}  // namespace
