#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <vector>

#include <maxpca/note.hpp>
#include <maxpca/risk/answer.hpp>

namespace maxpca {

/// Which figures of an answer a user is shown.
enum class ShownFigures {
  headline,  ///< Those of the joint law or, for a model without one, the max-stable ones.
  all        ///< The max-stable figures too, where they only serve for comparison.
};

/// Takes out of one model's answers the notes that concern its max-stable figures, whatever the
/// question. Returns those that the user should be told: each once, and none if no such figure is
/// shown.
inline std::vector<Note> take_shared_notes(std::vector<Answer>& answers, ShownFigures shown) {
  const auto is_own = [](const Note& note) { return note.kind != NoteKind::partial_norm; };
  std::vector<Note> shared;
  for (Answer& answer : answers) {
    std::vector<Note>& notes = answer.notes;
    const auto others = std::stable_partition(notes.begin(), notes.end(), is_own);
    const bool is_by_law = answer.check.has_value();
    if (shared.empty() && (shown == ShownFigures::all || !is_by_law)) {
      shared.assign(others, notes.end());
    }
    notes.erase(others, notes.end());
  }
  return shared;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
