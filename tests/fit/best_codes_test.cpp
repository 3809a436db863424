#include <maxpca/risk/fit_data_model.hpp>
#include <maxpca/select/match.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

FitOptions for_best_codes() {
  FitOptions options;
  options.codes = Codes::best;
  return options;
}

/// The error in a row's observed cells, written plainly.
double error_of_codes(const MatrixXd& decoder, const MatrixXd& row, const Eigen::VectorXd& codes) {
  double sum = 0;
  for (Index k = 0; k < decoder.rows(); ++k) {
    const double rebuilt = decoder.row(k).transpose().cwiseProduct(codes).maxCoeff();
    if (!std::isnan(row(k))) sum += std::abs(rebuilt - row(k));
  }
  return sum;
}

TEST_CASE("one least-error code is the weighted median of the ratios") {
  const Model<double> model(Eigen::Vector4d(1, 0.5, 0.4, 0.3), MatrixXd{{1, 0, 0, 0}}, Codes::best);
  const MatrixXd row{{9, 1, 1.2, 1.5}};  // The ratios are 9, 2, 3 and 5.
  CHECK_THAT(model.encode(row)(0), WithinRel(5, 1e-14));
  CHECK_THAT(model.encode(1e-40 * row)(0), WithinRel(5e-40, 1e-14));
  CHECK(model.with_codes(Codes::encoder).encode(row)(0) == 9);
  const MatrixXd with_gap{{0, 1, 1.2, 1.5}};
  CHECK_THAT(model.encode(with_gap, with_gap.array() > 0)(0), WithinRel(3, 1e-14));
  CHECK(model.encode(MatrixXd::Zero(1, 4))(0) == 0);
  CHECK_THROWS_WITH(model.encode(row, Mask::Ones(1, 3)), says("the observations' shape"));
}

TEST_CASE("least-error codes beat the encoder's, and are nearly the best of all kinks") {
  double found = 0;
  double least = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    auto random = random_stream(seed);
    const Model<double> model(random_matrix(7, 2, random, 0.2), random_matrix(2, 7, random),
                              Codes::best);
    const MatrixXd& decoder = model.decoder();
    const MatrixXd row = random_matrix(1, 7, random);
    const double error = error_of_codes(decoder, row, model.encode(row).transpose());
    CHECK(error <=
          error_of_codes(decoder, row, model.with_codes(Codes::encoder).encode(row).transpose()) +
              1e-12);
    const auto through = [&](Index k, Index l) {
      return k < 7 && decoder(k, l) > 0 ? row(k) / decoder(k, l) : 0;
    };
    double best = HUGE_VAL;
    for (Index pair = 0; pair < 64; ++pair) {
      best = std::min(best,
                      error_of_codes(decoder, row,
                                     Eigen::Vector2d(through(pair / 8, 0), through(pair % 8, 1))));
    }
    found += error;
    least += best;

    const MatrixXd exact = model.decode(random_matrix(1, 2, random));
    CHECK(distance(model.reconstruct(exact), exact) < 1e-12);
  }
  CHECK(found < 1.02 * least);
}

TEST_CASE("a fit for least-error codes has the loss of its own encoding, and survives gaps") {
  const MatrixXd decoder = planted_decoder(20, 3, 1);
  const MatrixXd data = with_gaps(planted_sample(decoder, 4000, 0.05, 1), 0.2, 1);
  const auto measure =
      estimate_spectral_measure(data, Threshold::level(40), Norm::max, Missing::mask);
  const auto usual = fit(measure, 3);
  const auto best = fit(measure, 3, for_best_codes());
  const MatrixXd atoms = measure.mask().select(measure.atoms(), NAN);
  const MatrixXd codes = best.model.encode(measure.atoms(), measure.mask());
  double loss = 0;
  for (Index i = 0; i < measure.size(); ++i) {
    loss += measure.weights()(i) * error_of_codes(best.model.decoder(), atoms.row(i), codes.row(i));
  }
  CHECK_THAT(best.loss, WithinRel(loss, 1e-12));
  CHECK(best.loss < 0.8 * usual.loss);
  const auto overlap = [&](const Model<double>& model) {
    return match_components(planted_model(decoder), model).similarity.mean();
  };
  CHECK(overlap(best.model) > std::max(0.88, overlap(usual.model)));
}

TEST_CASE("a variable with few values leads no component of least-error codes") {
  const auto whole = estimate_spectral_measure(sample_logistic(5, 0.2, 400));
  MatrixXd atoms = whole.atoms();
  atoms.col(0) *= 1.5;
  Mask observed = Mask::Ones(whole.size(), 5);
  observed.col(0).tail(whole.size() - 2).setZero();
  const auto found =
      fit(SpectralMeasure<double>(atoms, whole.weights(), observed), 1, for_best_codes());
  CHECK(found.model.leading_variable(0) > 0);
}

TEST_CASE("a path with least-error codes never rises, also where no component stands out") {
  FitOptions options = for_best_codes();
  options.starts = 2;
  const auto path = fit_path(sample_logistic(5, 0.9, 300), 1, 5, options);
  for (std::size_t j = 0; j < path.size(); ++j) {
    CHECK(path[j].model.codes() == Codes::best);
    CHECK(path[j].loss <= path[j > 0 ? j - 1 : 0].loss);
  }
  CHECK(path.back().loss == 0);
}

TEST_CASE("least-error codes rebuild a gap in a leading variable from the others") {
  const MatrixXd data = sample_logistic(4, 0.05, 300);
  DataModelOptions options;
  options.fit = for_best_codes();
  const DataModel fitted = fit_data_model(data, {"a", "b", "c", "d"}, 1, options);
  MatrixXd rows = MatrixXd::Constant(2, 4, 10);
  rows(0, fitted.model.leading_variable(0)) = NAN;
  rows.row(1).setConstant(NAN);
  const MatrixXd rebuilt = reconstruct(fitted, rows);
  CHECK((rebuilt.row(0).array() / 10 - 1).abs().maxCoeff() < 0.2);
  CHECK(rebuilt.row(1).array().isNaN().all());
}

TEST_CASE("least-error codes beat the plain alternation on the Danube", "[data]") {
  const auto measure = estimate_spectral_measure(danube(), Threshold::level(10));
  // Exact sweeps over the codes and over B in turn, from the default fit, reach these.
  CHECK(fit(measure, 2, for_best_codes()).loss < 10.52);
  CHECK(fit(measure, 4, for_best_codes()).loss < 7.53);
  CHECK(fit(measure, 6, for_best_codes()).loss < 5.68);
}

TEST_CASE("a code moves to its best value, and stays if that gains nothing") {
  using Line = detail::KinkedLine;
  const auto best_from = [](double present, std::vector<Line::Kink> kinks) {
    return Line::minimum(detail::entries(kinks), present, 8, 1e-9);
  };
  CHECK(best_from(3, {{1, 1}}) == 0);  // Level up to 1, and then rising.
  CHECK(best_from(3, {{0, -1}, {2, 2}}) == 2);
  CHECK(best_from(3, {{0, -1}, {2, 1}, {4, 1}}) == 3);
}

}  // namespace
