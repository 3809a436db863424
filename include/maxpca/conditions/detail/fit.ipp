#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include <maxpca/conditions/detail/change_tests.hpp>
#include <maxpca/conditions/detail/covariate_series.hpp>
#include <maxpca/conditions/detail/effect_fit.hpp>
#include <maxpca/conditions/detail/fit.hpp>
#include <maxpca/conditions/detail/garch_fit.hpp>
#include <maxpca/data/detail/rows.hpp>
#include <maxpca/data/detail/time_order.hpp>

namespace maxpca::detail {

MAXPCA_INLINE std::vector<double> covariate_in_rows(const Covariate& covariate,
                                                    const Dataset& data) {
  const RowTimes times(data);
  if (times.years.empty()) {
    refuse_data(data, data.time_fault.value_or(mention(Option::covariate) +
                                               " needs a column of dates or of years"));
  }
  const CovariateSeries series(covariate);
  std::vector<double> rows;
  for (Index row = 0; row < data.rows(); ++row) {
    if (const std::optional<double> value = series.in_row(times, row)) {
      rows.push_back(*value);
      continue;
    }
    const auto [first, last] = std::minmax_element(covariate.times.begin(), covariate.times.end());
    const std::string when =
        data.times.empty() ? text::fixed(std::floor(at(times.years, row)), 0) : data.times.iso(row);
    refuse_data(data, "the covariate " + covariate.name +
                          " does not cover the record: it has no value for " + when +
                          ", and runs from " + *first + " to " + *last +
                          "; extend it, or choose the period with " + mention(Option::from) +
                          " and " + mention(Option::to));
  }
  return rows;
}

MAXPCA_INLINE Adjustment fit_covariate(const Dataset& data, const Sides& sides,
                                       const Covariate& covariate, std::optional<Effect> effect,
                                       int threads) {
  CovariateEffects fitted{covariate, covariate_in_rows(covariate, data)};
  const RowTimes times(data);
  const auto [least, most] = std::minmax_element(fitted.rows.begin(), fitted.rows.end());
  const Vector<double> rest =
      without_season(Eigen::Map<const Vector<double>>(fitted.rows.data(), data.rows()), times.days);
  constexpr double rounding = 1e-9;
  const double size = std::max(std::abs(*least), std::abs(*most));
  if (*most - *least <= rounding * size) {
    refuse_data(data, "the covariate " + covariate.name + " is constant over the record, at " +
                          text::significant(*least) + ", so it can have no effect");
  }
  constexpr double least_variation = 0.03;  // Beside its season, as a share of its range.
  if (rest.norm() < least_variation * (*most - *least) * std::sqrt(data.rows())) {
    refuse_data(
        data, "the covariate " + covariate.name +
                  " hardly varies from year to year, so its effect cannot be told from the season");
  }
  for (Index cell = 0; effect == Effect::scale && cell < data.values.size(); ++cell) {
    if (!(data.values(cell) < 0)) continue;
    refuse_data(data, row_place(data, cell % data.rows()) + ", column " +
                          data.name(cell / data.rows()) + " is negative, so it cannot have " +
                          mention(Option::effect, "scale"));
  }

  const auto last = std::max_element(times.years.begin(), times.years.end());
  const double year = std::floor(*last);
  fitted.last_year = std::llround(year);
  fitted.latest = CovariateSeries(covariate)
                      .mean({year, year + 1})
                      .value_or(at(fitted.rows, last - times.years.begin()));
  Workers workers(threads);
  EffectFit(data.values, sides, fitted.rows, times).run(effect, workers, fitted);
  return {std::move(fitted), std::nullopt};
}

MAXPCA_INLINE Adjustment fit_volatility(Dataset& data, int threads) {
  if (!data.members.empty()) {
    refuse_data(data,
                mention(Option::volatility) +
                    " needs a single record, but the rows are those of an ensemble's members");
  }
  check_series(data, mention(Option::volatility));
  for (Index k = 0; k < data.variables(); ++k) {
    const Index count = count_where(data.values.col(k), [](double x) { return !std::isnan(x); });
    if (count >= GarchFit::fewest_values) continue;
    refuse_data(data,
                mention(Option::volatility) +
                    join({" needs at least ", GarchFit::fewest_values,
                          " values of each variable, but ", data.name(k).c_str(), " has ", count}));
  }
  Volatility fitted{std::vector<Garch>(data.names.size())};
  Workers(threads).for_each(data.variables(), [&](Index k) {
    at(fitted.variables, k) = GarchFit(data.values.col(k)).run();
  });
  if (!data.times.empty()) {
    fitted.last_second = data.times.seconds.back();
    fitted.last_time = data.times.iso(data.rows() - 1);
  }
  return {std::nullopt, std::move(fitted)};
}

MAXPCA_INLINE SignsOfChange signs_of_change(const Dataset& data, const Matrix<double>& values,
                                            const Sides& sides, Index variables, int threads) {
  constexpr double false_alarm = 0.005;
  const RowTimes times(data);
  Workers workers(threads);
  std::vector<char> in_spells(data.names.size());
  workers.for_each(data.variables(), [&](Index k) {
    at(in_spells, k) = static_cast<char>(
        has_volatility(values.col(k), times.days, false_alarm / static_cast<double>(variables)));
  });
  if (times.years.empty()) return {in_spells, {}};
  return {in_spells, TrendTest(times).slopes(values, sides, in_spells, workers)};
}

MAXPCA_INLINE std::vector<Note> notes_on_change(const Dataset& data, const SignsOfChange& signs) {
  std::vector<double> changes = TrendTest::changes(signs.trends);
  changes.resize(signs.in_spells.size());
  std::set<std::string> named;
  for (const Note& note : data.notes) {
    if (note.kind == NoteKind::trend) named.insert(note.variables.begin(), note.variables.end());
  }
  std::vector<std::string> spells;
  std::vector<std::string> rising;
  std::vector<std::string> falling;
  for (Index k = 0; k < size_of(changes); ++k) {
    if (at(signs.in_spells, k) != 0) spells.push_back(data.name(k));
    if (at(changes, k) != 0 && named.count(data.name(k)) == 0)
      (at(changes, k) > 0 ? rising : falling).push_back(data.name(k));
  }
  std::vector<Note> notes;
  note_variables(notes, NoteKind::volatility, "the volatility of ", spells,
                 " comes in spells, so figures from the whole record are too high for calm days "
                 "and too low for turbulent ones; allow for it with " +
                     mention(Option::volatility));
  for (const auto& [names, way] : {std::pair{&rising, "more"}, std::pair{&falling, "less"}}) {
    note_variables(notes, NoteKind::trend, "the extremes of ", *names,
                   std::string(" grow ") + way +
                       " frequent over the record, so figures from all of it hold for neither "
                       "end; allow for that with " +
                       mention(Option::covariate, "time") +
                       ", or with a covariate that explains it");
  }
  return notes;
}

}  // namespace maxpca::detail
