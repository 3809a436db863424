#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/fit/model.hpp>

namespace maxpca {

/// Why the search for the components ended.
enum class Status {
  converged,      ///< The fit is exact, or the last hops found nothing better.
  limit_reached,  ///< The hops ran out before that; more starts may help.
  stopped,        ///< The progress callback ended the search. The result is the best so far.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Status status) {
  if (status == Status::converged) return "converged";
  return status == Status::stopped ? "stopped" : "limit_reached";
}

/// The work that a fit took.
struct Work {
  Index starts = 0;       ///< The random starts that were run.
  Index hops = 0;         ///< The attempts to leave a local minimum.
  Index evaluations = 0;  ///< The evaluations of the loss or its gradient.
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

/// How a fit came by its rank.
enum class RankChoice {
  given,      ///< The caller, the options or the stored model set it.
  suggested,  ///< The losses of the path have an elbow there.
  by_default  ///< They have none, so it is half of the variables and at most 6.
};

/// The components that fit() found, how good they are, and how the search went.
template <typename Scalar>
struct FitResult {
  Model<Scalar> model;  ///< The best encoder and decoder that were found.
  Scalar loss;          ///< The model's reconstruction_error() on the measure.
  Scalar explained;  ///< The share of the error that is removed: 1 − loss / (the loss at rank 0).
  Status status;     ///< Why the search ended.
  Work work;         ///< How much searching it took.
  /// The loss at which each random start ended, before the hops and the final refinement.
  std::vector<double> start_losses;

  /// How firmly each component was found. It is empty if the fit needed no search, or had only one
  /// start.
  std::vector<Firmness> firmness = {};
  RankChoice rank_choice = RankChoice::given;  ///< Only an Analysis chooses a rank itself.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
