#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/note.hpp>

#include "support/catch.hpp"

namespace support {

inline bool has_note(const std::vector<maxpca::Note>& notes, maxpca::NoteKind kind) {
  return std::any_of(notes.begin(), notes.end(),
                     [&](const auto& note) { return note.kind == kind; });
}

/// The first note of a kind, which must be there.
inline maxpca::Note note_of(const std::vector<maxpca::Note>& notes, maxpca::NoteKind kind) {
  INFO(name_of(kind));
  REQUIRE(has_note(notes, kind));
  return *std::find_if(notes.begin(), notes.end(),
                       [&](const auto& note) { return note.kind == kind; });
}

}  // namespace support
