#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/data/detail/rows.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/query/notes.hpp>
#include <maxpca/text.hpp>

// The notes on a measure, and on what a model makes of new data.
namespace maxpca::detail {

/// Tied values share the highest rank, so a large tie in the tail counts as many extreme events. A
/// tie is large if it has four values or more, and over a quarter of the tail's number.
inline bool has_tied_tail(std::vector<double> values, double level) {
  const Index count = size_of(values);
  const Index tail =
      std::clamp<Index>(static_cast<Index>(static_cast<double>(count) / level), 1, count);
  const double last = nth_largest(values, tail);
  values = values_from(values, last);
  if (size_of(values) == count &&
      is_idle_tie(count + 1 - std::count(values.begin(), values.end(), last), count))
    values.erase(std::remove(values.begin(), values.end(), last), values.end());
  std::sort(values.begin(), values.end());
  const auto large = static_cast<std::size_t>(std::max<Index>(4, tail / 4 + 1));
  for (std::size_t i = large; i <= values.size(); ++i) {
    if (values[i - 1] == values[i - large]) return true;
  }
  return false;
}

/// Where a user finds one of the fitted rows, which may be those of events.
inline std::string fitted_place(const Dataset& data, Index row, bool are_events) {
  std::vector<std::string> marks;
  if (!data.times.empty()) marks.push_back(row_time(data, row));
  if (!data.lines.empty()) marks.push_back("line " + std::to_string(at(data.lines, row)));
  const Index number = 1 + (data.kept_rows.empty() ? row : at(data.kept_rows, row));
  return (are_events ? "event " : "row ") + std::to_string(number) +
         (marks.empty() ? "" : " (" + text::listed(marks) + ")");
}

/// What keeps a variable's ranks from telling its extremes apart.
enum class Weakness { none, brief, tied };

/// `level` is the measure's marginal one.
inline std::vector<Weakness> weaknesses_of(const Dataset& data, const Sides& sides, double level,
                                           int threads = 1) {
  std::vector<Weakness> found(data.names.size(), Weakness::none);
  Workers(data.values.size() < 1 << 16 ? 1 : threads).for_each(data.variables(), [&](Index k) {
    std::vector<double> record = observed_values(data, k);
    if (sides[k] == Side::lower) {
      for (double& x : record) x = -x;
    }
    if (static_cast<double>(record.size()) <= level) {
      at(found, k) = Weakness::brief;
    } else if (has_tied_tail(std::move(record), std::max(level, 1.0))) {
      at(found, k) = Weakness::tied;
    }
  });
  return found;
}

inline void note_gaps(Dataset& data, Index gaps) {
  if (gaps == 0) return;
  const auto cells = static_cast<double>(data.rows() * size_of(data.names));
  data.notes.push_back(
      {NoteKind::masked_gaps, "masked " + text::counted(gaps, "missing cell") + ", " +
                                  text::percent(static_cast<double>(gaps) / cells) + " of all"});
}

inline void note_weak_measure(Dataset& data, const EstimatedMeasure<double>& measure,
                              const std::vector<Weakness>& weaknesses) {
  if (measure.size() < few_exceedances) {
    data.notes.push_back({NoteKind::few_exceedances,
                          "only " + text::counted(measure.size(), "exceedance") +
                              ": the fit is uncertain with so few extreme rows; a lower " +
                              mention(Option::threshold) + " gives more"});
  }
  if (4 * measure.size() > 3 * data.rows()) {
    data.notes.push_back({NoteKind::many_exceedances,
                          std::to_string(measure.size()) + " of " +
                              text::counted(data.rows(), "row") + " count as extreme; a higher " +
                              mention(Option::threshold) + ", or " + mention(Option::exceedances) +
                              ", takes fewer"});
  }
  std::vector<std::string> tied;
  std::vector<std::string> brief;
  for (Index k = 0; k < size_of(weaknesses); ++k) {
    if (at(weaknesses, k) == Weakness::brief) brief.push_back(data.name(k));
    if (at(weaknesses, k) == Weakness::tied) tied.push_back(data.name(k));
  }
  note_variables(data.notes, NoteKind::short_record,
                 "too few values ever to pass the threshold: ", brief);
  note_variables(data.notes, NoteKind::tied_tail, "many of the most extreme values are equal in ",
                 tied,
                 ", as when a gauge tops out; equal values all count as the rarest of them, so "
                 "they seem more extreme than they are");
}

/// The note for a user who asks about tail dependence under this norm, if it needs one.
inline std::vector<Note> norm_notes(Norm norm) {
  if (norm == Norm::max) return {};
  return {{NoteKind::partial_norm,
           std::string("the ") + name_of(norm) +
               " norm leaves out rows in which few variables are extreme, so chi and the "
               "max-stable figures make the variables seem more alike than they are; fit with " +
               mention(Option::norm, "max") + " for these"}};
}

/// Puts them first in each answer that has a max-stable figure.
inline std::vector<Answer> with_norm_notes(std::vector<Answer> answers, Norm norm) {
  const std::vector<Note> caveats = norm_notes(norm);
  for (Answer& answer : answers) {
    if (std::isnan(answer.max_stable_probability)) continue;
    answer.notes.insert(answer.notes.begin(), caveats.begin(), caveats.end());
  }
  return answers;
}

inline void note_beyond_record(Dataset& data, const Margins& margins) {
  Index count = 0;
  std::vector<std::string> names;
  for (Index k = 0; k < data.variables(); ++k) {
    const double largest = margins[k].record().front();
    const double sign = margins.sign(k);
    const Index beyond =
        count_where(data.values.col(k), [&](double x) { return sign * x > largest; });
    if (beyond > 0) names.push_back(data.name(k));
    count += beyond;
  }
  note_variables(data.notes, NoteKind::beyond_record,
                 text::counted(count, "value") + " beyond the fitted range, in ", names,
                 ", extrapolated by the fitted tail");
}

/// `rate` is the number of such events in a row of the data.
inline void note_simulated(Dataset& events, const DataModel& fitted, double rate) {
  std::vector<bool> crosses;
  mark_crossings(fitted.margins, events.values, crosses);
  for (Note& note : crossing_notes(fitted, crosses)) events.notes.push_back(std::move(note));
  events.notes.push_back(
      {rate < 1 ? NoteKind::event_rate : NoteKind::common_events,
       "by the model, a row holds " + text::significant(rate, 3) + " such events on average" +
           (rate < 1 ? "" : ", so its threshold is too low for them to be rare")});
  events.notes.push_back(
      {NoteKind::repeated_shapes,
       "these events repeat the fitted shapes in new sizes, and do not happen as often as the risk "
       "figures say; for events that agree with those, draw a catalogue of years"});
}

}  // namespace maxpca::detail
