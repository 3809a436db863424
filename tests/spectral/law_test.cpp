#include <maxpca/fit/reconstructed_law.hpp>
#include <maxpca/spectral/law.hpp>

#include "paper/models.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("a max-linear law has its closed forms under every norm") {
  const MatrixXd a{{1, 0}, {0, 1}, {0.5, 0.5}};
  const Norm norm = GENERATE(Norm::max, Norm::sum, Norm::euclidean);
  const auto measure = change_norm(max_linear_measure(a), norm);
  CHECK(distance(detail::row_norms(measure.atoms(), norm), Eigen::Vector2d::Ones()) < 1e-15);
  CHECK(distance(measure.scales(), Eigen::Vector3d::Ones()) < 1e-15);
  CHECK_THAT(exponent_function(measure, Eigen::Vector3d(1, 4, 1)), WithinRel(1.5, 1e-14));
  CHECK_THAT(exponent_function(measure, Eigen::RowVector3d(2, HUGE_VAL, HUGE_VAL)),
             WithinRel(0.5, 1e-14));
  CHECK_THAT(distribution_function(measure, Eigen::Vector3d(1, 4, 1)),
             WithinRel(std::exp(-1.5), 1e-14));
  CHECK(distribution_function(measure, Eigen::Vector3d(1, 0, 1)) == 0);
  CHECK(distribution_function(measure, Eigen::Vector3d(1, -1, 1)) == 0);
  CHECK_THAT(extremal_coefficient(measure), WithinRel(2.0, 1e-14));
  CHECK_THAT(extremal_coefficient(measure, {0, 2}), WithinRel(1.5, 1e-14));
  CHECK_THAT(tail_dependence(measure, 0, 1), WithinAbs(0, 1e-14));
  CHECK_THAT(spectral_distance(measure, Eigen::Vector3d(1, 0, 0), Eigen::Vector3d(0, 0, 1)),
             WithinRel(1.0, 1e-14));
  CHECK_THAT(spectral_distance(measure, Eigen::Vector3d(0.5, 0.5, 0), Eigen::Vector3d(0, 0, 1)),
             WithinAbs(0, 1e-15));
}

TEST_CASE("the push-forward's distribution function matches a simulation") {
  constexpr Index rows = 40000;
  const MatrixXd map{{1, 0.2, 0, 0.7, 0}, {0, 0.5, 2, 0, 0.1}};
  const auto law = push_forward(max_linear_measure(paper::a2()), map, Norm::sum);
  const auto mapped =
      plain_product<MatrixXd>(sample_max_linear(paper::a2(), rows), map.transpose());
  for (const Eigen::Vector2d& z :
       {Eigen::Vector2d(1, 2), Eigen::Vector2d(5, 2), Eigen::Vector2d(9, 30)}) {
    const auto below = (mapped.col(0).array() <= z(0) && mapped.col(1).array() <= z(1)).count();
    const double expected = distribution_function(law, z);
    CHECK_THAT(static_cast<double>(below) / rows,
               WithinAbs(expected, sampling_error(expected, rows)));
  }
}

TEST_CASE("the reconstructed law is the push-forward by the whole map") {
  const auto measure = random_measure(20, 6, 1);
  auto random = random_stream(2);
  const Model<double> model(random_matrix(6, 2, random), random_matrix(2, 6, random));
  const MatrixXd z = random_matrix(6, 1, random);
  const auto whole = push_forward(measure, plain_product(model.decoder(), model.encoder()));
  CHECK_THAT(exponent_function(reconstructed_measure(measure, model), z),
             WithinRel(exponent_function(whole, z), 1e-13));
  CHECK(encoded_measure(measure, model).variables() == 2);
  CHECK(push_forward(max_linear_measure(MatrixXd::Identity(3, 3)), MatrixXd{{1, 0, 0}}).size() ==
        1);
}

TEST_CASE("tiny atoms keep their norm, and a variable of scale 0 has no extremal coefficient") {
  const auto measure = max_linear_measure(Eigen::Vector3d(3e-200, 4e-200, 0), Norm::euclidean);
  CHECK_THAT(measure.weights()(0), WithinRel(5e-200, 1e-15));
  CHECK_THROWS_WITH(tail_dependence(measure, 0, 2), says("variable 2 must have a positive scale"));
}

TEST_CASE("the support is the span of the atoms that have weight") {
  const auto measure = max_linear_measure(paper::a1());
  const MatrixXd sample = sample_max_stable(measure, 50);
  for (Index i = 0; i < 50; ++i) CHECK(in_support(measure, sample.row(i)));
  CHECK_FALSE(in_support(measure, Eigen::VectorXd::Unit(5, 0)));
  const SpectralMeasure<double> weightless(MatrixXd::Identity(2, 2), Eigen::Vector2d(1, 0));
  CHECK_FALSE(in_support(weightless, Eigen::Vector2d(1, 1)));
  CHECK_THROWS_WITH(in_support(random_measure(9, 2, 1, 0.5), Eigen::Vector2d(1, 1)),
                    says("without gaps"));
}

}  // namespace
