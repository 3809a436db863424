// Simulates floods in a made-up basin of four rivers, and shows that the fit finds the rivers.
// Usage: maxpca-demo [FOLDER]. The folder gets floods.csv and stations.csv.

#include <cmath>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/tables/csv_writer.hpp>
#include <maxpca/maxpca.hpp>

namespace {

using Eigen::Index;
using Eigen::MatrixXd;

constexpr Index rivers = 4;
constexpr Index gauges_per_river = 5;
constexpr Index gauges = (rivers + 1) * gauges_per_river;  // The main stem comes last.
const std::vector<std::string> river_names = {"Alder", "Birch", "Cedar", "Damson", "Main"};

std::string gauge_name(Index gauge) {
  return river_names[static_cast<std::size_t>(gauge / gauges_per_river)] + "_" +
         std::to_string(gauge % gauges_per_river + 1);
}

/// How much each river's storms raise each gauge. A tributary feels more of its neighbour's as it
/// descends, and the main stem mostly feels those of the rivers that have joined it.
MatrixXd true_factors() {
  MatrixXd factors = MatrixXd::Zero(gauges, rivers);
  for (Index river = 0; river < rivers; ++river) {
    for (Index step = 0; step < gauges_per_river; ++step) {
      const Index gauge = river * gauges_per_river + step;
      factors(gauge, (river + 1) % rivers) = 0.06 * static_cast<double>(step);
      factors(gauge, river) = 1;
      factors(rivers * gauges_per_river + step, river) = river <= step ? 1 : 0.2;
    }
  }
  return factors.array().colwise() / factors.rowwise().sum().array();
}

/// Storms, local showers at each gauge, and an increasing map to something like m³/s.
MatrixXd simulate_floods(const MatrixXd& factors, Index days) {
  const MatrixXd storms = maxpca::sample_max_linear(factors, days, 1);
  const MatrixXd showers = 0.05 * maxpca::sample_logistic(gauges, 1, days, 2);
  return (4000 * storms.cwiseMax(showers).array().pow(0.25)).round() / 100;
}

maxpca::io::Table station_table() {
  maxpca::io::Table table;
  table.names = {"lat", "lon"};
  table.values.resize(gauges, 2);
  table.labels = {{"name", maxpca::io::LabelKind::text, {}},
                  {"downstream", maxpca::io::LabelKind::text, {}}};
  for (Index gauge = 0; gauge < gauges; ++gauge) {
    const Index river = gauge / gauges_per_river;
    const Index step = gauge % gauges_per_river;
    const bool main = river == rivers;
    const auto mouth = static_cast<double>(main ? step : river);
    const double upstream = main ? 0 : static_cast<double>(gauges_per_river - step);
    table.values(gauge, 0) =
        47 + (river % 2 == 0 ? 0.15 : -0.15) * upstream + 0.07 * std::sin(mouth);
    table.values(gauge, 1) = 10 + 0.6 * mouth - 0.025 * upstream * upstream;
    const Index next = step + 1 < gauges_per_river ? gauge + 1 : rivers * gauges_per_river + river;
    table.labels[0].cells.push_back(gauge_name(gauge));
    table.labels[1].cells.push_back(gauge + 1 < gauges ? gauge_name(next) : "");
  }
  return table;
}

void save(const std::filesystem::path& path, const maxpca::io::Table& table) {
  std::ostringstream csv;
  maxpca::io::write_csv(csv, table);
  maxpca::io::write_atomically(path, csv.str());
}

/// Returns whether each river was found.
bool show_recovery(const MatrixXd& factors, const MatrixXd& floods) {
  const auto measure = maxpca::estimate_spectral_measure(floods);
  const auto path = maxpca::fit_path(measure, 1, 7);
  std::printf(
      "%td simulated days at %td gauges, driven by %td rivers' storms; %td are extreme.\n\n",
      floods.rows(), gauges, rivers, measure.size());
  for (const auto& fit : path) {
    std::printf("  rank %td explains %5.1f%%\n", fit.model.rank(), 100 * fit.explained);
  }
  const maxpca::RankSuggestion suggestion = maxpca::suggest_rank(measure, path);
  std::printf("\nSuggested rank %td: %s.\n\n", suggestion.rank.value_or(0),
              suggestion.reason.c_str());

  const auto truth = maxpca::exact_model(maxpca::max_linear_measure(factors));
  const auto found = maxpca::match_components(truth, path[rivers - 1].model);
  std::printf("  true source   found at    overlap of true and fitted factor\n");
  for (Index l = 0; l < rivers; ++l) {
    std::printf("  %-13s %-11s %.2f\n", gauge_name(truth.leading_variable(l)).c_str(),
                gauge_name(found.leading_variables[static_cast<std::size_t>(l)]).c_str(),
                found.similarity(l));
  }
  return suggestion.rank == rivers && found.similarity.minCoeff() > 0.8;
}

}  // namespace

int main(int argc, char** argv) try {
  const MatrixXd factors = true_factors();
  maxpca::io::Table floods;
  floods.values = simulate_floods(factors, 10000);
  for (Index gauge = 0; gauge < gauges; ++gauge) floods.names.push_back(gauge_name(gauge));
  if (argc > 1) {
    const std::filesystem::path folder = argv[1];
    std::filesystem::create_directories(folder);
    save(folder / "floods.csv", floods);
    save(folder / "stations.csv", station_table());
  }
  const bool found = show_recovery(factors, floods.values);
  std::puts(found ? "\nAll four rivers were found." : "\nThe rivers were not all found.");
  return found ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
