#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/data/dataset.hpp>
#include <maxpca/detail/linkage.hpp>

/// \file
/// A table that no one process holds. An Analysis says which jobs are to be run on which of its
/// columns, and a scheduler of the caller's runs them. Both sides must be the same build.

namespace maxpca {

/// The work on some columns of a table.
struct BlockJob {
  std::vector<Index> columns;  ///< They count from 0, and rise.
  std::string request;         ///< Bytes for run_block_job().
};

/// Jobs that do not depend on each other. Any of them may be run again.
struct BlockRound {
  std::string shared;          ///< Bytes that each of the jobs needs.
  std::vector<BlockJob> jobs;  ///< Most of them lie within one block.
};

/// A table that is kept in blocks of neighbouring columns, each with all rows.
struct Blocks {
  Dataset outline;            ///< The whole table, but its values have no columns.
  std::vector<Index> widths;  ///< The number of columns in each block.

  /// Returns what run_block_job() gives for each job, in order. An analysis calls it for as long as
  /// it lives, and the values must not change in that time.
  std::function<std::vector<std::string>(const BlockRound&)> run;
};

/// One step in applying a model to new rows by blocks; see Analysis::stages(). Its jobs are run by
/// apply_block_job().
struct BlockStage {
  BlockRound round;  ///< Its columns are those of the fitted table.

  /// Whether a job takes the new rows' values in its own columns, rather than all their codes.
  bool takes_columns;

  /// Whether a job gives values for its own columns. Otherwise each gives all codes, and a code is
  /// the largest of those that are no gap.
  bool gives_columns;
};

/// What a model is to do with new rows.
enum class Coding {
  encode,      ///< See Analysis::encode().
  decode,      ///< See Analysis::decode().
  reconstruct  ///< See Analysis::reconstruct().
};

/// The warning that some options need the whole table in one process, if they do.
MAXPCA_INLINE std::optional<Note> note_on_gathering(const AnalysisOptions& options);

/// Runs one job of a round on the `values` of its columns, and returns the bytes of its reply.
MAXPCA_INLINE std::string run_block_job(const std::string& shared, const std::string& request,
                                        Matrix<double> values);

/// Runs one job of a stage on some new `rows`, where `values` are those of its columns in the
/// fitted table. The result has the notes on those rows.
MAXPCA_INLINE Dataset apply_block_job(const std::string& shared, const std::string& request,
                                      Matrix<double> values, Matrix<double> rows);

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/analysis/blocks.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
