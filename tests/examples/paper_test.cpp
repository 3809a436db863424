// The paper's studies, against the matrices and losses that it publishes.

#include <cmath>
#include <vector>

#include <maxpca/maxpca.hpp>

#include "paper/models.hpp"
#include "paper/published.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// A fit must beat the authors' matrices on its own sample. Their loss was on another sample and
/// from a weaker search, so it only shows that the two agree on the scale of the loss.
MatchedComponents check_study(const MatrixXd& sample, const paper::Published& published) {
  const auto measure = estimate_spectral_measure(sample, Threshold::level(100));
  const Model<double> theirs(published.decoder, published.encoder);
  const FitResult<double> ours = fit(measure, theirs.rank());
  CHECK(ours.loss < reconstruction_error(measure, theirs));
  CHECK(std::abs(std::log(ours.loss / published.loss)) < std::log(1.5));
  return match_components(theirs, ours.model);
}

std::vector<Index> leaders_of(const paper::Published& published) {
  const Model<double> theirs(published.decoder, published.encoder);
  return match_components(theirs, theirs).leading_variables;
}

TEST_CASE("the paper's simulations come out at least as well as published", "[slow]") {
  constexpr Index rows = 10000;
  const auto a1 = check_study(sample_max_linear(paper::a1(), rows), paper::published_a1());
  CHECK(a1.leading_variables == leaders_of(paper::published_a1()));
  check_study(sample_max_linear(paper::a2(), rows), paper::published_a2());
  check_study(sample_logistic(5, 0.2, rows), paper::published_strong_logistic());
  check_study(sample_logistic(5, 0.5, rows), paper::published_medium_logistic());
  check_study(sample_logistic(5, 0.8, rows), paper::published_weak_logistic());
  const auto latent =
      check_study(sample_latent_logistic(paper::latent(), 0.5, rows), paper::published_latent());
  CHECK(latent.similarity.minCoeff() > 0.75);
}

TEST_CASE("the paper's sample has the exceedances that its law implies") {
  // A row is extreme if one of five logistic variables is in its top hundredth.
  const double expected = 10000 * (1 - std::pow(0.99, std::pow(5, 0.5)));
  const auto measure =
      estimate_spectral_measure(sample_logistic(5, 0.5, 10000), Threshold::level(100));
  CHECK_THAT(static_cast<double>(measure.size()), WithinAbs(expected, 25));
}

}  // namespace
