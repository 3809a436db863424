#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/report/detail/page.hpp>
#include <maxpca/report/options.hpp>

namespace maxpca {

/// A finished report, as make_report() returns it.
struct Report {
  std::string html;         ///< One page, with no script and no link to anything else.
  std::vector<Note> notes;  ///< What the page lacks or must qualify, beside the analysis's notes.
};

/// A page on an analysis: its findings in words, its risk with the checks of that, and its
/// components. It has maps if the dataset has stations. It fits the path and runs the backtest, so
/// it needs the dataset. Throws a QuestionError for a question that cannot be answered.
inline Report make_report(const Analysis& analysis, const ReportOptions& options = {}) {
  detail::report::Findings findings = detail::report::find(analysis, options);
  std::string html = detail::report::page(findings);
  return {std::move(html), std::move(findings.notes)};
}

/// Writes the page of make_report() to a file in one step, and returns its notes. Throws an
/// io::Error if the file cannot be written.
inline std::vector<Note> write_report(const std::filesystem::path& path, const Analysis& analysis,
                                      const ReportOptions& options = {}) {
  Report report = make_report(analysis, options);
  io::write_atomically(path, report.html);
  return std::move(report.notes);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
