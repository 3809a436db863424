// Measures the statistical figures of the fit that docs/accuracy.md states.
// Usage: maxpca-accuracy [rank|gaps|wide|coverage]...

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <map>
#include <string>
#include <vector>

#include <maxpca/maxpca.hpp>

#include "support/models.hpp"

namespace {

using namespace support;
using maxpca::Threshold;

Index suggested_rank(const MatrixXd& data) {
  const auto measure = maxpca::estimate_spectral_measure(data, Threshold::level(100));
  maxpca::FitOptions options;
  options.starts = 8;
  const auto path = maxpca::fit_path(measure, 1, std::min<Index>(10, data.cols()), options);
  return maxpca::suggest_rank(measure, path).rank.value_or(0);
}

void rank_study() {
  constexpr int models = 40;
  for (const double noise : {0.0, 0.1, 0.2}) {
    int right = 0;
    for (std::uint64_t seed = 0; seed < models; ++seed) {
      auto random = random_stream(seed + 500);
      const Index rank = 2 + random.below(7);
      const Index fewest = std::max<Index>(5, rank + 2);
      const Index variables = fewest + random.below(61 - fewest);
      const MatrixXd decoder = planted_decoder(variables, rank, seed);
      right += suggested_rank(planted_sample(decoder, 10000, noise, seed)) == rank;
    }
    std::printf("noise %.1f: the planted rank in %d of %d models\n", noise, right, models);
  }
  int silent = 0;
  for (Index variables = 5; variables <= 60; variables += 5) {
    const auto seed = static_cast<std::uint64_t>(variables);
    silent += suggested_rank(maxpca::sample_logistic(variables, 1, 10000, seed)) == 0;
  }
  std::printf("independent noise: no rank in %d of 12 samples\n", silent);
}

/// The means over some planted models, with the paper's encoder and with least-error codes.
void measure_overlap(Index rows, Index variables, Index rank, double noise, double gaps,
                     double level, std::uint64_t models) {
  std::printf("%td variables, noise %.2f, %2.0f%% missing", variables, noise, 100 * gaps);
  for (const maxpca::Codes codes : {maxpca::Codes::encoder, maxpca::Codes::best}) {
    maxpca::FitOptions options;
    options.codes = codes;
    Eigen::Array3d means = Eigen::Array3d::Zero();
    for (std::uint64_t seed = 0; seed < models; ++seed) {
      const MatrixXd decoder = planted_decoder(variables, rank, seed);
      const MatrixXd data = with_gaps(planted_sample(decoder, rows, noise, seed), gaps, seed);
      const auto result = maxpca::fit(
          data, rank, options, {Threshold::level(level), maxpca::Norm::max, maxpca::Missing::mask});
      const double overlap =
          match_components(planted_model(decoder), result.model).similarity.mean();
      means += Eigen::Array3d(result.loss, result.explained, overlap) / static_cast<double>(models);
    }
    std::printf("; %s: loss %.2f, explained %.3f, overlap %.3f", name_of(codes), means(0), means(1),
                means(2));
  }
  std::puts("");
}

void gap_study() {
  for (const double noise : {0.0, 0.1}) {
    for (const double gaps : {0.0, 0.1, 0.2, 0.4})
      measure_overlap(10000, 30, 4, noise, gaps, 100, 20);
  }
}

void wide_study() {
  measure_overlap(3000, 300, 10, 0.05, 0, 50, 5);
  measure_overlap(3000, 1000, 10, 0.05, 0, 50, 5);
  measure_overlap(3000, 10000, 10, 0.05, 0, 50, 2);
}

/// The truth is the fit to a million rows at the same level, which is what a sample estimates.
void measure_coverage(Index rows, Index variables, Index rank, double noise, double level) {
  constexpr int samples = 200;
  const MatrixXd decoder = planted_decoder(variables, rank, 1);
  maxpca::BootstrapOptions options;
  options.estimate.threshold = Threshold::level(level);
  options.fit.starts = 1;
  options.fit.hops = 0;
  const auto fit = [&](const MatrixXd& data) {
    return maxpca::fit(data, rank, {}, options.estimate);
  };
  const auto truth = fit(planted_sample(decoder, 1'000'000, noise, samples));
  double loss = 0;
  double explained = 0;
  double entries = 0;
  for (std::uint64_t seed = 0; seed < samples; ++seed) {
    const MatrixXd data = planted_sample(decoder, rows, noise, seed);
    const auto fitted = fit(data);
    const auto found = maxpca::bootstrap(data, fitted, options);
    loss += found.loss.lower <= truth.loss && truth.loss <= found.loss.upper;
    explained +=
        found.explained.lower <= truth.explained && truth.explained <= found.explained.upper;
    const Eigen::ArrayXXd target = match_components(fitted.model, truth.model).decoder;
    const auto free = target > 0.1 && target < 0.99;  // The others lie on the edge of their range.
    const auto covered =
        found.decoder.lower.array() <= target && target <= found.decoder.upper.array();
    entries += static_cast<double>((free && covered).count()) / static_cast<double>(free.count());
  }
  std::printf("%td x %td, rank %td, noise %.2f, level %.0f: ", rows, variables, rank, noise, level);
  std::printf("90%% intervals cover: loss %.2f, explained %.2f, entries of B %.2f\n",
              loss / samples, explained / samples, entries / samples);
}

void coverage_study() {
  measure_coverage(2000, 8, 2, 0.2, 20);
  measure_coverage(2000, 8, 2, 0.05, 20);
  measure_coverage(500, 20, 3, 0.05, 10);
}

}  // namespace

int main(int argc, char** argv) try {
  const std::map<std::string, void (*)()> studies = {{"rank", rank_study},
                                                     {"gaps", gap_study},
                                                     {"wide", wide_study},
                                                     {"coverage", coverage_study}};
  for (const auto& [name, study] : studies) {
    if (argc == 1 || std::find(argv + 1, argv + argc, name) != argv + argc) study();
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
