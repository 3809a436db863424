#pragma once

#include <string>
#include <vector>

#include <maxpca/analysis/describe.hpp>
#include <maxpca/report/detail/dependence.hpp>
#include <maxpca/report/detail/elbow.hpp>
#include <maxpca/report/detail/map.hpp>
#include <maxpca/report/detail/style.hpp>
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
  Markup facts;
  const auto add = [&](const std::string& term, const std::string& fact) {
    facts += element("dt", term) + element("dd", fact);
  };
  std::vector<std::string> labels;
  for (const LabelColumn& column : data.labels) labels.push_back(column.name);
  add("Read", describe(findings.analysis));
  add("Variables", listed(data.names, 8));
  if (!labels.empty()) add("Labels", listed(labels, 50));
  const std::vector<std::string> set_aside = findings.analysis.set_aside();
  add("Set aside", set_aside.empty() ? "no variable" : listed(set_aside, 200));
  for (const bool warnings : {false, true}) {
    for (const std::vector<Note>* notes : {&data.notes, &findings.notes}) {
      for (const Note& note : *notes) {
        if (note.is_warning() == warnings) {
          add(warnings ? "Warning" : "Note", note.text(findings.spell));
        }
      }
    }
  }
  return element("section", {{"id", "reading"}},
                 element("h2", "What was read") + element("dl", facts));
}

inline Message why_this_rank(RankChoice choice) {
  if (choice == RankChoice::given) return {};
  if (choice == RankChoice::suggested) return "The loss has its elbow at this rank.";
  return "The data suggest no rank, so this one is a default; " + mention(Option::rank) +
         " sets another.";
}

/// The whole HTML file.
inline std::string page(const Findings& findings) {
  const Analysis& analysis = findings.analysis;
  const std::string& source = findings.data().source;
  const std::string title =
      "Joint extremes" +
      (source.empty() ? "" : " of " + source.substr(source.find_last_of("/\\") + 1));
  const Markup lead = element("b", counted(analysis.rank(), "component") +
                                       (analysis.rank() == 1 ? " explains " : " explain ") +
                                       percent(analysis.explained())) +
                      " of the extremes of " + counted(findings.data().variables(), "variable") +
                      " (loss " + significant(analysis.loss()) + "). " +
                      why_this_rank(analysis.rank_choice()).text(findings.spell);
  const Markup body =
      element("h1", title) + element("p", {{"class", "lead"}}, lead) + reading_section(findings) +
      map_section(findings) + elbow_section(findings) + matrices_section(findings) +
      errors_section(findings) + pairs_section(findings) + chi_section(findings) +
      element("footer", "Max-stable PCA (Reinbott and Janßen) by maxpca " MAXPCA_VERSION ", seed " +
                            std::to_string(analysis.options().seed) +
                            ". Rest the pointer on a mark to see its value.");
  return head + element("title", title).source() +
         element("style", Markup::trusted(style_sheet)).source() + "</head>\n" +
         element("body", body).source() + "</html>\n";
}

}  // namespace maxpca::detail::report
