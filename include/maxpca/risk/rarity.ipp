#pragma once

#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/peak_lists.hpp>
#include <maxpca/data/detail/time_order.hpp>
#include <maxpca/data/events.hpp>
#include <maxpca/data/prepare.hpp>
#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/events/event_stream.hpp>
#include <maxpca/risk/rarity.hpp>
#include <maxpca/risk/rating/own_conditions.hpp>
#include <maxpca/risk/rating/row_rater.hpp>

namespace maxpca {

namespace detail {

/// Gathers a series into the model's events, unless its rows are already as far apart as those.
inline void gather_like(const DataModel& fitted, Dataset& data) {
  if (!fitted.window || data.rows() < 2) return;
  if (data.times.empty()) {
    data.notes.push_back(
        {NoteKind::doubtful_times,
         "the model was fitted to events, and without dates each row counts as a whole one"});
    return;
  }
  if (2 * usual_step(data.times.seconds) >= fitted.window->count() && data.rows_per_year &&
      fitted.rows_per_year && *data.rows_per_year < 1.3 * *fitted.rows_per_year)
    return;
  data = decluster(std::move(data), *fitted.window, fitted.margins.side(),
                   items_at(fitted.variables, fitted.margins.low()));
}

/// In a list of peaks a gap says that nothing happened, so it must count as a common value.
inline void fill_quiet_gaps(const Margins& margins, Dataset& data) {
  for (Index k = 0; k < data.variables(); ++k) {
    const ListedSpans listed(data, k);
    for (Index i = 0; i < data.rows(); ++i) {
      if (std::isnan(data.values(i, k)) && listed.cover(at(data.times.seconds, i)))
        data.values(i, k) = margins.sign(k) * margins[k].record().back();
    }
  }
  data.notes.push_back(
      {NoteKind::peak_lists,
       "the variables list only their peaks, so a gap within a list counts as a common value"});
}

/// Turns the values into their Pareto values, and warns of those that no tail can rate.
inline void rate_values(const Margins& margins, Dataset& data, Workers& workers) {
  std::vector<char> is_beyond(data.names.size());
  workers.for_each(data.variables(), [&](Index k) {
    const double furthest = 100 * static_cast<double>(margins[k].record().size());
    for (double& value : entries(data.values.col(k))) {
      const double own = margins.sign(k) * value;
      value = pareto_value(margins[k], own);
      if (value > furthest && own > margins[k].record().front()) at(is_beyond, k) = 1;
    }
  });
  std::vector<std::string> names;
  for (Index k = 0; k < data.variables(); ++k) {
    if (at(is_beyond, k) != 0) names.push_back(data.name(k));
  }
  note_variables(data.notes, NoteKind::beyond_record, "values of ", names,
                 " are rated over 100 times as rare as the record is long, which may only show "
                 "that the fitted "
                 "tail is too light or the value wrong; check them, and fit again with them");
}

}  // namespace detail

MAXPCA_INLINE Rarity rarity(const DataModel& fitted, Dataset data, const RarityOptions& options) {
  using namespace detail;
  check_has_law(fitted);
  check_at_least(options.top.value_or(1), 1, "the number of the rarest rows");
  const auto rows_per_year = options.rows_per_year ? options.rows_per_year : fitted.rows_per_year;
  if (rows_per_year) check_rows_per_year(*rows_per_year);
  const Setting setting(fitted, options.at, {}, options.threads);
  check_consistent(data);
  keep_variables(data, fitted.variables);
  data.kept_rows = all_indices(data.rows());
  put_in_time_order(data);
  recognise_peak_lists(data);
  gather_like(fitted, data);
  if (data.peak_lists == true) fill_quiet_gaps(fitted.margins, data);

  const bool has_own_conditions = fitted.adjusted && !options.at;
  if (has_own_conditions) adjust_rows(fitted.adjusted->adjustment, data);
  if (options.at)
    data.notes.insert(data.notes.end(), setting.notes().begin(), setting.notes().end());
  for (Note& note : MarginNotes(setting.model()).on_all()) data.notes.push_back(std::move(note));
  if (fitted.clustered) QueryNotes(fitted, {}, data.notes).on_clusters();
  Workers workers(options.threads);
  rate_values(has_own_conditions ? fitted.adjusted->margins : setting.model().margins, data,
              workers);
  if (options.top) keep_rows(data, largest_rows(data.values, *options.top));

  const RowRater rate(fitted, rows_per_year, workers);
  std::vector<RatedEvent> events(static_cast<std::size_t>(data.rows()));
  workers.for_each(data.rows(), [&](Index i) {
    at(events, i) = rate(at(data.kept_rows, i), data.values.row(i).transpose());
  });
  data.values /= rows_per_year.value_or(1);
  data.kept_rows.clear();
  return {std::move(events), std::move(data)};
}

}  // namespace maxpca
