#pragma once

#include <vector>

#include <maxpca/fit/detail/search.hpp>
#include <maxpca/fit/fit.hpp>

namespace maxpca {

template <typename Scalar>
FitResult<Scalar> fit(const SpectralMeasure<Scalar>& measure, Index rank,
                      const FitOptions& options) {
  detail::check_options(options, measure.variables(), rank);
  detail::Problem<Scalar> problem(measure, options.threads);
  return detail::Search<Scalar>(problem, rank, options).run();
}

template <typename Scalar>
std::vector<FitResult<Scalar>> fit_path(const SpectralMeasure<Scalar>& measure, Index first_rank,
                                        Index last_rank, const FitOptions& options) {
  detail::check_ranks(first_rank, last_rank, measure.variables());
  detail::check_options(options, measure.variables(), first_rank);
  detail::check_options(options, measure.variables(), last_rank);
  const auto share_below = [&](Index rank) {  // The work of a fit grows with its rank.
    const auto work = [&](Index p) { return static_cast<double>(p * p - first_rank * first_rank); };
    return work(rank) / work(last_rank + 1);
  };
  detail::Problem<Scalar> problem(measure, options.threads);
  FitOptions step = options;
  std::vector<FitResult<Scalar>> fits;
  for (Index rank = first_rank; rank <= last_rank; ++rank) {
    step.progress = detail::part_of(options.progress, share_below(rank), share_below(rank + 1));
    fits.push_back(detail::Search<Scalar>(problem, rank, step).run());
    if (fits.back().status == Status::stopped) break;
    step.initial = fits.back().model.template cast<double>();
  }
  return fits;
}

namespace detail {

template <typename Scalar>
FitResult<Scalar> refit(const SpectralMeasure<Scalar>& measure, const Model<Scalar>& reference,
                        const FitOptions& options) {
  check_options(options, measure.variables(), reference.rank());
  Problem<Scalar> problem(measure, 1);
  if (is_wide(measure.variables(), reference.rank())) problem.bound_by_leaders_of(reference);
  return Search<Scalar>(problem, reference.rank(), options).run();
}

}  // namespace detail

}  // namespace maxpca
