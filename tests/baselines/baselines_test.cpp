#include <maxpca/baselines/compare.hpp>
#include <maxpca/fit/fit.hpp>
#include <maxpca/spectral/transform.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("Drees-Sabourin finds the subspace of the atoms") {
  const MatrixXd atoms{{3, 4, 0}, {0, 0, 1}};
  const DreesSabourin<double> wide(SpectralMeasure<double>(atoms, Eigen::Vector2d(1, 3)));
  CHECK(distance(wide.eigenvalues(), Eigen::Vector2d(25. / 4, 3. / 4)) < 1e-14);
  CHECK(distance(wide.components(), MatrixXd{{0.6, 0}, {0.8, 0}, {0, 1}}) < 1e-14);
  CHECK(distance(wide.elbow(), Eigen::Vector2d(0.75, 0)) < 1e-14);
  CHECK(distance(wide.reconstruct(atoms, 1), MatrixXd{{3, 4, 0}, {0, 0, 0}}) < 1e-14);

  const DreesSabourin<double> tall(
      SpectralMeasure<double>(atoms.replicate(2, 1), Eigen::Vector4d(1, 3, 1, 3)));
  CHECK(distance(tall.components().leftCols(2), wide.components()) < 1e-14);
  CHECK(distance(tall.reconstruct(atoms, 2), atoms) < 1e-14);
}

TEST_CASE("Cooley-Thibaud has the eigenvalues 1 + s and 1 - s of a pair") {
  const CooleyThibaud<double> exact(
      max_linear_measure(MatrixXd{{1, 0}, {0.25, 0.75}}));  // s = √0.25.
  CHECK(distance(exact.eigenvalues(), Eigen::Vector2d(1.5, 0.5)) < 1e-14);
  const MatrixXd rows{{0.01, 3}, {2000, 1}};
  CHECK(distance(exact.reconstruct(rows, 2), rows) < 1e-11);
  const double mean = (std::log(std::expm1(0.01)) + std::log(std::expm1(3))) / 2;
  CHECK_THAT(exact.reconstruct(rows, 1)(0, 0), WithinRel(std::log(1 + std::exp(mean)), 1e-12));

  const MatrixXd sample = sample_max_linear(MatrixXd{{1, 0}, {0.25, 0.75}}, 100000);
  CHECK(distance(CooleyThibaud<double>(sample, 400).eigenvalues(), exact.eigenvalues()) < 0.1);
  const MatrixXd copies = sample.col(0).head(500).replicate(1, 3);
  CHECK(distance(CooleyThibaud<double>(copies, 50).eigenvalues(), Eigen::Vector3d(3, 0, 0)) <
        1e-13);
}

TEST_CASE("spherical k-means finds known centres") {
  const MatrixXd atoms{{3, 4, 0}, {8, 6, 0}, {0, 0, 5}};
  const SpectralMeasure<double> measure(atoms, Eigen::Vector3d(1, 1, 6));
  const JanssenWan<double> clusters(measure, 2);
  const double diagonal = std::sqrt(0.5);
  CHECK(distance(clusters.centers(), MatrixXd{{0, diagonal}, {0, diagonal}, {1, 0}}) < 1e-14);
  CHECK(distance(clusters.shares(), Eigen::Vector2d(0.75, 0.25)) == 0);
  CHECK(clusters.assign(atoms) == std::vector<Index>{1, 1, 0});
  const auto elbow = JanssenWan<double>::elbow(measure, 3);
  CHECK_THAT(elbow(1), WithinRel(0.25 * (1 - 1.4 * diagonal), 1e-12));
  CHECK(elbow(2) < 1e-15);
  CHECK_THROWS_WITH(JanssenWan<double>(measure, 4), says("(3), got 4"));
}

TEST_CASE("each method's score by its own criterion is its own objective") {
  const MatrixXd data = sample_logistic(6, 0.5, 900);
  const auto result = fit(data, 2);
  const auto found = compare_baselines(data, result.model);
  CHECK_THAT(found.max_stable_scores.absolute, WithinRel(result.loss, 1e-12));
  CHECK_THAT(found.drees_sabourin_scores.squared,
             WithinRel(found.drees_sabourin.elbow()(1), 1e-10));
  CHECK_THAT(found.janssen_wan_scores.angular, WithinRel(found.janssen_wan.dissimilarity(), 1e-10));
  CHECK(compare_baselines(data, fit(data, 6).model).cooley_thibaud_scores.absolute < 1e-10);
}

TEST_CASE("the Danube has the authors' Drees-Sabourin eigenvalues", "[data]") {
  const DreesSabourin<double> pca(estimate_spectral_measure(danube(), Threshold::level(10)));
  CHECK(distance(pca.eigenvalues().head(3),
                 Eigen::Vector3d(3.546300980, 0.425474298, 0.334800990)) < 1e-7);
}

}  // namespace
