#pragma once

#include <string>
#include <vector>

#include <maxpca/analysis/describe.hpp>
#include <maxpca/report/detail/answers.hpp>
#include <maxpca/report/detail/conditions.hpp>
#include <maxpca/report/detail/dependence.hpp>
#include <maxpca/report/detail/drivers.hpp>
#include <maxpca/report/detail/elbow.hpp>
#include <maxpca/report/detail/losses.hpp>
#include <maxpca/report/detail/return_levels.hpp>
#include <maxpca/report/detail/style.hpp>
#include <maxpca/report/detail/summary.hpp>
#include <maxpca/report/detail/variables.hpp>
#include <maxpca/version.hpp>

namespace maxpca::detail::report {

// No script, and a policy that forbids every request, keep the page self-contained.
inline constexpr const char* head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
)";

inline Markup reading_section(const Findings& findings) {
  const Dataset& data = findings.data();
  Facts facts;
  std::vector<std::string> labels;
  for (const LabelColumn& column : data.labels) labels.push_back(column.name);
  facts.add("Read", describe(findings.analysis));
  facts.add("Variables", listed(data.names, 8));
  if (!labels.empty()) facts.add("Labels", listed(labels, 50));
  const std::vector<std::string> set_aside = findings.analysis.set_aside();
  facts.add("Set aside", set_aside.empty() ? "no variable" : listed(set_aside, 200));
  for (const bool warnings : {false, true}) {
    for (const std::vector<Note>* notes : {&data.notes, &findings.notes}) {
      for (const Note& note : *notes) {
        if (note.is_warning() == warnings) facts.add(note, findings.options.spelling);
      }
    }
  }
  return element("section", {{"id", "reading"}}, element("h2", "What was read") + facts.draw());
}

/// The whole HTML file.
inline std::string page(const Findings& findings) {
  const Analysis& analysis = findings.analysis;
  const std::string& source = findings.data().source;
  const std::string title =
      "Joint extremes" +
      (source.empty() ? "" : " of " + source.substr(source.find_last_of("/\\") + 1));
  const MapDrawer drawer(findings.data());
  const Markup body =
      element("h1", title) + summary_section(findings) + reading_section(findings) +
      answers_section(findings) + losses_section(findings) + together_section(findings) +
      map_section(findings, drawer) + drivers_section(findings, drawer) +
      large_events_section(findings, drawer) + return_levels_section(findings) +
      conditions_section(findings) + law_section(findings) + elbow_section(findings) +
      matrices_section(findings) + errors_section(findings) + pairs_section(findings) +
      chi_section(findings) +
      element("footer", "Max-stable PCA (Reinbott and Janßen) by maxpca " MAXPCA_VERSION ", seed " +
                            std::to_string(analysis.options().seed) +
                            ". Rest the pointer on a mark to see its value.");
  return head + element("title", title).source() +
         element("style", Markup::trusted(style_sheet)).source() + "</head>\n" +
         element("body", body).source() + "</html>\n";
}

}  // namespace maxpca::detail::report
