#pragma once

#include <algorithm>
#include <iterator>
#include <set>
#include <string>
#include <vector>

#include <maxpca/report/detail/large_events.hpp>
#include <maxpca/report/detail/law_check.hpp>
#include <maxpca/report/detail/together.hpp>

// The sentences with which the page opens.
namespace maxpca::detail::report {

inline Message why_this_rank(RankChoice choice) {
  if (choice == RankChoice::given) return {};
  if (choice == RankChoice::suggested) return " The loss has its elbow at this rank.";
  return " The data suggest no rank, so this one is a default; " + mention(Option::rank) +
         " sets another.";
}

inline Markup on_components(const Findings& findings) {
  const Analysis& analysis = findings.analysis;
  const bool one = analysis.rank() == 1;
  return element("b", counted(analysis.rank(), "component") + (one ? " explains " : " explain ") +
                          percent(analysis.explained())) +
         " of the extremes of " + counted(findings.data().variables(), "variable") + " (loss " +
         significant(analysis.loss()) + "). " + (one ? "It is" : "They are") + " led by " +
         listed(analysis.leading_variables(), 8) + "." +
         why_this_rank(analysis.rank_choice()).text(findings.options.spelling);
}

/// For the larger usual period: any variable, and the last count of its table within a third.
inline Markup on_risk(const Findings& findings) {
  const Periods& periods = findings.risk.periods;
  const Together& together = findings.risk.together.back();
  const auto how_often = [&](Index k) {
    const Figure period = as_period(periods, at(together.chances, k - 1));
    return element("b", "once in " + periods.length(period.value)) + " (" +
           (k == 1 ? "90% interval: " : "") + ends_of(period.interval) + ")";
  };
  Markup sentences = "At least one variable passes its " + periods.adjective(together.period) +
                     " level " + how_often(1) + ".";
  const Index wanted = std::max<Index>(2, findings.data().variables() / 3);
  const std::set<Index> counts = round_counts(size_of(together.chances));
  const Index many = *std::prev(counts.upper_bound(wanted));
  if (many < 2) return sentences;
  return sentences + " " + std::to_string(many) + " or more pass theirs together " +
         how_often(many) + ".";
}

inline Markup on_warnings(const Findings& findings) {
  Index count = 0;
  bool clustered = false;
  bool misfit = false;
  for (const std::vector<Note>* notes : {&findings.data().notes, &findings.notes}) {
    for (const Note& note : *notes) {
      count += note.is_warning() ? 1 : 0;
      clustered = clustered || note.kind == NoteKind::clustered;
      misfit = misfit || note.kind == NoteKind::understates || note.kind == NoteKind::overstates;
    }
  }
  if (count == 0) return {};
  return element(
      "li", {{"class", "warning"}},
      element("b", counted(count, "warning")) + " below " + (count == 1 ? "qualifies" : "qualify") +
          " these figures." +
          (misfit ? " The joint law misses how often variables are extreme together." : "") +
          (clustered ? " An event that lasts several rows counts several times, so the "
                       "return periods are too short."
                     : ""));
}

inline Markup summary_section(const Findings& findings) {
  const RiskFigures& risk = findings.risk;
  Markup items = element("li", on_components(findings));
  if (!risk.chi.empty()) {
    items += element("li", on_risk(findings)) + element("li", verdict_on_dependence(risk));
  }
  const LargeEvent& largest = risk.events.front();
  const Together& usual = risk.together.front();

  items += element(
      "li", "In the largest event of the record (" + when(findings.data(), largest.row) + "), " +
                counted(at(usual.passes, largest.row), "variable") + " passed the " +
                risk.periods.adjective(usual.period) + " level. So rare an event comes once in " +
                risk.periods.length(risk.periods.of(largest.probability)) + ".");
  if (risk.losses)
    items += element("li", "The average annual loss is " +
                               element("b", with_interval(risk.losses->average_annual_loss)) + ".");
  if (risk.backtest) items += element("li", verdict_on_backtest(*risk.backtest));
  return element("section", {{"id", "findings"}},
                 element("ul", {{"class", "lead"}}, items + on_warnings(findings)));
}

}  // namespace maxpca::detail::report
