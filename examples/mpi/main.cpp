// Spreads a fit's starts and a bootstrap's replicates over MPI processes. Each task depends on its
// index alone, so any number of like processes gives the same bits.
// Usage: mpirun -n 3 maxpca-mpi DATA.csv RANK [STARTS [REPLICATES]]

#include <algorithm>
#include <cstdint>
#include <exception>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#include <maxpca/io/tables/table.hpp>
#include <maxpca/maxpca.hpp>

#include "spread.hpp"

namespace {

using namespace cluster;

/// Each start is a short search of its own, with its own seed.
maxpca::FitResult<double> best_fit(const World& world,
                                   const maxpca::SpectralMeasure<double>& measure, Packing form,
                                   Index starts) {
  const MatrixXd fits = world.spread(starts, form.length(), [&](Index start) {
    maxpca::FitOptions options;
    options.starts = 1;
    options.seed = static_cast<std::uint64_t>(start);
    options.threads = 1;
    const auto result = maxpca::fit(measure, form.rank, options);
    return form.pack(result.loss, result.explained, result.model.decoder(), result.model.encoder());
  });
  Index best = 0;
  fits.row(0).minCoeff(&best);
  maxpca::FitOptions finish;  // Every process makes the same result of the best start.
  finish.starts = 0;
  finish.threads = 1;
  finish.initial = form.model(fits.col(best));
  return maxpca::fit(measure, form.rank, finish);
}

maxpca::BootstrapResult resample(const World& world, const MatrixXd& data, Packing form,
                                 const maxpca::FitResult<double>& reference,
                                 const maxpca::BootstrapOptions& options) {
  const MatrixXd fits = world.spread(options.replicates, form.length(), [&](Index index) {
    const maxpca::Replicate found = maxpca::bootstrap_replicate(data, reference, index, options);
    return form.pack(found.loss, found.explained, found.components.decoder,
                     found.components.encoder);
  });
  std::vector<maxpca::Replicate> replicates;
  for (const auto& message : fits.colwise()) {
    replicates.push_back(
        {message(0), message(1), match_components(reference.model, form.model(message))});
  }
  return maxpca::summarize_bootstrap(reference, replicates, options.confidence);
}

void warn_of_unlike_processes(const World& world) {
  const std::vector<std::string> kinds = world.gather(maxpca::arithmetic());
  const auto other = std::find_if(kinds.begin(), kinds.end(),
                                  [&](const std::string& kind) { return kind != kinds[0]; });
  if (world.process != 0 || other == kinds.end()) return;
  std::cerr
      << "maxpca-mpi: warning: the processes round differently, so the result depends on which "
         "of them gets which task. Process 0 has "
      << kinds[0] << ", and process " << other - kinds.begin() << " has " << *other << ".\n";
}

void run(const World& world, const std::vector<std::string>& arguments) {
  if (arguments.size() < 2 || arguments.size() > 4) {
    throw std::invalid_argument("usage: maxpca-mpi DATA.csv RANK [STARTS [REPLICATES]]");
  }
  const auto count = [&](std::size_t place, Index usual) {
    const Index value = place < arguments.size() ? std::stol(arguments[place]) : usual;
    if (value < 1)
      throw std::invalid_argument("a count must be at least 1, got " + arguments[place]);
    return value;
  };
  warn_of_unlike_processes(world);
  const maxpca::io::Table table = maxpca::io::read_table(arguments[0]);
  const Packing form{table.values.cols(), count(1, 0)};
  maxpca::BootstrapOptions options;
  options.replicates = count(3, 200);
  options.estimate.missing = maxpca::Missing::mask;
  options.estimate.threads = 1;

  const auto measure = maxpca::estimate_spectral_measure(table.values, options.estimate);
  const auto best = best_fit(world, measure, form, count(2, 64));
  const maxpca::BootstrapResult intervals = resample(world, table.values, form, best, options);
  if (world.process != 0) return;
  std::cout.precision(17);
  std::cout << "loss " << best.loss << ", 90% interval " << intervals.loss.lower << " to "
            << intervals.loss.upper << "\ndecoder\n"
            << best.model.decoder() << "\nlower bounds\n"
            << intervals.decoder.lower << "\nupper bounds\n"
            << intervals.decoder.upper << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  World world;
  MPI_Comm_rank(MPI_COMM_WORLD, &world.process);
  MPI_Comm_size(MPI_COMM_WORLD, &world.size);
  try {
    run(world, {argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "maxpca-mpi: " << error.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, 1);  // The other processes would wait for this one for ever.
  }
  MPI_Finalize();
}
