#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/fit/fit.hpp>
#include <maxpca/select/match.hpp>

namespace maxpca {

/// The fit at one threshold.
struct ThresholdFit {
  double level;                  ///< The threshold, as a norm on the Pareto scale.
  Index exceedances;             ///< The number of rows above it.
  double loss;                   ///< The reconstruction error on the measure of those rows.
  double explained;              ///< The share of the error that the components remove.
  MatchedComponents components;  ///< They are in the order of the reference's.
};

/// Fits the reference's rank anew at each threshold, and matches the components to the reference's.
/// Where `explained` and the similarities hold steady, the choice of threshold does not matter.
/// `estimate.threshold` is not used. A stopped run returns the thresholds that it finished.
template <typename Derived>
std::vector<ThresholdFit> threshold_stability(const Eigen::DenseBase<Derived>& data,
                                              const Model<typename Derived::Scalar>& reference,
                                              const std::vector<Threshold>& thresholds,
                                              const FitOptions& options = {},
                                              const EstimateOptions& estimate = {}) {
  const auto values = detail::view(data);
  const auto count = static_cast<double>(thresholds.size());
  EstimateOptions at_threshold = detail::on_threads(estimate, options);
  FitOptions search = options;
  search.codes = reference.codes();
  search.initial = reference.template cast<double>();
  std::vector<ThresholdFit> fits;
  for (const Threshold& threshold : thresholds) {
    const auto done = static_cast<double>(fits.size());
    at_threshold.threshold = threshold;
    search.progress = detail::part_of(options.progress, done / count, (done + 1) / count);
    const auto measure = estimate_spectral_measure(values, at_threshold);
    const auto result = fit(measure, reference.rank(), search);
    if (result.status == Status::stopped) break;
    fits.push_back({measure.level, measure.size(), result.loss, result.explained,
                    match_components(reference, result.model)});
  }
  return fits;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
