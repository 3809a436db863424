#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/fit/detail/sizes.hpp>
#include <maxpca/fit/options.hpp>
#include <maxpca/fit/result.hpp>
#include <maxpca/fit/upper_bound.hpp>
#include <maxpca/spectral/estimate.hpp>

namespace maxpca {
namespace detail {

/// A callback that shows a part of the work, from `begin` to `end`, as that share of the whole.
inline ProgressCallback part_of(const ProgressCallback& whole, double begin, double end) {
  if (!whole) return {};
  return [&whole, begin, end](const Progress& part) {
    return whole({begin + part.fraction * (end - begin), part.best_loss});
  };
}

inline void check_ranks(Index first_rank, Index last_rank, Index variables) {
  check_rank(first_rank, variables);
  check_rank(last_rank, variables);
  require(first_rank <= last_rank, "the first rank must not be above the last, got ", first_rank,
          " and ", last_rank);
}

/// The estimator's options in a call that also fits: it keeps to the fit's threads.
inline EstimateOptions on_threads(EstimateOptions estimate, const FitOptions& options) {
  if (estimate.threads == 0) estimate.threads = options.threads;
  return estimate;
}

/// The fit of a measure that is near the one which gave `reference`. For many variables, the bound
/// rests on the reference's leading variables, and is not searched for again.
template <typename Scalar>
FitResult<Scalar> refit(const SpectralMeasure<Scalar>& measure, const Model<Scalar>& reference,
                        const FitOptions& options);

}  // namespace detail

/// The max-stable PCA of a measure: the decoder B and encoder W of the given rank with the least
/// reconstruction error that the search finds. The problem is not convex, so that may be a local
/// minimum.
template <typename Scalar>
FitResult<Scalar> fit(const SpectralMeasure<Scalar>& measure, Index rank,
                      const FitOptions& options = {});

/// Estimates the measure of raw data, a row an observation, and fits it.
template <typename Derived>
FitResult<typename Derived::Scalar> fit(const Eigen::DenseBase<Derived>& data, Index rank,
                                        const FitOptions& options = {},
                                        const EstimateOptions& estimate = {}) {
  detail::check_options(options, data.cols(), rank);
  return fit(estimate_spectral_measure(data, detail::on_threads(estimate, options)), rank, options);
}

/// A fit for each rank from `first_rank` to `last_rank`. Each also starts from the one before, so
/// the loss never rises. A path that the callback stops ends with the fit that was under way.
template <typename Scalar>
std::vector<FitResult<Scalar>> fit_path(const SpectralMeasure<Scalar>& measure, Index first_rank,
                                        Index last_rank, const FitOptions& options = {});

/// Estimates the measure of raw data, a row an observation, and fits it at each rank from
/// `first_rank` to `last_rank`.
template <typename Derived>
std::vector<FitResult<typename Derived::Scalar>> fit_path(const Eigen::DenseBase<Derived>& data,
                                                          Index first_rank, Index last_rank,
                                                          const FitOptions& options = {},
                                                          const EstimateOptions& estimate = {}) {
  detail::check_ranks(first_rank, last_rank, data.cols());
  return fit_path(estimate_spectral_measure(data, detail::on_threads(estimate, options)),
                  first_rank, last_rank, options);
}

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/fit/fit.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
