#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <vector>

#include <maxpca/risk/damage.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca {

/// What a design event must reach: some levels, a sum or a loss. A sum or a loss also needs one of
/// `return_period`, `quantile` and `above`.
///
///     maxpca::DesignTarget target;
///     target.damage = maxpca::io::read_damage("damage.csv");
///     target.return_period = 200;
struct DesignTarget {
  std::vector<NamedLevel> levels = {};       ///< All of these are reached.
  std::vector<NamedWeight> sum = {};         ///< The terms of a sum in data units.
  std::vector<DamagePoint> damage = {};      ///< The curves whose losses are added up.
  std::optional<double> return_period = {};  ///< Rows pass the target once in so many years.
  std::optional<double> quantile = {};       ///< Or all but this share of the rows do not.
  std::optional<double> above = {};          ///< Or it is this sum or loss.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
