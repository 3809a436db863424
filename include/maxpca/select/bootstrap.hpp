#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/detail/random.hpp>
#include <maxpca/fit/detail/monitor.hpp>
#include <maxpca/fit/fit.hpp>
#include <maxpca/select/detail/subsample.hpp>
#include <maxpca/select/intervals.hpp>

namespace maxpca {

/// How bootstrap() resamples the rows and fits each resample.
struct BootstrapOptions {
  Index replicates = 200;  ///< The number of resamples, each of which is fitted.

  /// Rows are drawn in runs of this length, which wrap around at the end. 1 suits independent
  /// events; a daily series needs runs longer than its events.
  Index block_length = 1;

  double confidence = 0.9;  ///< The coverage of the intervals, between 0 and 1.

  /// Each replicate starts from the fit to the data, and by default from 8 random starts. The seed
  /// also fixes the rows that are drawn.
  FitOptions fit;
  EstimateOptions estimate;  ///< They must be those with which the data themselves were fitted.
};

namespace detail {

template <typename Scalar>
void check_same_measure(const Population<Scalar>& population, const FitResult<Scalar>& fitted) {
  const double loss = reconstruction_error(population.whole(), fitted.model);
  require(std::abs(loss - fitted.loss) <= 1e-6 * population.whole().scales().sum(),
          "the bootstrap must have the data and the estimate options of the fit, but they give it "
          "the loss ",
          loss, " and not ", fitted.loss);
}

/// Replicate `index`, or nothing if `progress` stopped it.
template <typename Scalar>
std::optional<Replicate> replicate(const Population<Scalar>& population,
                                   const Model<Scalar>& reference, Index index,
                                   const BootstrapOptions& options, ProgressCallback progress) {
  const Index rows = population.size();
  require(options.block_length >= 1 && options.block_length < rows,
          "the block length must be at least 1 and below the number of rows (", rows, "), got ",
          options.block_length);
  Random random(options.fit.seed, Stream::bootstrap, index);
  std::vector<Index> drawn;
  for (Index i = 0; i < rows; ++i) {
    drawn.push_back(i % options.block_length == 0 ? random.below(rows) : (drawn.back() + 1) % rows);
  }
  const auto measure = population.measure(std::move(drawn), "resample");

  FitOptions search = options.fit;
  if (!is_wide(measure.variables(), reference.rank())) search.starts = search.starts.value_or(8);
  search.codes = reference.codes();
  search.seed = random.bits();
  search.initial = reference.template cast<double>();
  search.progress = std::move(progress);
  const FitResult<Scalar> result = refit<Scalar>(measure, reference, search);
  if (result.status == Status::stopped) return std::nullopt;
  return Replicate{result.loss, result.explained, match_components(reference, result.model)};
}

inline BootstrapResult without_replicates(Index variables, Index rank) {
  const Matrix<double> decoder = Matrix<double>::Constant(variables, rank, NAN);
  const Matrix<double> encoder = decoder.transpose();
  return {0, {NAN, NAN}, {NAN, NAN}, {decoder, decoder}, {encoder, encoder}, encoder};
}

}  // namespace detail

/// One replicate of `bootstrap`, on one thread. It depends on the seed and `index` alone, so
/// replicates can be spread over processes and then passed to summarize_bootstrap.
template <typename Derived>
Replicate bootstrap_replicate(const Eigen::DenseBase<Derived>& data,
                              const FitResult<typename Derived::Scalar>& fitted, Index index,
                              const BootstrapOptions& options = {}) {
  const auto values = detail::view(data);
  EstimateOptions estimate = options.estimate;
  estimate.threads = 1;
  const detail::Population<typename Derived::Scalar> population(values, estimate);
  detail::check_same_measure(population, fitted);
  return *detail::replicate(population, fitted.model, index, options, {});
}

/// Resamples the rows, repeats ranks, threshold and fit on each resample, and matches the
/// components to those of `fitted`, the fit to the data itself. A run that the callback stops uses
/// the finished replicates, and its `replicates` says how many. If there are none, all is NaN.
template <typename Derived>
BootstrapResult bootstrap(const Eigen::DenseBase<Derived>& data,
                          const FitResult<typename Derived::Scalar>& fitted,
                          const BootstrapOptions& options = {}) {
  detail::check_at_least(options.replicates, 1, "the number of replicates");
  detail::check_confidence(options.confidence);
  const auto values = detail::view(data);
  const detail::Population<typename Derived::Scalar> population(
      values, detail::on_threads(options.estimate, options.fit));
  detail::check_same_measure(population, fitted);

  detail::Monitor monitor(options.fit.progress);
  monitor.plan(options.replicates);
  std::vector<std::optional<Replicate>> slots(static_cast<std::size_t>(options.replicates));
  detail::Workers(options.fit.threads).for_each(options.replicates, [&](Index index) {
    if (monitor.stopped()) return;
    detail::at(slots, index) = detail::replicate(
        population, fitted.model, index, options,
        [&](const Progress& now) { return now.fraction >= 1 || monitor.proceed(); });
    monitor.finish_task(HUGE_VAL);
  });

  std::vector<Replicate> finished;
  for (std::optional<Replicate>& slot : slots) {
    if (slot) finished.push_back(std::move(*slot));
  }
  if (finished.empty())
    return detail::without_replicates(fitted.model.variables(), fitted.model.rank());
  return summarize_bootstrap(fitted, finished, options.confidence);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
