#pragma once

#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include <maxpca/analysis/analysis.hpp>

namespace maxpca::detail::report {

/// All that a report shows.
struct Findings {
  const Analysis& analysis;
  Spelling spell;
  RankPath path;
  std::vector<HeldOutLoss> held_out = {};  ///< Empty if the data do not allow it.
  std::vector<Note> notes = {};            ///< The report's own, beside the analysis's.

  const Dataset& data() const { return analysis.data(); }
  const Model<double>& model() const { return analysis.model(); }
};

inline void note_unplaced(Findings& findings) {
  if (findings.data().stations.empty()) return;
  std::set<std::string> placed;
  for (const Station& station : findings.data().stations) placed.insert(station.name);
  std::vector<std::string> lost;
  for (const std::string& name : findings.data().names) {
    if (placed.count(name) == 0) lost.push_back(name);
  }
  note_variables(findings.notes, NoteKind::no_position,
                 "not on the maps, for want of a position: ", lost);
}

inline Findings find(const Analysis& analysis, Index folds, const Spelling& spell) {
  check_at_least(folds, 2, "the number of folds");
  Findings findings{analysis, spell, analysis.path()};
  note_unplaced(findings);
  for (Note& note : norm_notes(analysis.options().norm)) findings.notes.push_back(std::move(note));
  // The held-out curve only illustrates, so it gets a shorter search, and the page can do without
  // it.
  try {
    findings.held_out = analysis.held_out_loss(folds, analysis.options().starts.value_or(8));
  } catch (const std::invalid_argument& error) {
    findings.notes.push_back(
        {NoteKind::no_held_out, "there is no held-out curve: " + message_of(error)});
  }
  return findings;
}

}  // namespace maxpca::detail::report
