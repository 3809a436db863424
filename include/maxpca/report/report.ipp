#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/report/detail/page.hpp>
#include <maxpca/report/report.hpp>

namespace maxpca {

MAXPCA_INLINE Report make_report(const Analysis& analysis, const ReportOptions& options) {
  detail::report::Findings findings = detail::report::find(analysis, options);
  std::string html = detail::report::page(findings);
  return {std::move(html), std::move(findings.notes)};
}

MAXPCA_INLINE std::vector<Note> write_report(const std::filesystem::path& path,
                                             const Analysis& analysis,
                                             const ReportOptions& options) {
  Report report = make_report(analysis, options);
  io::write_atomically(path, report.html);
  return std::move(report.notes);
}

}  // namespace maxpca
