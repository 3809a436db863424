#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/checks/record_check.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/query/query.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// The chance that a Poisson count reaches `observed`, roughly.
inline double chance_of_count(double observed, double expected) {
  return normal_tail(surprise(observed - 0.5, expected));
}

/// Writes what a user should know about some margins.
class MarginNotes {
 public:
  explicit MarginNotes(const JointModel& fitted) : fitted_(fitted) {}

  /// For a fit, or for events of all variables. Of the opposite tails it names only wild values.
  std::vector<Note> on_all() { return on(all_indices(size_of(fitted_.variables))); }

  /// For figures that use the tails of some variables.
  std::vector<Note> on(const std::vector<Index>& variables) {
    on_tails(variables);
    for (const Index k : variables) {
      const auto& opposite = margin(k).parts().opposite;
      if (opposite && opposite->misfit && opposite->misfit->values == 1)
        on_misfit(k, *opposite->misfit, true);
    }
    return done();
  }

  std::vector<Note> on_query(const Query& query) {
    on_tails(query.variables());
    std::vector<Index> reversed;
    for (const Term& term : query.terms) {
      if (term.weight < 0) reversed.push_back(term.variable);
    }
    for (const Limit& limit : query.limits) {
      const auto& lower = margin(limit.variable).lower();
      if (lower && 1 - limit.chance < lower->share) reversed.push_back(limit.variable);
      if (limit.in_data_units) on_passes(limit, size_of(query.limits));
    }
    for (const Index k : reversed) {
      const auto& opposite = margin(k).parts().opposite;
      if (opposite && opposite->misfit) on_misfit(k, *opposite->misfit, true);
    }
    return done();
  }

 private:
  /// Beyond so many, the variables that misfit share one note.
  static constexpr Index most_told = 8;

  const Margin& margin(Index k) const { return fitted_.margins[k]; }
  const std::string& name(Index k) const { return at(fitted_.variables, k); }

  /// A value of a margin in data units.
  std::string shown(Index k, double value) const {
    return text::significant(fitted_.margins.sign(k) * value, 10);
  }

  std::vector<Note> done() {
    if (!untold_.empty()) {
      notes_.push_back({NoteKind::tail_misfit,
                        "the most extreme values also lie far beyond the tail of the others in " +
                            text::listed(untold_),
                        untold_});
    }
    return std::move(notes_);
  }

  template <typename Test>
  void name_those(const std::vector<Index>& variables, Test test, NoteKind kind,
                  const std::string& before, const std::string& after) {
    std::vector<std::string> names;
    for (const Index k : variables) {
      if (test(margin(k))) names.push_back(name(k));
    }
    if (!names.empty()) notes_.push_back({kind, before + text::listed(names) + after, names});
  }

  /// Repeats what the fit warned of, for those variables that a figure uses.
  void on_unmodelled(const std::vector<Index>& variables) {
    if (fitted_.unmodelled == nullptr) return;
    const auto among = [&](const std::vector<std::string>& named) {
      const std::vector<std::string> used = items_at(fitted_.variables, variables);
      return items_at(used, places_of(named, used));
    };
    note_variables(notes_, NoteKind::trend, "the extremes of ", among(fitted_.unmodelled->trend),
                   " have a trend or a step that the model does not allow for, so its figures hold "
                   "for neither end of the record; fit again with " +
                       mention(Option::covariate, "time") +
                       ", or with a covariate that explains it");
    note_variables(notes_, NoteKind::volatility, "the volatility of ",
                   among(fitted_.unmodelled->volatility),
                   " comes in spells, so the figures hold in the long run, and not for a calm or a "
                   "turbulent day; for tomorrow's, fit again with " +
                       mention(Option::volatility));
  }

  void on_tails(const std::vector<Index>& variables) {
    on_unmodelled(variables);
    for (const auto& [kind, cause] : {std::pair{TailFit::too_few, "too few points"},
                                      std::pair{TailFit::tied, "too many tied points"},
                                      std::pair{TailFit::irregular, "no likelihood maximum"}}) {
      name_those(
          variables,
          [fit = kind](const Margin& own) { return own.tail().fit == fit && own.known().empty(); },
          NoteKind::fallback_tail, "the tail of ",
          std::string(" has ") + cause +
              ", so a simpler curve stands in for the fitted one, and levels beyond the "
              "record are only rough");
    }
    name_those(
        variables, [](const Margin& own) { return !own.parts().shift.empty(); },
        NoteKind::extended_record, "the record of ",
        " is short, so its levels allow for how extreme the longer records were at the time");
    name_those(
        variables, [](const Margin& own) { return !own.known().empty(); }, NoteKind::known_levels,
        "the levels of ",
        " follow those that were given, and the intervals allow for no error in them");
    name_those(
        variables, [](const Margin& own) { return own.parts().bound < HUGE_VAL; },
        NoteKind::known_levels, "the tail of ", " ends at the bound that was given");
    for (const Index k : variables) {
      const MarginParts& parts = margin(k).parts();
      if (!parts.known.empty()) {
        on_known_levels(k);
      } else if (parts.tail.misfit) {
        on_misfit(k, *parts.tail.misfit, false);
      }
    }
  }

  void on_misfit(Index k, const TailMisfit& misfit, bool is_opposite) {
    if (++misfits_ > most_told) return untold_.push_back(name(k));
    const std::vector<double>& record = margin(k).record();
    const auto value = [&](Index place) {
      return shown(k, at(record, is_opposite ? size_of(record) - 1 - place : place));
    };
    if (misfit.values == 1) {
      notes_.push_back({NoteKind::wild_value,
                        name(k) + " has the value " + value(0) + " in " + misfit.place +
                            ", far beyond its next, " + value(1) +
                            ", and beyond the tail of its others; its extreme levels hang on that "
                            "one value, so check it, and correct or remove it if it is wrong",
                        {name(k)}});
      return;
    }
    const bool are_high = is_opposite != (fitted_.margins.sign(k) > 0);
    notes_.push_back(
        {NoteKind::tail_misfit,
         "the " + std::to_string(misfit.values) + (are_high ? " largest" : " least") +
             " values of " + name(k) + ", from " + value(misfit.values - 1) + " to " + value(0) +
             " in " + misfit.place +
             ", lie far beyond the tail of its others, as a second kind of event does; such values "
             "are probably more common than the fitted tail says",
         {name(k)}});
  }

  /// How often the record passes a level, and how often a chance has it do so.
  struct Passes {
    double observed;
    double expected;
  };

  Passes passes(Index k, double level, double chance) const {
    const std::vector<double>& record = margin(k).record();
    return {static_cast<double>(count_above(record, level)),
            margin(k).parts().shift.own(chance) * static_cast<double>(record.size())};
  }

  std::string compared(Index k, double level, const Passes& count) const {
    return "the record of " + name(k) + " passes " + shown(k, level) + " in " +
           text::counted(std::lround(count.observed), "row") + ", where " +
           text::significant(count.expected, count.expected < 1 ? 2 : 4) + " would be expected";
  }

  /// Warns of the first that is off by a factor of two, and far beyond chance.
  void on_known_levels(Index k) {
    constexpr double significant = 3.5;
    for (const auto& [chance, level] : margin(k).parts().known) {
      const Passes count = passes(k, level, chance);
      const auto [less, more] = std::minmax(count.observed, count.expected);
      if (more < 2 * less || std::abs(surprise(count.observed, count.expected)) < significant)
        continue;
      return notes_.push_back(
          {NoteKind::tail_misfit,
           compared(k, level, count) +
               " by its known return period; are the units and the length of an "
               "event the same?",
           {name(k)}});
    }
  }

  /// Warns where the record has passed a level of the question far more often than the tail says.
  void on_passes(const Limit& limit, Index limits) {
    constexpr double false_alarm = 0.005;
    const Margin& own = margin(limit.variable);
    if (own.parts().tail.misfit || !own.known().empty() || limit.level <= own.threshold()) return;
    const Passes count = passes(limit.variable, limit.level, limit.chance);
    if (count.observed < std::max(2.0, 3 * count.expected) ||
        chance_of_count(count.observed, count.expected) * static_cast<double>(limits) >
            false_alarm) {
      return;
    }
    notes_.push_back({NoteKind::tail_misfit,
                      compared(limit.variable, limit.level, count) +
                          " by its fitted tail, so that level is probably less rare than it says",
                      {name(limit.variable)}});
  }

  JointModel fitted_;
  std::vector<Note> notes_;
  Index misfits_ = 0;
  std::vector<std::string> untold_;
};

}  // namespace maxpca::detail
