#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/report/detail/page.hpp>

namespace maxpca {

struct ReportOptions {
  Index folds = 3;    ///< Blocks of rows for the held-out curve.
  Spelling spelling;  ///< Of the options that the page advises on; by default as in C++.
};

struct Report {
  std::string html;         ///< One page, with no script and no link to anything else.
  std::vector<Note> notes;  ///< What the page lacks or must qualify, beside the analysis's notes.
};

/// A page of plots of an analysis: its components, their errors, and the loss by rank. It has maps
/// if the dataset has stations. It fits the path, and needs the dataset.
inline Report make_report(const Analysis& analysis, const ReportOptions& options = {}) {
  detail::report::Findings findings =
      detail::report::find(analysis, options.folds, options.spelling);
  std::string html = detail::report::page(findings);
  return {std::move(html), std::move(findings.notes)};
}

/// Writes that page to a file in one step, and returns its notes.
inline std::vector<Note> write_report(const std::filesystem::path& path, const Analysis& analysis,
                                      const ReportOptions& options = {}) {
  Report report = make_report(analysis, options);
  io::write_atomically(path, report.html);
  return std::move(report.notes);
}

}  // namespace maxpca
