#include <set>

#include <maxpca/fit/fit.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("the search on a sketch finds the three pure variables among 600, in any order") {
  const MatrixXd decoder = planted_decoder(600, 3, 1);
  const MatrixXd data = planted_sample(decoder, 300, 0.02, 1);
  const auto measure = estimate_spectral_measure(data, Threshold::level(10));
  REQUIRE(detail::is_wide(600, 3));
  const auto found = fit(measure, 3);
  CHECK_THAT(found.loss,
             WithinRel(plain_loss(measure, found.model.decoder(), found.model.encoder()), 1e-12));
  CHECK(found.loss < reconstruction_error(measure, planted_model(decoder)));
  std::set<Index> factors;
  for (Index l = 0; l < 3; ++l) {
    Index factor = 0;
    CHECK(decoder.row(found.model.leading_variable(l)).maxCoeff(&factor) > 0.85);
    factors.insert(factor);
    CHECK(detail::at(found.firmness, l).recurrence > 0.8);
  }
  CHECK(factors.size() == 3);
  const auto reversed = fit(data.rowwise().reverse(), 3, {}, {Threshold::level(10)});
  CHECK_THAT(reversed.loss, WithinRel(found.loss, 1e-9));
}

TEST_CASE("a wide path never rises, tells its progress in order, and can be stopped") {
  const auto measure = estimate_spectral_measure(with_gaps(sample_logistic(520, 0.6, 40), 0.1, 1),
                                                 Threshold::level(10), Norm::max, Missing::mask);
  FitOptions options;
  options.starts = 1;
  std::vector<double> fractions;
  options.progress = [&](const Progress& progress) {
    fractions.push_back(progress.fraction);
    return true;
  };
  const auto path = fit_path(measure, 1, 2, options);
  CHECK(path[1].loss < path[0].loss);
  CHECK(std::is_sorted(fractions.begin(), fractions.end()));

  options.progress = [](const Progress&) { return false; };
  options.codes = GENERATE(Codes::encoder, Codes::best);
  const auto stopped = fit(measure, 2, options);
  CHECK(stopped.status == Status::stopped);
  CHECK_THAT(stopped.loss, WithinRel(reconstruction_error(measure, stopped.model), 1e-12));
}

TEST_CASE("a true driver recurs and names its twin, and an arbitrary one does not recur") {
  MatrixXd decoder = MatrixXd::Zero(14, 13);
  decoder.topRightCorner(13, 13).setIdentity();
  decoder(13, 12) = 1;
  const auto found = fit(planted_sample(decoder, 3000, 0.02, 1), 2, {}, {Threshold::level(30)});
  const Index leader = found.model.leading_variable(0);
  REQUIRE(leader >= 12);
  CHECK(found.firmness.at(0).recurrence > 0.9);
  CHECK(found.firmness.at(0).other_leaders == std::vector<Index>{25 - leader});
  CHECK(found.firmness.at(1).recurrence < 0.8);
}

}  // namespace
