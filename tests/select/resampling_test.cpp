#include <maxpca/select/bootstrap.hpp>
#include <maxpca/select/stability.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("the assignment is the cheapest of all permutations") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    auto random = random_stream(seed);
    const Index n = 1 + random.below(6);
    const MatrixXd cost = random_matrix(n, n, random, 0.2);
    const auto total = [&](const std::vector<Index>& columns) {
      double sum = 0;
      for (Index i = 0; i < n; ++i) sum += cost(i, detail::at(columns, i));
      return sum;
    };
    std::vector<Index> columns = detail::all_indices(n);
    const std::vector<Index> found = detail::cheapest_assignment(cost);
    REQUIRE(std::is_permutation(found.begin(), found.end(), columns.begin()));
    double least = total(columns);
    while (std::next_permutation(columns.begin(), columns.end()))
      least = std::min(least, total(columns));
    CHECK_THAT(total(found), WithinAbs(least, 1e-12));
  }
}

TEST_CASE("components are matched by likeness, not by their canonical order") {
  const Model<double> reference(MatrixXd{{1, 0}, {0, 1}, {0.6, 0.4}}, MatrixXd::Identity(2, 3));
  const Model<double> other(MatrixXd{{1, 0}, {0, 1}, {0.4, 0.6}}, MatrixXd::Identity(2, 3));
  REQUIRE(other.leading_variable(0) == 1);
  const MatchedComponents matched = match_components(reference, other);
  CHECK(matched.leading_variables == std::vector<Index>{0, 1});
  CHECK_THAT(matched.similarity(0), WithinRel(1.4 / 1.6, 1e-14));
}

TEST_CASE("bootstrap intervals are percentiles, mirrored for the loss, and leaders are counted") {
  std::vector<Replicate> replicates;
  for (int r = 1; r <= 99; ++r) {
    const double value = r;
    replicates.push_back(
        {value,
         value / 100,
         {MatrixXd::Constant(2, 1, -value), MatrixXd::Ones(1, 2), {r <= 33 ? 1 : 0}, {}}});
  }
  const FitResult<double> fitted{
      {MatrixXd::Ones(2, 1), MatrixXd::Ones(1, 2)}, 70, 0.05, {}, {}, {}};
  const BootstrapResult result = summarize_bootstrap(fitted, replicates, 0.8);
  CHECK_THAT(result.loss.lower, WithinAbs(std::sqrt(2 * 70 * 70 - 90 * 90), 1e-12));
  CHECK_THAT(result.loss.upper, WithinAbs(2 * 70 - 10, 1e-12));
  CHECK(result.explained.lower == 0);
  CHECK_THAT(result.explained.upper, WithinAbs(0.05, 1e-15));
  CHECK_THAT(result.decoder.lower(1), WithinAbs(-90, 1e-12));
  CHECK(distance(result.leading_share, MatrixXd{{2. / 3, 1. / 3}}) < 1e-15);
  CHECK_THROWS_WITH(summarize_bootstrap(fitted, replicates, 95), says("between 0 and 1"));
}

TEST_CASE("blocks widen the interval of a series in which each row lasts for days") {
  const MatrixXd events = planted_sample(planted_decoder(4, 2, 1), 150, 0.3, 1);
  MatrixXd series(1200, 4);
  for (Index i = 0; i < series.rows(); ++i) series.row(i) = events.row(i / 8);
  BootstrapOptions options;
  options.replicates = 60;
  options.fit.starts = 0;
  options.estimate.threshold = Threshold::level(8);
  const auto reference = fit(series, 2, {}, options.estimate);
  const auto by_rows = bootstrap(series, reference, options).explained;
  options.block_length = 40;
  const auto by_blocks = bootstrap(series, reference, options).explained;
  CHECK(by_blocks.upper - by_blocks.lower > 1.5 * (by_rows.upper - by_rows.lower));
}

TEST_CASE("a bootstrap refuses another threshold than the fit's") {
  const MatrixXd data = sample_logistic(4, 0.5, 400);
  CHECK_THROWS_WITH(bootstrap(data, fit(data, 2, {}, {Threshold::level(4)})),
                    says("options of the fit"));
}

TEST_CASE("a planted model is stable across thresholds") {
  const MatrixXd decoder = planted_decoder(8, 3, 1);
  const MatrixXd data = planted_sample(decoder, 10000, 0, 1);
  const auto fits = threshold_stability(data, planted_model(decoder),
                                        {Threshold::level(25), Threshold::level(100)});
  REQUIRE(fits.size() == 2);
  CHECK(fits[0].exceedances == estimate_spectral_measure(data, Threshold::level(25)).size());
  for (const ThresholdFit& at_level : fits) CHECK(at_level.components.similarity.minCoeff() > 0.8);
}

TEST_CASE("a subsample's measure is that of its rows, with ties, gaps and repeats") {
  MatrixXd data = with_gaps(sample_logistic(4, 0.5, 200).array().floor(), 0.1, 1);
  data.col(3).setOnes();
  data(199, 3) = 2;
  const EstimateOptions options{Threshold::level(5), Norm::sum, Missing::mask};
  const detail::View<double> values(data);
  auto random = random_stream(1);
  std::vector<Index> rows(150);
  for (Index& row : rows) row = random.below(199);

  const auto found = detail::Population<double>(values, options).measure(rows, "sample");
  const auto afresh =
      estimate_spectral_measure(detail::select_rows<double>(data, rows).leftCols(3), options);
  REQUIRE(found.source_rows == afresh.source_rows);
  CHECK(found.atoms().leftCols(3) == afresh.atoms());
  CHECK_FALSE(found.mask().col(3).any());
}

TEST_CASE(
    "the data that resamples come from have the estimator's measure, also without some rows") {
  const MatrixXd data = with_gaps(sample_logistic(4, 0.5, 300), 0.05, 1);
  const detail::View<double> values(data);
  EstimateOptions options;
  options.missing = GENERATE(Missing::mask, Missing::drop_rows);
  const detail::Population<double> population(values, options);
  const auto expected = estimate_spectral_measure(data, options);
  REQUIRE(population.whole().source_rows == expected.source_rows);
  CHECK(population.whole().atoms() == expected.atoms());
  CHECK(population.whole().weights() == expected.weights());
}

}  // namespace
