#include <maxpca/fit/fit.hpp>
#include <maxpca/spectral/transform.hpp>

#include "paper/models.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("the paper's models have their exact ranks and matrices") {
  CHECK(exact_model(max_linear_measure(paper::a1())).rank() == 3);
  CHECK(exact_model(max_linear_measure(paper::a2())).rank() == 5);
  const Model<double> latent = exact_model(max_linear_measure(paper::latent()));
  CHECK(distance(latent.encoder(), MatrixXd::Identity(2, 4)) == 0);
  CHECK(distance(latent.decoder().bottomRows(2), MatrixXd{{3. / 4, 8. / 19}, {9. / 16, 11. / 19}}) <
        1e-15);
}

TEST_CASE("a planted rank is found without optimisation, in any order of the variables") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    auto random = random_stream(seed);
    const Index rank = 1 + random.below(8);
    const Index variables = rank + 1 + random.below(30);
    MatrixXd factors = random_matrix(rank, rank + 6, random);
    factors.leftCols(rank).setIdentity();
    const MatrixXd a =
        plain_product(planted_decoder(variables, rank, seed), factors).colwise().reverse();
    const auto measure = max_linear_measure(a, Norm::sum);
    const Model<double> model = exact_model(measure);
    CHECK(model.rank() == rank);
    CHECK(plain_loss(measure, model.decoder(), model.encoder()) < 1e-12);
    CHECK(fit(measure, rank).loss < 1e-12);
  }
}

TEST_CASE("the bound rebuilds as much as it can from below") {
  const SpectralMeasure<double> measure(MatrixXd{{1, 0.5}, {0.5, 1}, {1, 0}},
                                        Eigen::Vector3d(1, 2, 0));
  const UpperBound<double> bound = upper_bound(measure, {0});  // The last atom does not count.
  CHECK(distance(bound.model.decoder(), Eigen::Vector2d(1, 0.5)) == 0);
  CHECK(bound.loss == 1.5);
  CHECK_THROWS_WITH(upper_bound(measure, {0, 0}), says("twice"));
  CHECK_THROWS_WITH(upper_bound(measure, {2}), says("between 0 and 1, got 2"));
}

TEST_CASE("the searched bound is the best at rank 1, and no fit is above it") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const auto measure = estimate_spectral_measure(sample_logistic(6, 0.4, 200, seed));
    for (Index k = 0; k < 6; ++k) {
      CHECK(search_upper_bound(measure, 1).loss <= upper_bound(measure, {k}).loss + 1e-12);
    }
    CHECK(fit(measure, 3).loss <= search_upper_bound(measure, 3).loss);
  }
}

}  // namespace
