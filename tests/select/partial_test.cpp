// Work on a part: of the rows, of the ranks, or of the replicates.

#include <cmath>
#include <vector>

#include <maxpca/maxpca.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("a model that drops rows still numbers its extreme rows as the user does") {
  MatrixXd data = sample_logistic(3, 0.5, 400);
  data.col(1).head(100).setConstant(NAN);
  data.row(333).setConstant(1e9);
  DataModelOptions options;
  options.estimate.missing = Missing::drop_rows;
  CHECK(fit_data_model(data, {"a", "b", "c"}, 1, options).measure.source_rows.front() == 333);
}

TEST_CASE("a path can suggest its first rank, but only if that is the elbow") {
  const MatrixXd data = planted_sample(planted_decoder(12, 4, 1), 5000, 0.05, 1);
  const auto measure = estimate_spectral_measure(data, Threshold::level(50));
  FitOptions options;
  options.starts = 4;
  CHECK(suggest_rank(measure, fit_path(measure, 4, 6, options)).rank.value_or(0) == 4);
  CHECK_FALSE(suggest_rank(measure, fit_path(measure, 5, 7, options)).rank);
}

TEST_CASE("a stopped bootstrap gives the intervals of the replicates that it finished") {
  const MatrixXd data = sample_logistic(4, 0.5, 300);
  const FitResult<double> fitted = fit(data, 2);
  BootstrapOptions options;
  options.fit.starts = 1;
  options.fit.threads = 1;
  options.replicates = 3;
  const BootstrapResult three = bootstrap(data, fitted, options);
  options.replicates = 10;
  options.fit.progress = [](const Progress& now) { return now.fraction < 0.25; };
  const BootstrapResult stopped = bootstrap(data, fitted, options);
  CHECK(stopped.replicates == 3);
  CHECK(stopped.loss.upper == three.loss.upper);

  options.fit.threads = GENERATE(1, 3);
  options.fit.starts = 1'000'000;
  options.fit.progress = [](const Progress& /*now*/) { return false; };
  const BootstrapResult none = bootstrap(data, fitted, options);
  CHECK(none.replicates == 0);
  CHECK(std::isnan(none.loss.lower));
  CHECK(none.decoder.upper.array().isNaN().count() == 8);
}

}  // namespace
