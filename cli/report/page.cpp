#include <filesystem>

#include <maxpca/version.hpp>

#include "report/findings.hpp"
#include "text.hpp"

namespace cli::report {
namespace {

// The two series are the blue and vermilion of Okabe and Ito's palette, and differ in shape too.
constexpr const char* style_sheet = R"(
body{font:15px/1.5 system-ui,sans-serif;color:#1c2330;background:#fff;max-width:1100px;margin:0 auto;padding:24px}
h1{font-size:26px;margin:0;overflow-wrap:anywhere}
h2{font-size:19px;margin:32px 0 4px;padding-top:16px;border-top:1px solid #d9dde3}
p{max-width:820px;margin:6px 0}
.lead{font-size:17px}
footer,.guide{color:#4d5666}
footer{margin-top:32px;font-size:13px}
dl{display:grid;grid-template-columns:max-content 1fr;gap:2px 20px;margin:8px 0}
dt{color:#4d5666}
dd{margin:0;overflow-wrap:anywhere}
figure{margin:0}
figcaption{margin-left:54px;font-size:14px}
.row{display:flex;flex-wrap:wrap;gap:8px 16px;align-items:flex-start}
.key{margin-right:18px;white-space:nowrap}
svg{max-width:100%;font-size:11px}
text{fill:#394150}
.title{font-size:12px;fill:#1c2330;font-weight:600}
.middle{text-anchor:middle}
.end{text-anchor:end}
.value{pointer-events:none;fill:#111}
.light{fill:#fff}
.grid line{stroke:#eceef2}
.grid rect{fill:none;stroke:#aab1bd}
.first{fill:#0072b2;color:#0072b2}
.second{fill:#d55e00;color:#d55e00}
.faint{fill-opacity:.5}
.hollow circle,.dashed circle{fill:#fff;fill-opacity:.01;stroke:currentColor;stroke-width:1.2}
.curve{fill:none;stroke:currentColor;stroke-width:2}
.dashed .curve{stroke-dasharray:6 4}
.diagonal{stroke:#6b7484;stroke-dasharray:4 4}
.river{stroke:#8fa3b8;stroke-width:1.6}
.stations{stroke:#566070;stroke-width:.5}
.ring{fill:none;stroke:#d55e00;stroke-width:2}
)";

// No script, and a policy that forbids every request, keep the page self-contained.
constexpr const char* head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
)";

Markup reading_section(const Findings& findings) {
  const Dataset& data = findings.data;
  Markup facts;
  const auto add = [&](const std::string& term, const std::string& fact) {
    facts += element("dt", term) + element("dd", fact);
  };
  std::vector<std::string> labels;
  for (const maxpca::io::LabelColumn& column : data.table.labels) labels.push_back(column.name);
  add("Read", data_summary(findings.study, data));
  add("Variables", listed(data.table.names, 8));
  if (!labels.empty()) add("Labels", listed(labels, 50));
  add("Set aside", data.set_aside.empty() ? "no variable" : listed(data.set_aside, 200));
  for (const std::string& note : data.table.notes) add("Note", note);
  for (const std::string& warning : data.table.warnings) add("Warning", warning);
  for (const std::string& warning : findings.warnings) add("Warning", warning);
  return element("section", {{"id", "reading"}},
                 element("h2", "What was read") + element("dl", facts));
}

}  // namespace

Markup section(const std::string& id, const std::string& heading, const Markup& guide,
               const Markup& content) {
  return element("section", {{"id", id}},
                 element("h2", heading) + element("p", {{"class", "guide"}}, guide) + content) +
         Markup::trusted("\n");
}

Markup side_by_side(const Markup& figures) { return element("div", {{"class", "row"}}, figures); }

Markup legend_entry(const char* style, const std::string& meaning) {
  const Markup sample = element("circle", {{"cx", 6.0}, {"cy", 6.0}, {"r", 4.0}});
  return element("span", {{"class", "key"}},
                 svg(16, 11, "Key", element("g", {{"class", style}}, sample)) + meaning);
}

std::string page(const Findings& findings) {
  const Fit& fit = findings.fit();
  const std::string title = "Joint extremes of " +
                            std::filesystem::path(findings.study.source.name()).filename().string();
  const Markup lead =
      element("b", counted(findings.rank, "component") +
                       (findings.rank == 1 ? " explains " : " explain ") + percent(fit.explained)) +
      " of the extremes of " + counted(findings.data.variables(), "variable") + " (loss " +
      significant(fit.loss) + "). " + findings.why_this_rank;
  const Markup body =
      element("h1", title) + element("p", {{"class", "lead"}}, lead) + reading_section(findings) +
      map_section(findings) + elbow_section(findings) + matrices_section(findings) +
      errors_section(findings) + pairs_section(findings) + chi_section(findings) +
      element("footer", "Max-stable PCA (Reinbott and Janßen) by maxpca " MAXPCA_VERSION ", seed " +
                            std::to_string(findings.study.search.seed) +
                            ". Rest the pointer on a mark to see its value.");
  return head + element("title", title).source() +
         element("style", Markup::trusted(style_sheet)).source() + "</head>\n" +
         element("body", body).source() + "</html>\n";
}

}  // namespace cli::report
