#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/ask.hpp>

namespace maxpca {

/// The levels that one variable passes once in given periods, and its record to set beside them.
struct ReturnLevels {
  /// Whether the periods count years. If the rows in a year are not known, they count rows.
  bool in_years = true;

  std::vector<double> periods;  ///< The return period of each of `levels`, in years or rows.

  /// The level for each period, in data units. The intervals are NaN for a model without a joint
  /// law.
  std::vector<Figure> levels;

  /// The more extreme half of the record, the extreme first, as it would be under the conditions.
  /// It is empty if only some months are asked for.
  std::vector<double> record;
  /// The empirical period of each value of `record`, in the unit of `periods`. The i-th of n values
  /// is passed once in (n + 1) / i rows, unless long records show that its years were unusual.
  std::vector<double> record_periods;

  /// They warn of a tail that could not be fitted or fits badly, and of clustered rows.
  std::vector<Note> notes;
};

namespace detail {

struct JointModel;

MAXPCA_INLINE ReturnLevels return_levels_of(const JointModel& fitted, const std::string& variable,
                                            const std::vector<double>& years, RiskOptions options);

}  // namespace detail

/// The levels that a variable passes once in each of some numbers of years.
///
///     maxpca::return_levels(fitted, "Passau", {10, 100}).levels.back().value;
///
/// Without `years` it gives a curve to draw, from two rows to ten times the record's length.
MAXPCA_INLINE ReturnLevels return_levels(const DataModel& fitted, const std::string& variable,
                                         const std::vector<double>& years = {},
                                         RiskOptions options = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/return_levels.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
