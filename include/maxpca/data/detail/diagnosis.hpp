#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/across_members.hpp>
#include <maxpca/data/detail/drift.hpp>
#include <maxpca/data/detail/fill_values.hpp>
#include <maxpca/data/detail/rows.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca::detail {

/// The variables in which a Diagnosis found something.
struct Symptoms {
  std::map<double, std::vector<std::string>> fills;
  std::vector<std::string> wandering;
  std::vector<std::string> changing;
  std::vector<std::string> zeros;
  double least_chance = 1;  ///< Of the clearest change.
  std::string clearest;

  /// Adds those of the next variables.
  void add(const Symptoms& next) {
    for (const auto& [value, names] : next.fills) append(fills[value], names);
    append(wandering, next.wandering);
    append(changing, next.changing);
    append(zeros, next.zeros);
    if (next.least_chance >= least_chance) return;
    least_chance = next.least_chance;
    clearest = next.clearest;
  }

  /// A fill value that the `earlier` notes name is not named again.
  std::vector<Note> notes(const std::vector<Note>& earlier) const {
    std::vector<Note> notes;
    for (const auto& [value, names] : fills) {
      const std::string shown = text::exact(value);
      const auto is_told = [&](const Note& note) {
        return note.message.mentions(Option::na, shown);
      };
      if (std::any_of(earlier.begin(), earlier.end(), is_told)) continue;
      note_variables(notes, NoteKind::fill_value, shown + " looks like a fill value in ", names,
                     "; if it marks a gap, give " + mention(Option::na, shown));
    }
    note_variables(notes, NoteKind::wandering, "the level of ", wandering,
                   " wanders as a price does, so its largest values are one spell and not many "
                   "events; study the changes, as " +
                       mention(Option::returns) + " does");
    note_variables(
        notes, NoteKind::trend, "the extremes of ", changing,
        " have a trend or a step (" + clearest +
            "), so figures from the whole record hold for neither end; allow for a trend with " +
            mention(Option::covariate, "time") + ", or choose a steady period with " +
            mention(Option::from) + " and " + mention(Option::to));
    note_variables(notes, NoteKind::zero_tail, "the lower tail of ", zeros,
                   " is mostly zeros, which have no order; study sums over longer periods, or "
                   "leave such variables out with " +
                       mention(Option::exclude));
    return notes;
  }
};

/// Looks at each variable in turn.
class Diagnosis {
 public:
  /// The dataset is a table of so many `variables`, or a part of one.
  static Symptoms of(const Dataset& data, const Sides& sides, Index variables, int threads = 1) {
    return data.members.empty() ? in_panels(data, sides, variables, threads)
                                : in_panels(interleaved(data), sides, variables, threads);
  }

 private:
  Diagnosis(const Dataset& data, const Sides& sides, Index variables)
      : data_(data), sides_(sides), variables_(variables) {}

  static Symptoms in_panels(const Dataset& data, const Sides& sides, Index variables, int threads) {
    constexpr Index panel = 16;
    std::vector<Diagnosis> panels(static_cast<std::size_t>(ceil_div(data.variables(), panel)),
                                  Diagnosis(data, sides, variables));
    Workers(threads).for_each(size_of(panels), [&](Index p) {
      for (Index k = p * panel; k < std::min((p + 1) * panel, data.variables()); ++k)
        at(panels, p).examine(k);
    });
    Symptoms all;
    for (const Diagnosis& own : panels) all.add(own.found_);
    return all;
  }

  void examine(Index k) {
    std::vector<double> record = observed_values(data_, k);
    for (const double sign : {-1.0, 1.0}) {
      if (const auto fill = fill_value_of(record, sign))
        found_.fills[*fill].push_back(data_.name(k));
    }
    if (data_.members.empty() ? wanders(record) : wanders(values_of_one_member(data_, k)))
      return found_.wandering.push_back(data_.name(k));
    if (sides_[k] == Side::lower) {
      if (has_zero_tail(record)) return found_.zeros.push_back(data_.name(k));
      for (double& value : record) value = -value;
    }
    look_for_change(k, record);
  }

  /// Whether zeros are the least values, and over half of the lowest tenth.
  static bool has_zero_tail(const std::vector<double>& record) {
    const Index zeros = std::count(record.begin(), record.end(), 0.0);
    return 20 * zeros > size_of(record) && zeros < size_of(record) &&
           *std::min_element(record.begin(), record.end()) == 0;
  }

  void look_for_change(Index k, const std::vector<double>& record) {
    const auto count = static_cast<double>(record.size());
    const double years = count / data_.rows_per_year.value_or(HUGE_VAL);
    constexpr double fewest_values = 30;
    constexpr double fewest_years = 4;
    // For a steady table, by a test whose chances are only rough.
    constexpr double false_alarm = 1e-4;
    // In a few years, a change cannot be told from the seasons and from one wet year.
    if (count < fewest_values || (data_.rows_per_year && years < fewest_years)) return;
    const Change change = change_in_extremes(record);
    if (change.chance * static_cast<double>(variables_) > false_alarm) return;
    found_.changing.push_back(data_.name(k));
    if (change.chance >= found_.least_chance) return;
    found_.least_chance = change.chance;
    Index row = 0;
    for (double seen = 0; seen < change.place * count; ++row) {
      seen += std::isnan(data_.values(row, k)) ? 0 : 1;
    }
    found_.clearest =
        "those of " + data_.name(k) + (change.rises ? " grow" : " shrink") + " around " +
        (data_.times.empty() ? row_place(data_, row) : data_.times.iso(row).substr(0, 7));
  }

  const Dataset& data_;
  const Sides& sides_;
  Index variables_;
  Symptoms found_;
};

}  // namespace maxpca::detail
