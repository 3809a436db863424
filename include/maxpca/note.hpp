#pragma once

#include <string>

namespace maxpca {

enum class NoteKind {
  no_joint_law,     ///< The model has none, so its figure is the max-stable one.
  low_level,        ///< That figure is asked for a level below the threshold.
  fallback_tail,    ///< A tail could not be fitted, and a simple one stands in.
  beyond_tail,      ///< A level lies beyond the end of its fitted tail.
  tied_level,       ///< Tied values leave no level with the chance that was asked for.
  opposite_tail,    ///< A negative weight calls on the side of a variable that has no fitted tail.
  no_mean,          ///< A tail is so heavy that there is no expected shortfall.
  numerical_error,  ///< The figure could not be computed to 1%.
  understates,      ///< The check finds more such rows in the record than the law expects.
  overstates,       ///< It finds fewer.
  no_check,         ///< The record has too few rows to check the answer.
};

inline const char* name_of(NoteKind kind) {
  constexpr const char* names[] = {"no_joint_law", "low_level",       "fallback_tail",
                                   "beyond_tail",  "tied_level",      "opposite_tail",
                                   "no_mean",      "numerical_error", "understates",
                                   "overstates",   "no_check"};
  return names[static_cast<int>(kind)];
}

/// Something that a user should know about a result.
struct Note {
  NoteKind kind;
  std::string text;  ///< A sentence, without a capital or a full stop.

  /// Whether it casts doubt on the result, rather than explains it.
  bool is_warning() const { return kind != NoteKind::no_mean; }
};

}  // namespace maxpca
