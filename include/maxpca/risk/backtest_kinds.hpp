#pragma once

#include <maxpca/detail/hide_macros.inl>

namespace maxpca {

/// The kinds of event that a backtest forecasts.
enum class EventKind {
  near_sites,  ///< A variable and its closest ones, 2, 3 or 5 in all, pass their levels.
  far_sites,   ///< Two or three loosely related variables do.
  any,         ///< One or more of a neighbourhood of 8, 16 or 40 variables do.
  many         ///< A fifth or a half of such a neighbourhood do.
};

/// `near`, `far`, `any` or `many`, as text that lives as long as the program.
inline const char* name_of(EventKind kind) {
  constexpr const char* names[] = {"near", "far", "any", "many"};
  return names[static_cast<int>(kind)];
}

/// What happens in such an event, in a few words.
inline const char* describe(EventKind kind) {
  constexpr const char* words[] = {"close variables all pass", "distant variables all pass",
                                   "any in an area passes", "many in an area pass"};
  return words[static_cast<int>(kind)];
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
