#pragma once

#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <maxpca/analysis/blocks.hpp>

#include "fit_calls.hpp"

// The calls on a table that lies in blocks, whose jobs a scheduler of the caller's runs.
namespace bridge {

inline Record round_out(const maxpca::BlockRound& round) {
  const auto job_out = [](const maxpca::BlockJob& job) {
    return Record{{"columns", Wholes(job.columns.begin(), job.columns.end())},
                  {"request", Bytes{job.request}}};
  };
  return {{"shared", Bytes{round.shared}}, {"jobs", column_of<List>(round.jobs, job_out)}};
}

/// `run` takes a round, and returns the bytes of each job's reply.
inline auto scheduler_of(Function run) {
  return [run = std::move(run)](const maxpca::BlockRound& round) {
    const Value replies = (*run)(round_out(round));
    return column_of<Texts>(std::get<List>(replies.content()), [](const Value& reply) {
      return std::get<Bytes>(reply.content()).bytes;
    });
  };
}

namespace calls {

/// Whether some options can be fitted by blocks. If not, it warns of that.
inline Value suits_blocks(Call& call) {
  accept(call, {"options"});
  const std::optional<maxpca::Note> note = maxpca::note_on_gathering(watched_options(call));
  if (note) call.tell({*note});
  return !note;
}

/// As `analyse`, for `data` whose values have no columns.
inline Value analyse_blocks(Call& call) {
  accept(call, {"data", "options", "names", "widths", "run"});
  return analysed(call, [&](Dataset outline, maxpca::AnalysisOptions options) {
    outline.names = call.need<Texts>("names");
    return Analysis(maxpca::Blocks{std::move(outline), call.need<std::vector<Index>>("widths"),
                                   scheduler_of(call.need<Function>("run"))},
                    std::move(options));
  });
}

/// The stages in which blocks do the work of the call `coding`.
inline Value stages(Call& call) {
  using maxpca::Coding;
  Coding coding = Coding::encode;
  call.choose("coding", coding,
              {{"encode", Coding::encode},
               {"decode", Coding::decode},
               {"reconstruct", Coding::reconstruct}});
  options::Codes output;
  if (coding == Coding::reconstruct) output.units = options::Reconstruction().units;
  accept(call, {"analysis", "coding"}, output.table());
  const Analysis& analysis = call.analysis();
  return column_of<List>(analysis.stages(coding, output.units, missing_in_new_data(analysis)),
                         [](const maxpca::BlockStage& stage) {
                           Record record = round_out(stage.round);
                           record.push_back({"takes_columns", stage.takes_columns});
                           record.push_back({"gives_columns", stage.gives_columns});
                           return record;
                         });
}

inline Value run_job(Call& call) {
  accept(call, {"shared", "request", "values"});
  return Bytes{maxpca::run_block_job(call.need<Bytes>("shared").bytes,
                                     call.need<Bytes>("request").bytes,
                                     call.need<Eigen::MatrixXd>("values"))};
}

inline Value apply_job(Call& call) {
  accept(call, {"shared", "request", "values", "rows"});
  Dataset result = maxpca::apply_block_job(
      call.need<Bytes>("shared").bytes, call.need<Bytes>("request").bytes,
      call.need<Eigen::MatrixXd>("values"), call.need<Eigen::MatrixXd>("rows"));
  call.tell(result.notes);
  return std::move(result.values);
}

}  // namespace calls
}  // namespace bridge
