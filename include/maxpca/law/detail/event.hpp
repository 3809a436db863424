#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The rarest level that a law must handle. A standard normal number passes `score_reach` with a
/// chance below 10⁻³⁸, so tables that end there still hold this one with room to spare.
inline constexpr double least_chance = 1e-35;
inline constexpr double score_reach = 13;

/// The most variables of one group whose bounds are integrated in turn.
inline constexpr Index most_bounded = 512;

/// What an event asks of one variable. Each level is written as the chance of passing it.
struct Constraint {
  double passes = 1;              ///< It must pass this level,
  double stays = 0;               ///< and must not pass this one.
  std::optional<double> counted;  ///< To pass this one counts toward the number needed.
  double weight = 1;              ///< By so much.

  bool is_bounded() const { return passes < 1 || stays > 0; }
};

/// Every constraint is met, and enough of the counted levels are passed.
struct Event {
  std::vector<Index> variables;         ///< In increasing order.
  std::vector<Constraint> constraints;  ///< One for each of them.
  Index needed = 0;
  /// If it is above 0, it is their weights that must add up to this, and `needed` is the fewest
  /// that could. No integral takes such an event.
  double needed_weight = 0;

  Index place_of(Index variable) const {
    return std::lower_bound(variables.begin(), variables.end(), variable) - variables.begin();
  }
};

/// A figure, and the standard error of its computation as a share of it.
struct Estimate {
  double value = 0;
  double error = 0;
};

}  // namespace maxpca::detail
