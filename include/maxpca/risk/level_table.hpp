#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca {

/// The levels that each variable passes once in some numbers of years, with their intervals.
struct LevelTable {
  std::vector<std::string> variables;  ///< The names of the columns of the three matrices.
  std::vector<double> periods;         ///< The return period of each of their rows, in years.

  Matrix<double> levels;  ///< In data units. For a variable on its lower side they are low values.
  /// The lesser end of each level's interval. It is NaN for a model of version 0.1.
  Matrix<double> low;
  Matrix<double> high;  ///< The greater end.

  std::vector<Note> notes;  ///< What qualifies the levels. Show at least the warnings.
};

namespace detail {

struct JointModel;

MAXPCA_INLINE LevelTable level_table_of(const JointModel& fitted, std::vector<double> years,
                                        RiskOptions options);

}  // namespace detail

/// The return levels of all variables, which are those that return_levels() gives for each.
///
///     maxpca::level_table(fitted, {10, 100}).levels(1, 0);
///
/// Without `years` they are those of 2, 5, 10, 20, 50 and 100 years that are longer than a row.
MAXPCA_INLINE LevelTable level_table(const DataModel& fitted, const std::vector<double>& years = {},
                                     const RiskOptions& options = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/level_table.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
