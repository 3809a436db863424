#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/message.hpp>

namespace maxpca {

/// What a Note is about, so that a program can act on it without reading its words.
enum class NoteKind {
  // On reading a file.
  reading,           ///< What the reader guessed, skipped or took for a label.
  doubtful_reading,  ///< The file may have been meant otherwise.
  fill_value,        ///< A value such as −999 is read as a number, but may mark a gap.
  repeated_time,     ///< A table has one time twice.
  empty_cells,       ///< Cells of a grid that are always missing are left out.

  // On a dataset.
  returns,       ///< Prices were turned into returns.
  lost_returns,  ///< Returns across gaps are gaps.
  wandering,     ///< Variables wander as prices do.
  trend,         ///< The extremes of variables have a trend or a step.
  volatility,    ///< The volatility of variables comes in spells, and the model does not allow for
                 ///< it.
  zero_tail,     ///< The lower tail of variables is mostly zeros.
  set_aside,     ///< Variables are empty or constant, and are left out.
  dropped_rows,  ///< Rows are left out, as was asked.
  masked_gaps,   ///< Gaps are passed over.
  declustered,   ///< How many events a series gave.
  doubtful_times,  ///< The rows lack the times that declustering needs.
  peak_lists,      ///< The variables list only their peaks, and each keeps its own rate.

  // On a fit.
  clustered,         ///< The extreme rows cluster in time.
  chosen_threshold,  ///< The usual threshold would take most rows, so a higher one was chosen.
  few_exceedances,   ///< Under 30 rows are extreme.
  many_exceedances,  ///< Over three quarters of the rows are extreme.
  short_record,      ///< Variables have too few values ever to pass the threshold.
  tied_tail,         ///< Many of a variable's largest values are equal.
  fallback_tail,     ///< A tail could not be fitted, and a simple one stands in.
  wild_value,        ///< One value lies far beyond all others, as a mistyped one does.
  tail_misfit,       ///< The most extreme values do not fit the tail.
  extended_record,   ///< A short record was adjusted by the long ones that it overlaps.
  known_levels,      ///< A margin follows the user's own levels, or ends at their bound.
  partial_norm,      ///< The norm leaves out rows that tail dependence needs.
  seasons,           ///< Variables have seasons, which the joint law allows for.
  effects,           ///< How a covariate acts on the variables, or how volatile they are now.
  wet_years,         ///< The number of events varies from year to year, which the model allows for.

  // On a risk answer or a backtest.
  no_joint_law,     ///< The model has no joint law, so its figure is the max-stable one.
  low_level,        ///< A max-stable figure is asked for a level below the threshold.
  beyond_tail,      ///< A level lies beyond the end of its fitted tail.
  tied_level,       ///< Tied values leave no level with the chance that was asked for.
  opposite_tail,    ///< A negative weight calls on the side of a variable that has no fitted tail.
  ordinary_level,   ///< Most rows pass a level, as when it is given for the other tail.
  no_mean,          ///< A tail is so heavy that there is no expected shortfall.
  sum_of_maxima,    ///< The terms of a sum are the maxima of an event, which need not coincide.
  numerical_error,  ///< The figure could not be computed to 1%.
  understates,      ///< The check finds more such rows in the record than the law expects.
  overstates,       ///< The check finds fewer such rows than the law expects.
  no_check,         ///< The record has too few rows to check the answer.
  older_law,    ///< The model's law has no drivers of its own, and a new fit would give it some.
  unlinked,     ///< Variables were hardly ever observed together.
  equal_ranks,  ///< Variables have the same ranks, or the reverse ones.
  conditions,   ///< The conditions or the months that a figure is for.
  beyond_conditions,  ///< Those lie far outside what the record had.

  // On new data and new events.
  beyond_record,    ///< New values are larger than any that were fitted.
  event_rate,       ///< How often the simulated events happen.
  common_events,    ///< The simulated events are so many that they are not rare.
  crosses_zero,     ///< Simulated values have a sign that the record never has.
  repeated_shapes,  ///< The events come from the components, and not from the joint law.
  broken_order,     ///< Simulated events often break an order that the record always kept.
  no_seasons,       ///< The record has no dates for a catalogue's to follow.
  no_damage,        ///< Variables have no damage curve, and so no loss.
  other_events,     ///< A design target can also be reached in ways that are not listed.

  // On a report.
  no_position,  ///< Variables are missing from the maps.
  no_held_out,  ///< The data allow no held-out loss.
  no_backtest,  ///< The data allow no backtest.

  // On a grid, and on a table in blocks.
  far_place,    ///< The variable that is nearest to a place may not stand for it.
  gathered,     ///< An option needs the whole table in one process.
  sampled_law,  ///< The joint law of an answer was learned from some of the variables.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(NoteKind kind) {
  constexpr const char* names[] = {"reading",           "doubtful_reading", "fill_value",
                                   "repeated_time",     "empty_cells",      "returns",
                                   "lost_returns",      "wandering",        "trend",
                                   "volatility",        "zero_tail",        "set_aside",
                                   "dropped_rows",      "masked_gaps",      "declustered",
                                   "doubtful_times",    "peak_lists",       "clustered",
                                   "chosen_threshold",  "few_exceedances",  "many_exceedances",
                                   "short_record",      "tied_tail",        "fallback_tail",
                                   "wild_value",        "tail_misfit",      "extended_record",
                                   "known_levels",      "partial_norm",     "seasons",
                                   "effects",           "wet_years",        "no_joint_law",
                                   "low_level",         "beyond_tail",      "tied_level",
                                   "opposite_tail",     "ordinary_level",   "no_mean",
                                   "sum_of_maxima",     "numerical_error",  "understates",
                                   "overstates",        "no_check",         "older_law",
                                   "unlinked",          "equal_ranks",      "conditions",
                                   "beyond_conditions", "beyond_record",    "event_rate",
                                   "common_events",     "crosses_zero",     "repeated_shapes",
                                   "broken_order",      "no_seasons",       "no_damage",
                                   "other_events",      "no_position",      "no_held_out",
                                   "no_backtest",       "far_place",        "gathered",
                                   "sampled_law"};
  return names[static_cast<int>(kind)];
}

/// Something that a user should know about a result. The library prints nothing: it hands these to
/// the front end, which shows the message or words the kind in its own way.
struct Note {
  NoteKind kind;    ///< What it is about, which also decides whether it is a warning.
  Message message;  ///< Its words, with any options still to be spelt.
  std::vector<std::string> variables = {};  ///< Those that it concerns, if it concerns only some.

  /// Whether it casts doubt on the result, rather than explains it.
  bool is_warning() const {
    return kind != NoteKind::reading && kind != NoteKind::empty_cells &&
           kind != NoteKind::returns && kind != NoteKind::dropped_rows &&
           kind != NoteKind::masked_gaps && kind != NoteKind::declustered &&
           kind != NoteKind::chosen_threshold && kind != NoteKind::no_mean &&
           kind != NoteKind::older_law && kind != NoteKind::event_rate &&
           kind != NoteKind::repeated_shapes && kind != NoteKind::extended_record &&
           kind != NoteKind::known_levels && kind != NoteKind::peak_lists &&
           kind != NoteKind::sum_of_maxima && kind != NoteKind::seasons &&
           kind != NoteKind::effects && kind != NoteKind::conditions &&
           kind != NoteKind::wet_years && kind != NoteKind::no_damage &&
           kind != NoteKind::other_events && kind != NoteKind::sampled_law;
  }

  /// The message as a string; see Message::text.
  std::string text(const Spelling& spell = {}) const { return message.text(spell); }
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
