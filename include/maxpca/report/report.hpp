#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <filesystem>
#include <string>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/analysis/describe.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/atomic_file.hpp>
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
MAXPCA_INLINE Report make_report(const Analysis& analysis, const ReportOptions& options = {});

/// Writes the page of make_report() to a file in one step, and returns its notes. Throws an
/// io::Error if the file cannot be written.
MAXPCA_INLINE std::vector<Note> write_report(const std::filesystem::path& path,
                                             const Analysis& analysis,
                                             const ReportOptions& options = {});

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/report/report.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
