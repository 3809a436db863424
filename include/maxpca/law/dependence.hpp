#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca {

/// How a row's severity acts on the variables of a group. The severity is a hidden random factor
/// that they all share.
enum class Family {
  gaussian,  ///< It does not act. Dependence fades with the level.
  student,   ///< It scales them. Dependence lasts, in both tails.
  logistic,  ///< A rare, severe row lifts them all. Dependence lasts in the upper tail.
  inverted,  ///< A mild row holds them all down. Dependence fades faster than a Gaussian one.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Family family) {
  constexpr const char* names[] = {"gaussian", "student", "logistic", "inverted"};
  return names[static_cast<int>(family)];
}

/// The law of a group of variables. Given a row's severity they have a Gaussian copula, in which
/// two variables have the correlation `pattern · r + common`, for r that of their normal scores.
struct Dependence {
  Family family = Family::gaussian;  ///< How the severity acts on the variables.

  /// Student's degrees of freedom, from 1 to 1000, or the exponent of the logistic law or of the
  /// inverted one, from 0.05 to 0.998. The less it is, the more the severity matters.
  double parameter = 0;

  double pattern = 1;  ///< The weight of the record's own correlations. It is at least 0.
  /// A correlation that all pairs share. It is at least 0, and at most 1 − `pattern`.
  double common = 0;
};

/// A dependence that fitted best in some of the resampled records.
struct Alternative {
  Dependence dependence;  ///< The family and parameters that those records chose.
  Index votes = 1;        ///< The number of those records, which is its weight in an interval.
};

/// Variables that depend on each other, and on no other variable.
struct LawGroup {
  std::vector<Index> variables;  ///< Their columns in the data, counting from 0.
  Dependence dependence;         ///< The best fit to the record itself, from which figures follow.
  std::vector<Alternative> alternatives;  ///< Intervals are made from these.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
