#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/fit/fit.hpp>
#include <maxpca/select/detail/subsample.hpp>
#include <maxpca/select/match.hpp>

namespace maxpca {

struct BootstrapOptions {
  Index replicates = 200;

  /// Rows are drawn in runs of this length, which wrap around at the end. 1 suits independent
  /// events; a daily series needs runs longer than its events.
  Index block_length = 1;

  double confidence = 0.9;

  /// Each replicate starts from the fit to the data, and by default from 8 random starts. The seed
  /// also fixes the rows that are drawn.
  FitOptions fit;
  EstimateOptions estimate;
};

/// The fit to one resample.
struct Replicate {
  double loss;
  double explained;
  MatchedComponents components;
};

template <typename Value>
struct Interval {
  Value lower;
  Value upper;
};

/// The entries have percentile intervals, with the components in the fit's order. The noise of
/// ranks raises a sample's loss, and a resample's again, so the loss and the share explained have
/// "basic" intervals, which undo that bias.
struct BootstrapResult {
  Index replicates;
  Interval<double> loss;
  Interval<double> explained;
  Interval<Matrix<double>> decoder;
  Interval<Matrix<double>> encoder;
  Matrix<double> leading_share;  ///< p × d: how often each variable leads each component.
};

namespace detail {

inline void check_confidence(double confidence) {
  require(confidence > 0 && confidence < 1, "the confidence must be between 0 and 1, got ",
          confidence);
}

/// The central interval of value(replicate), with quantiles interpolated at (n + 1) · probability.
template <typename Value>
Interval<double> percentile_interval(const std::vector<Replicate>& replicates, double confidence,
                                     Value value) {
  std::vector<double> values;
  for (const Replicate& replicate : replicates) values.push_back(value(replicate));
  std::sort(values.begin(), values.end());
  const auto quantile = [&](double probability) {
    const auto count = static_cast<double>(values.size());
    const double place = std::clamp((count + 1) * probability - 1, 0.0, count - 1);
    const double below = at(values, static_cast<Index>(place));
    const double above = at(values, static_cast<Index>(std::ceil(place)));
    return below + (place - std::floor(place)) * (above - below);
  };
  return {quantile((1 - confidence) / 2), quantile((1 + confidence) / 2)};
}

/// The replicates' percentile interval, mirrored in the estimate and stretched to hold it.
inline Interval<double> basic_interval(const std::vector<Replicate>& replicates, double confidence,
                                       double Replicate::*figure, double estimate, double most) {
  const Interval<double> spread =
      percentile_interval(replicates, confidence, [&](const Replicate& r) { return r.*figure; });
  return {std::clamp(2 * estimate - spread.upper, std::min(0.0, estimate), estimate),
          std::clamp(2 * estimate - spread.lower, estimate, std::max(most, estimate))};
}

inline Interval<Matrix<double>> entry_intervals(const std::vector<Replicate>& replicates,
                                                double confidence,
                                                Matrix<double> MatchedComponents::*matrix) {
  const Matrix<double>& shape = replicates.front().components.*matrix;
  Interval<Matrix<double>> result{shape, shape};
  for (Index cell = 0; cell < shape.size(); ++cell) {
    const Interval<double> interval = percentile_interval(
        replicates, confidence, [&](const Replicate& r) { return (r.components.*matrix)(cell); });
    result.lower(cell) = interval.lower;
    result.upper(cell) = interval.upper;
  }
  return result;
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
  Matrix<Scalar> sample = population.rows(std::move(drawn));
  mask_constant_columns(sample);
  const auto measure = measure_of<Scalar>(RankedData(View<Scalar>(sample), 1), rows, sample.cols(),
                                          population.options());

  FitOptions search = options.fit;
  search.starts = search.starts.value_or(8);
  search.seed = random.bits();
  search.threads = 1;
  search.initial = reference.template cast<double>();
  search.progress = std::move(progress);
  const FitResult<Scalar> result = fit(measure, reference.rank(), search);
  if (result.status == Status::stopped) return std::nullopt;
  return Replicate{result.loss, result.explained, match_components(reference, result.model)};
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
  return *detail::replicate(population, fitted.model, index, options, {});
}

template <typename Scalar>
BootstrapResult summarize_bootstrap(const FitResult<Scalar>& fitted,
                                    const std::vector<Replicate>& replicates,
                                    double confidence = 0.9) {
  using namespace detail;
  check_confidence(confidence);
  check_at_least(size_of(replicates), 1, "the number of finished replicates");
  const Index rank = fitted.model.rank();
  const Index variables = fitted.model.variables();
  Matrix<double> leading = Matrix<double>::Zero(rank, variables);
  for (const Replicate& replicate : replicates) {
    const MatchedComponents& found = replicate.components;
    require(found.encoder.rows() == rank && found.encoder.cols() == variables &&
                found.decoder.rows() == variables && found.decoder.cols() == rank &&
                size_of(found.leading_variables) == rank,
            "all replicates must have the fit's shape");
    for (Index l = 0; l < rank; ++l) {
      check_variable(at(found.leading_variables, l), variables);
      leading(l, at(found.leading_variables, l)) += 1;
    }
  }
  return {size_of(replicates),
          basic_interval(replicates, confidence, &Replicate::loss, fitted.loss, HUGE_VAL),
          basic_interval(replicates, confidence, &Replicate::explained, fitted.explained, 1),
          entry_intervals(replicates, confidence, &MatchedComponents::decoder),
          entry_intervals(replicates, confidence, &MatchedComponents::encoder),
          leading / static_cast<double>(replicates.size())};
}

/// Resamples the rows, repeats ranks, threshold and fit on each resample, and matches the
/// components to those of `fitted`, the fit to the data itself. A stopped run uses the finished
/// replicates.
template <typename Derived>
BootstrapResult bootstrap(const Eigen::DenseBase<Derived>& data,
                          const FitResult<typename Derived::Scalar>& fitted,
                          const BootstrapOptions& options = {}) {
  detail::check_at_least(options.replicates, 1, "the number of replicates");
  detail::check_confidence(options.confidence);
  const auto values = detail::view(data);
  const detail::Population<typename Derived::Scalar> population(
      values, detail::on_threads(options.estimate, options.fit));

  detail::Monitor monitor(options.fit.progress);
  monitor.plan(options.replicates);
  std::vector<std::optional<Replicate>> slots(static_cast<std::size_t>(options.replicates));
  detail::Workers(options.fit.threads).for_each(options.replicates, [&](Index index) {
    if (monitor.stopped()) return;
    detail::at(slots, index) =
        detail::replicate(population, fitted.model, index, options,
                          [&](const Progress&) { return monitor.proceed(); });
    monitor.finish_task(HUGE_VAL);
  });

  std::vector<Replicate> finished;
  for (std::optional<Replicate>& slot : slots) {
    if (slot) finished.push_back(std::move(*slot));
  }
  return summarize_bootstrap(fitted, finished, options.confidence);
}

}  // namespace maxpca
