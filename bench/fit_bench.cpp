#include <benchmark/benchmark.h>

#include <maxpca/fit/fit.hpp>

#include "support/models.hpp"

namespace {

/// A fit to a noisy planted model. The arguments are the variables, the rank and the threads.
void run_fit(benchmark::State& state, Eigen::Index rows, double level, maxpca::FitOptions options) {
  const Eigen::MatrixXd decoder = support::planted_decoder(state.range(0), state.range(1), 1);
  const auto measure = maxpca::estimate_spectral_measure(
      support::planted_sample(decoder, rows, 0.05, 1), maxpca::Threshold::level(level));
  options.threads = static_cast<int>(state.range(2));
  while (state.KeepRunning())
    state.counters["loss"] = maxpca::fit(measure, state.range(1), options).loss;
}

void small_fit(benchmark::State& state) { run_fit(state, 400, 20, {}); }

void large_fit(benchmark::State& state) { run_fit(state, 3000, 50, {}); }

void single_start(benchmark::State& state) {
  maxpca::FitOptions options;
  options.starts = 1;
  options.hops = 0;
  run_fit(state, 3000, 50, options);
}

BENCHMARK(small_fit)->ArgsProduct({{31}, {6}, {1, 2}})->UseRealTime();
BENCHMARK(large_fit)->ArgsProduct({{1000}, {10}, {1, 2}})->UseRealTime();
BENCHMARK(single_start)->ArgsProduct({{1000}, {10}, {1, 2}})->UseRealTime();

}  // namespace
