#pragma once

#include <optional>
#include <string>
#include <utility>
#include <variant>

#include <maxpca/analysis/blocks.hpp>
#include <maxpca/analysis/detail/blocks/coding_job.hpp>
#include <maxpca/analysis/detail/blocks/jobs.hpp>

namespace maxpca {

MAXPCA_INLINE std::optional<Note> note_on_gathering(const AnalysisOptions& options) {
  for (const auto& [is_given, option] :
       {std::pair{options.covariate.has_value(), Option::covariate},
        {options.volatility, Option::volatility},
        {options.anomalies, Option::anomalies},
        {!options.known_levels.empty(), Option::known_levels}}) {
    if (!is_given) continue;
    return Note{NoteKind::gathered,
                mention(option) +
                    " cannot be fitted by blocks, so all of the data must fit in this process"};
  }
  return std::nullopt;
}

MAXPCA_INLINE std::string run_block_job(const std::string& shared, const std::string& request,
                                        Matrix<double> values) {
  auto order = detail::unpacked<detail::BlockOrder<detail::AnyJob>>(shared);
  detail::ColumnBlock block(std::move(order.plan), request, std::move(values));
  return std::visit([&](const auto& job) { return detail::packed(job(block)); }, order.job);
}

MAXPCA_INLINE Dataset apply_block_job(const std::string& shared, const std::string& request,
                                      Matrix<double> values, Matrix<double> rows) {
  auto order = detail::unpacked<detail::BlockOrder<detail::CodingJob>>(shared);
  return order.job({std::move(order.plan), request, std::move(values)}, std::move(rows));
}

}  // namespace maxpca
