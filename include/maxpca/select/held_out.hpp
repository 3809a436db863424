#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/fit/fit.hpp>
#include <maxpca/select/detail/subsample.hpp>

namespace maxpca {

/// How held_out_loss() divides the rows and fits the rest.
struct HeldOutOptions {
  Index folds = 5;  ///< Blocks of consecutive rows, so that neighbours in time stay together.
  FitOptions fit;   ///< They steer the search in each fold.
  EstimateOptions estimate;  ///< They choose the extreme rows of each fold's training set.
};

/// The loss of one rank on rows that its fit did not see, pooled over the folds.
struct HeldOutLoss {
  Index rank;        ///< The number of components.
  double loss;       ///< The folds' reconstruction errors, weighted by their shares of the rows.
  double explained;  ///< 1 − loss / (the held-out loss with no component).
};

namespace detail {

/// New rows on the Pareto scale of the training rows alone: each value is ranked as if it were the
/// only addition to them. A gap, and a variable that does not vary in them, give 0.
template <typename Scalar>
Matrix<double> pareto_among(const Matrix<Scalar>& training, const Matrix<Scalar>& rows,
                            int threads) {
  Matrix<double> pareto = Matrix<double>::Zero(rows.rows(), rows.cols());
  Workers(threads).for_each(rows.cols(), [&](Index k) {
    std::vector<double> record;
    for (const Scalar value : entries(training.col(k))) {
      if (!std::isnan(value)) record.push_back(value);
    }
    std::sort(record.begin(), record.end());
    if (record.empty() || record.front() == record.back()) return;
    for (Index i = 0; i < rows.rows(); ++i) {
      if (std::isnan(rows(i, k))) continue;
      const auto larger = record.end() - std::upper_bound(record.begin(), record.end(), rows(i, k));
      pareto(i, k) = standard_value(static_cast<double>(larger + 1),
                                    static_cast<double>(record.size() + 1), Scale::pareto);
    }
  });
  return pareto;
}

}  // namespace detail

/// The cross-validated loss of each rank. Neither the fit nor the margins see a fold's own rows.
///
/// This curve shows how much of a fit is overfit, but its minimum chooses no rank: it keeps
/// falling, as a further component can always copy one more variable. A stopped run returns
/// nothing.
template <typename Derived>
std::vector<HeldOutLoss> held_out_loss(const Eigen::DenseBase<Derived>& data, Index first_rank,
                                       Index last_rank, const HeldOutOptions& options = {}) {
  using Scalar = typename Derived::Scalar;
  using namespace detail;
  check_ranks(first_rank, last_rank, data.cols());
  const auto values = view(data);
  const Population<Scalar> population(values, on_threads(options.estimate, options.fit));
  const Index rows = population.size();
  require(options.folds >= 2 && options.folds <= rows,
          "the number of folds must be between 2 and the number of rows (", rows, "), got ",
          options.folds);

  std::vector<HeldOutLoss> curve;
  for (Index rank = first_rank; rank <= last_rank; ++rank) curve.push_back({rank, 0, 0});
  double total = 0;
  for (Index fold = 0; fold < options.folds; ++fold) {
    std::vector<Index> kept = all_indices(rows);
    const auto begin = kept.begin() + fold * rows / options.folds;
    const auto end = kept.begin() + (fold + 1) * rows / options.folds;
    const Matrix<Scalar> held = population.rows({begin, end});
    kept.erase(begin, end);
    const auto measure = population.measure(kept, "fold's training set");

    const Matrix<double> pareto = pareto_among(population.rows(kept), held, options.fit.threads);
    const Vector<double> norms = row_norms(pareto, measure.norm);
    if (norms.maxCoeff() <= measure.level) continue;
    const auto unseen =
        measure_above<Scalar>(pareto, pareto.cols(), norms, measure.norm, measure.level);

    FitOptions search = options.fit;
    const auto folds = static_cast<double>(options.folds);
    search.progress = part_of(options.fit.progress, static_cast<double>(fold) / folds,
                              static_cast<double>(fold + 1) / folds);
    const auto path = fit_path(measure, first_rank, last_rank, search);
    if (path.back().status == Status::stopped) return {};

    const double share = static_cast<double>(held.rows()) / static_cast<double>(rows);
    total += share * static_cast<double>(unseen.scales().sum());
    for (std::size_t j = 0; j < curve.size(); ++j) {
      curve[j].loss += share * static_cast<double>(reconstruction_error(unseen, path[j].model));
    }
  }
  require(total > 0, "the threshold must leave at least one held-out row; lower it");
  for (HeldOutLoss& point : curve) point.explained = 1 - point.loss / total;
  return curve;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
