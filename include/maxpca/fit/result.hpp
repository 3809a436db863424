#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/fit/model.hpp>

namespace maxpca {

enum class Status {
  converged,      ///< The fit is exact, or the last hops found nothing better.
  limit_reached,  ///< The hops ran out before that; more starts may help.
  stopped,        ///< The progress callback ended the search. The result is the best so far.
};

inline const char* name_of(Status status) {
  if (status == Status::converged) return "converged";
  return status == Status::stopped ? "stopped" : "limit_reached";
}

/// The work that a fit took.
struct Work {
  Index starts = 0;
  Index hops = 0;
  Index evaluations = 0;  ///< Of the loss or its gradient.
};

/// How firmly the search settled on a component. For the doubt that a limited record adds, see the
/// bootstrap.
struct Firmness {
  /// The mean similarity, Σ min / Σ max, of the larger entries in its column of B to the nearest
  /// column in the best quarter of the random starts. Near 1, they all found it.
  double recurrence = 0;

  /// Other variables that lead it in fits whose loss is within 0.5% of the best.
  std::vector<Index> other_leaders;
};

template <typename Scalar>
struct FitResult {
  Model<Scalar> model;
  Scalar loss;       ///< reconstruction_error(measure, model).
  Scalar explained;  ///< 1 − loss / Σσ, where Σσ is the loss at rank 0.
  Status status;
  Work work;
  std::vector<double> start_losses;  ///< Where each random start ended, before hops and finish.

  /// For each component. It is empty if the fit needed no search, or had only one start.
  std::vector<Firmness> firmness = {};
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
