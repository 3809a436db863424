#pragma once

#include <algorithm>

#include <maxpca/fit/options.hpp>

// Which sizes of problem each search takes.
namespace maxpca::detail {

/// SLSQP holds about 8.5 n² doubles for n unknowns, and takes O(n³) an iteration.
inline void check_slsqp_size(Index variables, Index rank) {
  constexpr Index most_unknowns = 2000;
  require(2 * variables * rank <= most_unknowns, "the slsqp solver takes at most ", most_unknowns,
          " unknowns (2 x variables x rank), got ", 2 * variables * rank,
          "; the default solver, auto, has no such limit");
}

/// The number of variables by which a sketch estimates the loss.
inline Index sketch_size(Index rank) { return std::max<Index>(128, 16 * rank + 32); }

/// Whether the search runs on a sketch. It then saves enough to pay for lifting the result.
inline bool is_wide(Index variables, Index rank) {
  return variables >= std::max<Index>(512, 3 * sketch_size(rank));
}

inline void check_options(const FitOptions& options, Index variables, Index rank) {
  check_rank(rank, variables);
  check_at_least(options.starts.value_or(1), options.initial ? 0 : 1, "the number of starts");
  check_at_least(options.hops.value_or(0), 0, "the number of hops");
  constexpr Index most_tries = 1'000'000'000;
  require(options.starts.value_or(0) <= most_tries && options.hops.value_or(0) <= most_tries,
          "the numbers of starts and hops must be at most ", most_tries);
  if (options.solver == Solver::slsqp) check_slsqp_size(variables, rank);
  if (!options.initial) return;
  require(options.initial->variables() == variables, "the initial model must have the measure's ",
          variables, " variables, got ", options.initial->variables());
  require(options.initial->rank() <= rank, "the initial model's rank must be at most ", rank,
          ", got ", options.initial->rank());
}

}  // namespace maxpca::detail
