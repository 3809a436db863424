#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/report/detail/periods.hpp>
#include <maxpca/report/options.hpp>
#include <maxpca/risk/chance/count_figures.hpp>
#include <maxpca/risk/checks/chi_curve.hpp>
#include <maxpca/risk/checks/record_check.hpp>
#include <maxpca/risk/components/drivers.hpp>
#include <maxpca/risk/query/law_notes.hpp>
#include <maxpca/risk/rating/row_rater.hpp>

// The figures on risk that a report shows.
namespace maxpca::detail::report {

/// Of every interval and band on the page.
inline constexpr double confidence = 0.9;

/// How often k or more variables pass the levels of one return period together.
struct Together {
  double period;
  std::vector<Figure> chances;  ///< For k = 1, 2, …, as far as they can be computed.
  std::vector<Index> passes;    ///< In each row of the record. A gap does not pass.

  Index observed(Index k) const {
    return std::count_if(passes.begin(), passes.end(), [&](Index count) { return count >= k; });
  }
};

/// One of the record's largest events.
struct LargeEvent : RatedEvent {
  Vector<double> pareto;  ///< NaN for a gap.
};

struct RiskFigures {
  Periods periods;
  std::vector<Answer> answers = {};
  std::vector<Together> together = {};  ///< For both usual periods.
  std::vector<LargeEvent> events = {};
  std::vector<ChiCurve> chi = {};  ///< Of close pairs, and of typical ones, where there are any.
  std::optional<BacktestResult> backtest = {};
  std::optional<Losses> losses = {};
};

inline std::vector<Index> passes_by_row(const DataModel& fitted, double chance) {
  std::vector<Index> passes(static_cast<std::size_t>(fitted.law->rows()));
  for (Index k = 0; k < fitted.law->variables(); ++k) {
    const Index passing = count_above(fitted.margins[k].record(), fitted.margins[k].level(chance));
    for (Index i = 0; i < size_of(passes); ++i) {
      const Index place = at(at(fitted.law->record(), k).places, i);
      at(passes, i) += place > 0 && place <= passing ? 1 : 0;
    }
  }
  return passes;
}

/// The rarest rows of the record, each under its own conditions.
inline std::vector<LargeEvent> largest_events(const Analysis& analysis) {
  constexpr Index most = 8;
  const DataModel& fitted = analysis.data_model();
  const Margins& margins = fitted.adjusted ? fitted.adjusted->margins : fitted.margins;
  Workers workers(analysis.options().threads);
  Matrix<double> pareto(fitted.law->rows(), fitted.law->variables());
  workers.for_each(pareto.cols(), [&](Index k) {
    for (Index i = 0; i < pareto.rows(); ++i) {
      const Index place = at(at(fitted.law->record(), k).places, i);
      pareto(i, k) =
          place == 0 ? gap : pareto_value(margins[k], at(margins[k].record(), place - 1));
    }
  });
  const RowRater rate(fitted, fitted.rows_per_year, workers);
  std::vector<LargeEvent> events;
  for (const Index i : largest_rows(pareto, most)) {
    const Vector<double> own = pareto.row(i).transpose();
    events.push_back({rate(i, own), own});
  }
  return events;
}

/// A warning if the law's χ is off by over a quarter, and beyond the record's interval, at most of
/// the levels that the record reaches.
inline void note_misfit(const ChiCurve& curve, const char* pairs, std::vector<Note>& notes) {
  constexpr double tolerated = 1.25;
  Index low = 0;
  Index high = 0;
  for (Index c = 0; c < size_of(curve.observed); ++c) {
    const Figure& seen = at(curve.observed, c).chi;
    const double fitted = at(curve.fitted, c).chi.value;
    low += fitted < std::min(seen.interval.lower, seen.value / tolerated) ? 1 : 0;
    high += fitted > std::max(seen.interval.upper, seen.value * tolerated) ? 1 : 0;
  }
  if (2 * std::max(low, high) <= size_of(curve.observed)) return;
  notes.push_back({low > high ? NoteKind::understates : NoteKind::overstates,
                   join({pairs, " are extreme together ", low > high ? "more" : "less",
                         " often in the record than by the joint law, so it probably ",
                         low > high ? "understates" : "overstates", " their joint risk"})});
}

/// A warning for the least k at which the law's count is off by over a half, and far beyond chance.
/// Gaps can only lower the record's count, so with many of them a low one proves nothing.
inline void note_miscount(const Together& together, const Periods& periods, bool has_gaps,
                          std::vector<Note>& notes) {
  constexpr double tolerated = 1.5;
  constexpr double significant = 3;  // Standard deviations, since several k are tried.
  for (Index k = 1; k <= size_of(together.chances); k *= 2) {
    const auto seen = static_cast<double>(together.observed(k));
    const double expected =
        at(together.chances, k - 1).value * static_cast<double>(together.passes.size());
    const bool is_low = seen > tolerated * expected;
    if (!is_low && (has_gaps || expected < tolerated * seen)) continue;
    if (std::abs(surprise(seen, expected)) < significant) continue;
    return notes.push_back(
        {is_low ? NoteKind::understates : NoteKind::overstates,
         join({"in ", together.observed(k), " rows of the record, at least ", k,
               " of the variables passed the ", periods.adjective(together.period).c_str(),
               " level, but the joint law expects ", std::round(10 * expected) / 10,
               "; so do not rely on its return periods for how many pass together"})});
  }
}

/// `notes` gets what the page must do without, and what the record has against the law.
inline RiskFigures risk_figures(const Analysis& analysis, const DataModel& fitted,
                                const std::vector<TitledQuestion>& asked,
                                std::vector<Note>& notes) {
  RiskFigures risk{Periods(analysis.rows_per_year())};
  std::vector<Question> questions;
  questions.reserve(asked.size());
  for (const TitledQuestion& one : asked) questions.push_back(one.question);
  if (!questions.empty()) risk.answers = analysis.risk(questions, {std::nullopt, confidence});
  risk.events = largest_events(analysis);
  for (Note& note : analysis.notes_on_tails()) notes.push_back(std::move(note));

  for (Note& note : analysis.notes_on_seasons()) notes.push_back(std::move(note));
  Workers workers(analysis.options().threads);
  std::vector<double> chances;
  for (const double period : risk.periods.usual()) {
    chances.push_back(risk.periods.chance(period));
  }
  const auto figures = count_figures(fitted, chances, confidence, workers);
  for (std::size_t c = 0; c < chances.size(); ++c) {
    risk.together.push_back(
        {risk.periods.usual()[c], figures[c], passes_by_row(fitted, chances[c])});
  }
  if (fitted.model.variables() < 2) return risk;
  note_miscount(risk.together.front(), risk.periods, analysis.data().missing_share() > 0.05, notes);

  note_misfits(*fitted.law, "their joint risk", notes);
  const auto [close, typical] = close_and_typical_pairs(*fitted.law, fitted.seed);
  double least = chances.back() / 10;
  while (least * static_cast<double>(fitted.law->rows()) > 1) least /= 10;
  risk.chi.push_back(chi_curve(fitted, close, least, confidence, workers));
  note_misfit(risk.chi.back(), "close pairs", notes);
  if (!typical.empty()) {
    risk.chi.push_back(chi_curve(fitted, typical, least, confidence, workers));
    note_misfit(risk.chi.back(), "typical pairs", notes);
  }
  try {
    risk.backtest = analysis.backtest();
  } catch (const std::invalid_argument& error) {
    notes.push_back({NoteKind::no_backtest, "there is no backtest: " + message_of(error)});
  }
  return risk;
}

}  // namespace maxpca::detail::report
