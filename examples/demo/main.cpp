// Simulates floods in a made-up basin of four rivers, and shows that the fit finds the rivers.
// Usage: maxpca-demo [FOLDER]. The folder gets the data of the manual's studies: floods.csv,
// stations.csv, damage.csv and gauges/ for the rivers, rain.cdl, heat.cdl and warming.csv for the
// climate, and prices.csv and spells.csv for the portfolio.

#include <cstdio>
#include <exception>
#include <filesystem>
#include <sstream>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/tables/csv_writer.hpp>

#include "basin.hpp"
#include "heat.hpp"
#include "market.hpp"
#include "rain.hpp"

namespace {

void save(const std::filesystem::path& path, const maxpca::Dataset& data) {
  std::ostringstream csv;
  maxpca::io::write_csv(csv, data);
  maxpca::io::write_atomically(path, csv.str());
}

/// Returns whether each river was found.
bool show_recovery(const Eigen::MatrixXd& factors, const maxpca::Dataset& floods) {
  maxpca::AnalysisOptions options;
  options.ranks = {1, 7};
  const maxpca::Analysis analysis(floods, options);
  std::printf(
      "%td simulated days at %td gauges, driven by %td rivers' storms; %td are extreme.\n\n",
      floods.rows(), basin::gauges, basin::rivers, analysis.exceedances());
  const maxpca::RankPath path = analysis.path();
  for (const maxpca::Analysis& step : path.analyses) {
    std::printf("  rank %td explains %5.1f%%\n", step.rank(), 100 * step.explained());
  }
  std::printf("\nSuggested rank %td: %s.\n\n", path.suggestion.rank.value_or(0),
              path.suggestion.reason.c_str());

  const auto truth = maxpca::exact_model(maxpca::max_linear_measure(factors));
  const auto found = maxpca::match_components(truth, path.analyses[basin::rivers - 1].model());
  std::printf("  true source   found at    overlap of true and fitted factor\n");
  Eigen::Index river = 0;
  for (const Eigen::Index gauge : found.leading_variables) {
    std::printf("  %-13s %-11s %.2f\n", floods.name(truth.leading_variable(river)).c_str(),
                floods.name(gauge).c_str(), found.similarity(river));
    ++river;
  }
  return path.suggestion.rank == basin::rivers && found.similarity.minCoeff() > 0.8;
}

}  // namespace

int main(int argc, char** argv) try {
  const Eigen::MatrixXd factors = basin::true_factors();
  const maxpca::Dataset floods = basin::simulate_floods(factors, 10000);
  if (argc > 1) {
    const std::filesystem::path folder = argv[1];
    std::filesystem::create_directories(folder / "gauges");
    save(folder / "floods.csv", floods);
    save(folder / "stations.csv", basin::station_table());
    maxpca::io::write_atomically(folder / "damage.csv", basin::damage_table);
    for (Eigen::Index gauge = 0; gauge < basin::gauges; ++gauge) {
      maxpca::io::write_atomically(folder / "gauges" / (floods.name(gauge) + ".rdb"),
                                   basin::agency_file(floods, gauge));
    }
    maxpca::io::write_atomically(folder / "rain.cdl", rain::cdl(rain::simulate()));
    maxpca::io::write_atomically(folder / "heat.cdl", heat::cdl());
    maxpca::io::write_atomically(folder / "warming.csv", heat::warming_table());
    save(folder / "prices.csv", market::simulate_prices());
    save(folder / "spells.csv", market::simulate_prices(/*spells=*/true));
  }
  const bool found = show_recovery(factors, floods);
  std::puts(found ? "\nAll four rivers were found." : "\nThe rivers were not all found.");
  return found ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
