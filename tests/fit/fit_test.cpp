#include <maxpca/fit/fit.hpp>
#include <maxpca/select/match.hpp>
#include <maxpca/spectral/transform.hpp>

#include "paper/models.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

FitOptions with_solver(Solver solver, Index starts = 8) {
  FitOptions options;
  options.solver = solver;
  options.starts = starts;
  return options;
}

const EstimateOptions level_100{Threshold::level(100), Norm::max, Missing::mask};

TEST_CASE("both solvers give the exact measures' answers") {
  const FitOptions options = with_solver(GENERATE(Solver::automatic, Solver::slsqp));
  const auto loss = [&](const MatrixXd& a, Index rank) {
    return fit(max_linear_measure(a), rank, options).loss;
  };
  CHECK(loss(paper::a1(), 3) < 1e-6);
  CHECK(loss(paper::latent(), 2) < 1e-6);
  CHECK(loss(MatrixXd{{1, 0}, {0, 1}, {0.5, 0.5}}, 2) < 1e-6);
  CHECK_THAT(loss(MatrixXd::Identity(2, 2), 1), WithinAbs(1, 1e-6));
  for (Index rank = 1; rank < 5; ++rank) CHECK(loss(paper::a2(), rank) > 0.01);
  CHECK(loss(paper::a2(), 5) == 0);
}

TEST_CASE("both solvers find an optimum that the convex bound is far from") {
  // Each pair rises together three times as often as either does alone. With one component, the
  // bound leaves a whole variable out, which costs 4. A slope r ≤ 1 costs r + 1 + 3 (1 − r) ≥ 2.
  MatrixXd pairs = MatrixXd::Zero(6, 9);
  for (Index pair = 0; pair < 3; ++pair) {
    pairs.block(2 * pair, 3 * pair, 2, 3) = MatrixXd{{3, 1, 0}, {3, 0, 1}};
  }
  const auto measure = max_linear_measure(pairs);
  REQUIRE_THAT(search_upper_bound(measure, 3).loss, WithinRel(12, 1e-9));
  const FitOptions options = with_solver(GENERATE(Solver::automatic, Solver::slsqp));
  const FitResult<double> found = fit(measure, 3, options);
  CHECK(found.loss >= 6 - 1e-9);
  CHECK(found.loss < 6.06);  // The search is meant to end within a percent of the optimum.
  // The polish alone could get there, so the starts must have too.
  REQUIRE_FALSE(found.start_losses.empty());
  CHECK(*std::min_element(found.start_losses.begin(), found.start_losses.end()) < 6.3);
}

TEST_CASE("a fit to a sample is no worse than the true matrices") {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    for (const MatrixXd& a : {paper::a1(), paper::latent()}) {
      const MatrixXd sample = sample_latent_logistic(a, a.cols() == 3 ? 1 : 0.5, 10000, seed);
      const auto measure = estimate_spectral_measure(sample, level_100);
      // Ranks give each variable scale 1, which the latent model's rows do not have.
      const Eigen::VectorXd scales =
          a.cols() == 3 ? a.rowwise().sum().eval() : a.rowwise().norm().eval();
      const auto truth = exact_model(max_linear_measure(scales.cwiseInverse().asDiagonal() * a));
      CHECK(fit(measure, a.cols()).loss <= reconstruction_error(measure, truth));
    }
  }
}

TEST_CASE("a result reports its own loss, its work and its status") {
  const MatrixXd data = with_gaps(sample_logistic(7, 0.5, 300), GENERATE(0.0, 0.2), 1);
  const auto measure = estimate_spectral_measure(data, {}, Norm::max, Missing::mask);
  const auto result = fit(measure, 3, with_solver(GENERATE(Solver::automatic, Solver::slsqp), 5));
  CHECK_THAT(result.loss,
             WithinRel(plain_loss(measure, result.model.decoder(), result.model.encoder()), 1e-12));
  CHECK_THAT(result.explained, WithinRel(1 - result.loss / measure.scales().sum(), 1e-12));
  CHECK(distance(result.model.encoder().rowwise().maxCoeff(), Eigen::Vector3d::Ones()) == 0);
  CHECK(result.work.starts == 5);
  CHECK(result.work.evaluations > 5);
  REQUIRE(result.start_losses.size() == 5);
  for (const double loss : result.start_losses) CHECK(result.loss <= loss * (1 + 1e-6));
}

TEST_CASE("float and row-major data give the fit of double") {
  const MatrixXd data = planted_sample(planted_decoder(8, 2, 1), 1000, 0.1, 1);
  const auto result = fit(data, 2);
  CHECK_THAT(fit(data.cast<float>(), 2).loss, WithinRel(result.loss, 1e-3));
  CHECK(fit(Eigen::Matrix<double, Eigen::Dynamic, 8, Eigen::RowMajor>(data), 2).loss ==
        result.loss);
}

TEST_CASE("the order of rows and columns, and increasing transforms, change nothing") {
  const MatrixXd data = (4 * planted_sample(planted_decoder(9, 3, 2), 500, 0.1, 2)).array().round();
  const auto result = fit(data, 3);
  MatrixXd changed = data.colwise().reverse();
  changed.col(4) = changed.col(4).array().sqrt() - 50;
  CHECK(distance(fit(changed, 3).model.decoder(), result.model.decoder()) == 0);
  CHECK(distance(fit(changed, 3).model.encoder(), result.model.encoder()) == 0);
  CHECK_THAT(fit(data.rowwise().reverse(), 3).loss, WithinRel(result.loss, 1e-10));
}

TEST_CASE("the scale of a measure's atoms and weights does not matter") {
  const auto measure = estimate_spectral_measure(sample_logistic(6, 0.4, 400));
  const double scale = GENERATE(1e-60, 1e60);
  const SpectralMeasure<double> scaled(scale * measure.atoms(), scale * measure.weights());
  CHECK_THAT(fit(scaled, 2).explained, WithinRel(fit(measure, 2).explained, 1e-2));
}

TEST_CASE("with a fifth of the cells removed, the fit finds the same factors") {
  const MatrixXd decoder = planted_decoder(16, 3, 4);
  const MatrixXd data = planted_sample(decoder, 10000, 0.05, 4);
  const auto complete = fit(data, 3, {}, level_100);
  const auto gappy = fit(with_gaps(data, 0.2, 4), 3, {}, level_100);
  CHECK(match_components(complete.model, gappy.model).similarity.minCoeff() > 0.8);
}

TEST_CASE("a path never rises, and ends at 0") {
  const auto path = fit_path(sample_logistic(6, 0.7, 300), 1, 6,
                             with_solver(GENERATE(Solver::automatic, Solver::slsqp), 1));
  REQUIRE(path.size() == 6);
  for (std::size_t j = 1; j < 6; ++j) CHECK(path[j].loss <= path[j - 1].loss);
  CHECK(path.back().loss == 0);
  CHECK(path.back().model.rank() == 6);
}

TEST_CASE("a user's start is never made worse") {
  const auto measure = estimate_spectral_measure(sample_logistic(8, 0.5, 300));
  const auto good = fit(measure, 3);
  FitOptions options = with_solver(GENERATE(Solver::automatic, Solver::slsqp), 0);
  options.initial = good.model;
  CHECK(fit(measure, 3, options).loss <= good.loss);
  CHECK(fit(measure, 4, options).loss < good.loss);
  CHECK_THROWS_WITH(fit(measure, 2, options), says("at most 2, got 3"));
}

TEST_CASE("a fit states the rule that an argument breaks") {
  const MatrixXd data = sample_logistic(31, 0.5, 100);
  CHECK_THROWS_WITH(fit(data, 40),
                    "rank must be between 1 and the number of variables (31), got 40");
  CHECK_THROWS_AS(fit(data, 0), std::invalid_argument);
  CHECK_THROWS_WITH(fit(with_gaps(data, 0.1, 1), 2), says("NaN"));
  CHECK_THROWS_WITH(fit(data, 2, with_solver(Solver::automatic, 0)),
                    says("starts must be at least 1"));
  CHECK_THROWS_WITH(fit_path(data, 3, 2), says("first rank"));
  CHECK_THROWS_WITH(fit(sample_logistic(400, 0.5, 9), 10, with_solver(Solver::slsqp)),
                    says("got 8000") && says("auto"));
}

TEST_CASE("a fit to many variables and atoms beats the true matrices", "[slow]") {
  const MatrixXd decoder = planted_decoder(300, 6, 1);
  const auto measure =
      estimate_spectral_measure(planted_sample(decoder, 3000, 0.05, 1), Threshold::level(50));
  const auto result = fit(measure, 6);
  CHECK(result.loss <= reconstruction_error(measure, planted_model(decoder)));
  // A component's scale depends on which variable leads it, so only its shape is compared.
  const auto shapes = [](const MatrixXd& b) -> MatrixXd {
    return (b.rowwise() - b.colwise().mean()).colwise().normalized();
  };
  const MatrixXd correlations = shapes(decoder).transpose() * shapes(result.model.decoder());
  CHECK(correlations.rowwise().maxCoeff().minCoeff() > 0.95);
}

TEST_CASE("the Danube at rank 6 is below 6.35 for every seed", "[data]") {
  const auto measure = estimate_spectral_measure(danube(), Threshold::level(10));
  FitOptions options;
  for (options.seed = 0; options.seed < 10; ++options.seed)
    CHECK(fit(measure, 6, options).loss <= 6.35);
}

TEST_CASE("real data reach the best known losses", "[data][slow]") {
  const auto measure = estimate_spectral_measure(danube(), Threshold::level(10));
  constexpr double best[] = {13.6438, 11.3691, 9.7124, 8.1187, 7.2047, 6.3365,
                             5.6835,  5.0909,  4.5701, 4.0855, 3.6464, 3.2869};
  for (const auto& result : fit_path(measure, 1, 12))
    CHECK(result.loss <= 1.01 * best[result.model.rank() - 1]);

  FitOptions slsqp;
  slsqp.solver = Solver::slsqp;
  CHECK(fit(measure, 2, slsqp).loss <= 11.51);

  const MatrixXd swiss = io::read_table(data_file("data/swiss_rain_maxima.csv")).values;
  CHECK(fit(swiss, 5, {}, {Threshold::level(10)}).loss <= 1.01 * 41.95);
}

}  // namespace
