#pragma once

#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/detail/notes.hpp>
#include <maxpca/report/detail/risk_figures.hpp>
#include <maxpca/risk/conditions/setting.hpp>

namespace maxpca::detail::report {

/// All that a report shows.
struct Findings {
  const Analysis& analysis;
  const ReportOptions& options;
  RankPath path;
  Setting setting;  ///< The latest conditions.
  RiskFigures risk;
  std::vector<HeldOutLoss> held_out;  ///< Empty if the data do not allow it.
  std::vector<Note> notes;            ///< The report's own, beside the analysis's.

  const Dataset& data() const { return analysis.data(); }
  const DataModel& fitted() const { return setting.model(); }
  const Model<double>& model() const { return analysis.model(); }
};

inline void note_unplaced(const Dataset& data, std::vector<Note>& notes) {
  if (data.stations.empty()) return;
  std::set<std::string> placed;
  for (const Station& station : data.stations) placed.insert(station.name);
  std::vector<std::string> lost;
  for (const std::string& name : data.names) {
    if (placed.count(name) == 0) lost.push_back(name);
  }
  note_variables(notes, NoteKind::no_position, "not on the maps, for want of a position: ", lost);
}

/// Of the losses' notes, the page lacks only those on the curves and on the draws.
inline Losses losses_for(const Analysis& analysis, const std::vector<DamagePoint>& damage,
                         std::vector<Note>& notes) {
  LossOptions options;
  options.years = 50'000;
  options.confidence = confidence;
  options.seed = analysis.options().seed;
  Losses losses = analysis.losses(damage, options);
  for (const Note& note : losses.notes) {
    for (const NoteKind kind :
         {NoteKind::no_damage, NoteKind::ordinary_level, NoteKind::beyond_tail,
          NoteKind::common_events, NoteKind::numerical_error}) {
      if (note.kind == kind) notes.push_back(note);
    }
  }
  return losses;
}

inline Findings find(const Analysis& analysis, const ReportOptions& options) {
  check_at_least(options.folds, 2, "the number of folds");
  RankPath path = analysis.path(true);
  std::vector<Note> notes = norm_notes(analysis.measure().norm);
  note_unplaced(analysis.data(), notes);
  Setting setting(analysis.data_model(), {}, {}, analysis.options().threads);
  setting.introduce(notes);
  RiskFigures risk = risk_figures(analysis, setting.model(), options.questions, notes);
  if (!options.damage.empty()) risk.losses = losses_for(analysis, options.damage, notes);
  // The held-out curve only illustrates, so it gets a shorter search, and the page can do without
  // it.
  std::vector<HeldOutLoss> held_out;
  try {
    held_out = analysis.held_out_loss(options.folds, {}, true);
  } catch (const std::invalid_argument& error) {
    notes.push_back({NoteKind::no_held_out, "there is no held-out curve: " + message_of(error)});
  }
  return {analysis,           options,         std::move(path),
          std::move(setting), std::move(risk), std::move(held_out),
          std::move(notes)};
}

}  // namespace maxpca::detail::report
