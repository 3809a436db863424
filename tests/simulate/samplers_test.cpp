#include <maxpca/simulate/husler_reiss.hpp>
#include <maxpca/spectral/transform.hpp>

#include "paper/models.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

constexpr Index draws = 20000;

/// Checks that the maximum of some columns is Fréchet with the given scale, at three quantiles.
void check_frechet(const MatrixXd& columns, double scale) {
  REQUIRE(columns.allFinite());
  for (const double probability : {0.1, 0.5, 0.95}) {
    const auto below =
        (columns.rowwise().maxCoeff().array() <= -scale / std::log(probability)).count();
    CHECK_THAT(static_cast<double>(below) / draws,
               WithinAbs(probability, sampling_error(probability, draws)));
  }
}

TEST_CASE("the logistic sampler has unit margins and extremal coefficients d to the beta") {
  const double beta = GENERATE(1e-6, 0.01, 0.2, 0.5, 0.8, 0.999999, 1.0);
  CAPTURE(beta);
  const MatrixXd sample = sample_logistic(5, beta, draws);
  for (const Index d : {1, 2, 5}) check_frechet(sample.rightCols(d), std::pow(d, beta));
}

TEST_CASE("the max-linear samplers have the scales of their matrix") {
  const MatrixXd a = 3 * paper::a2();
  for (const MatrixXd& sample :
       {sample_max_linear(a, draws), sample_max_stable(max_linear_measure(a), draws, 2)}) {
    for (const Index d : {1, 2, 5})
      check_frechet(sample.leftCols(d), a.topRows(d).colwise().maxCoeff().sum());
  }
}

TEST_CASE("the latent logistic sampler has the 1 / beta norms of its matrix as scales") {
  const double beta = GENERATE(0.02, 0.5, 1.0);
  const MatrixXd sample = sample_latent_logistic(paper::latent(), beta, draws);
  for (const Index d : {1, 2, 4}) {
    const Eigen::ArrayXd largest = paper::latent().topRows(d).colwise().maxCoeff();
    check_frechet(sample.leftCols(d), std::pow(largest.pow(1 / beta).sum(), beta));
  }
}

TEST_CASE("the Husler-Reiss sampler has unit margins and the pairs' extremal coefficients") {
  const double range = GENERATE(0.0, 1e-4, 1.0, 1e4);
  const double power = GENERATE(1.0, 2.0);  // The second gives a singular covariance.
  const Eigen::Vector4d sites(0, 0.5, 1.5, 3);
  const MatrixXd gamma =
      range * (sites.replicate(1, 4) - sites.transpose().replicate(4, 1)).array().abs().pow(power);
  const MatrixXd sample = sample_husler_reiss(gamma, draws);
  for (Index k = 0; k < 4; ++k) check_frechet(sample.col(k), 1);
  for (Index k = 0; k < 3; ++k) {
    check_frechet(sample.middleCols(k, 2), 1 + std::erf(std::sqrt(gamma(k, k + 1) / 8)));
  }
}

TEST_CASE("a seed fixes a sample, and a longer one begins with the shorter") {
  CHECK(distance(sample_logistic(3, 0.5, 9, 7).topRows(4), sample_logistic(3, 0.5, 4, 7)) == 0);
  CHECK(distance(sample_logistic(3, 0.5, 4, 8), sample_logistic(3, 0.5, 4, 7)) > 0);
}

TEST_CASE("a sampler refuses a parameter that gives no law") {
  CHECK_THROWS_WITH(sample_logistic(3, 0, 9), says("beta"));
  CHECK_THROWS_WITH(sample_logistic(3, 1.1, 9), says("beta"));
  CHECK_THROWS_WITH(sample_max_linear(-paper::a1(), 9), says("non-negative"));
  CHECK_THROWS_WITH(sample_husler_reiss(MatrixXd{{0, 1}, {2, 0}}, 9), says("symmetric"));
  CHECK_THROWS_WITH(sample_husler_reiss(MatrixXd{{1, 1}, {1, 0}}, 9), says("diagonal"));
  CHECK_THROWS_WITH(sample_husler_reiss(MatrixXd{{0, 1, 9}, {1, 0, 1}, {9, 1, 0}}, 9),
                    says("negative definite"));
}

TEST_CASE("a long draw can be interrupted") {
  const Interruptible watch([] { throw std::range_error("stop"); });
  CHECK_THROWS_AS(sample_max_linear(paper::a1(), 1000), std::range_error);
}

}  // namespace
