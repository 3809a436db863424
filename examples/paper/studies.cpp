// Reruns the paper's studies, and prints the results beside the published ones.
// Usage: maxpca-paper [DANUBE.csv]. The Danube study runs if its file is named.

#include <cstdio>
#include <exception>
#include <string>

#include <maxpca/io/tables/table.hpp>
#include <maxpca/maxpca.hpp>

#include "models.hpp"
#include "published.hpp"

namespace {

using Eigen::Index;
using Eigen::MatrixXd;

void print_side_by_side(const char* name, const MatrixXd& fitted, const MatrixXd& published) {
  std::printf("  %s, fitted | published\n", name);
  for (Index i = 0; i < fitted.rows(); ++i) {
    std::printf("   ");
    for (const double entry : fitted.row(i)) std::printf(" %.2f", entry);
    std::printf("  | ");
    for (const double entry : published.row(i)) std::printf(" %.2f", entry);
    std::printf("\n");
  }
}

void simulation_study(const char* title, const MatrixXd& sample,
                      const paper::Published& published) {
  const auto measure = maxpca::estimate_spectral_measure(sample, maxpca::Threshold::level(100));
  const auto path = maxpca::fit_path(measure, 1, 4);
  const maxpca::Model<double> theirs(published.decoder, published.encoder);
  std::printf("%s: %td exceedances\n  loss at ranks 1 to 4:", title, measure.size());
  for (const auto& fit : path) std::printf(" %.3f", fit.loss);
  std::printf(
      "\n  published at rank %td: %.3f on the authors' sample; their matrices give %.3f here\n",
      theirs.rank(), published.loss, maxpca::reconstruction_error(measure, theirs));
  const auto ours =
      maxpca::match_components(theirs, path[static_cast<std::size_t>(theirs.rank() - 1)].model);
  print_side_by_side("B", ours.decoder, theirs.decoder());
  print_side_by_side("W", ours.encoder, theirs.encoder());
  std::printf("\n");
}

void danube_study(const std::string& file) {
  const maxpca::io::Table table = maxpca::io::read_table(file);
  const auto measure =
      maxpca::estimate_spectral_measure(table.values, maxpca::Threshold::level(10));
  const auto path = maxpca::fit_path(measure, 1, 12);
  std::printf("Danube: %td exceedances (published: 117)\n  rank     loss  published\n",
              measure.size());
  for (const auto& fit : path) {
    std::printf("  %4td %8.4f %10s\n", fit.model.rank(), fit.loss,
                paper::published_danube[fit.model.rank() - 1]);
  }
  const maxpca::Model<double>& model = path[5].model;
  std::printf("  At rank 6, which the paper shows as maps: W transposed | B\n");
  for (Index k = 0; k < model.variables(); ++k) {
    std::printf("  %12s", table.names[static_cast<std::size_t>(k)].c_str());
    for (const double entry : model.encoder().col(k)) std::printf(" %.2f", entry);
    std::printf("  | ");
    for (const double entry : model.decoder().row(k)) std::printf(" %.2f", entry);
    std::printf("\n");
  }
}

}  // namespace

int main(int argc, char** argv) try {
  using namespace paper;
  constexpr Index rows = 10000;
  const auto logistic = [&](double beta) { return maxpca::sample_logistic(5, beta, rows); };
  simulation_study("Max-linear A1", maxpca::sample_max_linear(a1(), rows), published_a1());
  simulation_study("Max-linear A2", maxpca::sample_max_linear(a2(), rows), published_a2());
  simulation_study("Logistic, beta 0.2", logistic(0.2), published_strong_logistic());
  simulation_study("Logistic, beta 0.5", logistic(0.5), published_medium_logistic());
  simulation_study("Logistic, beta 0.8", logistic(0.8), published_weak_logistic());
  simulation_study("Latent logistic", maxpca::sample_latent_logistic(latent(), 0.5, rows),
                   published_latent());
  if (argc > 1) {
    danube_study(argv[1]);
  } else {
    std::puts("For the Danube study, name its file: maxpca-paper DANUBE.csv");
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
