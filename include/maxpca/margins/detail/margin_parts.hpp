#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/margins/detail/known_curve.hpp>
#include <maxpca/margins/detail/rank_shift.hpp>

namespace maxpca::detail {

/// The standard errors of a pooled tail.
struct TailErrors {
  /// The excess at this hazard is estimated about independently of the shape.
  static constexpr double pivot = 2;

  double share = 1;  ///< As a multiple of that of a share of independent rows.
  double shape = 0;
  double size = 0;   ///< Of the log of the excess at the pivot.
  double alike = 0;  ///< The part of the shape's variance that similar variables have in common.
};

/// The most extreme values of a record lie far beyond the tail of the others.
struct TailMisfit {
  Index values = 1;
  std::string place;  ///< Where the most extreme one is, as in "row 12".
};

/// A tail, and what is known of how good it is.
struct FittedTail {
  double threshold = 0;
  ParetoTail law;
  std::optional<TailErrors> errors = {};  ///< A tail that was fitted alone has none.
  std::optional<TailMisfit> misfit = {};
};

/// The standard error with which conditions have shifted a margin, or scaled it about a centre.
struct EffectError {
  double shift = 0;
  double log_factor = 0;
  double centre = 0;
  double alike = 0;  ///< The part of its variance that all variables have in common.

  /// Where a level lies if the effect errs by so many standard errors.
  double moved(double level, double errors) const {
    return level + errors * shift + std::expm1(errors * log_factor) * (level - centre);
  }
};

/// All that describes a margin beside its record. All but the last is stored as it stands here.
struct MarginParts {
  FittedTail tail;
  std::optional<FittedTail> opposite = {};  ///< The tail of the negated variable.
  RankShift shift = {};
  std::vector<CurvePoint> known = {};      ///< The user's own levels, the commonest first.
  double bound = HUGE_VAL;                 ///< The user's own limit.
  std::optional<EffectError> effect = {};  ///< Only a margin under some conditions has one.
};

}  // namespace maxpca::detail
