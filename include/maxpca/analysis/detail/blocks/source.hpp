#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/analysis/blocks.hpp>
#include <maxpca/risk/ask.hpp>
#include <maxpca/risk/fit_data_model.hpp>
#include <maxpca/risk/level_table.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/return_levels.hpp>

namespace maxpca::detail {

/// What a Study can have of a table in blocks without gathering it. Where a member takes a
/// JointModel, that is the study's with the abridged margins.
class BlockSource {
 public:
  BlockSource() = default;
  BlockSource(const BlockSource&) = delete;
  BlockSource& operator=(const BlockSource&) = delete;
  virtual ~BlockSource() = default;

  /// The screened dataset, but its values have no columns.
  virtual const Dataset& outline() const = 0;
  virtual Index gaps() const = 0;

  /// The whole of it.
  virtual Dataset gathered() const = 0;

  /// The margins with only the ends of their records. They give notes, but no figures.
  virtual const Margins& abridged_margins() const = 0;

  virtual ReturnLevels return_levels(const JointModel& fitted, const std::string& variable,
                                     const std::vector<double>& years,
                                     const RiskOptions& options) const = 0;

  virtual LevelTable level_table(const JointModel& fitted, const std::vector<double>& years,
                                 const RiskOptions& options) const = 0;

  /// What a model has beside its margins and its law.
  struct Components {
    const Model<double>& model;
    const EstimatedMeasure<double>& measure;
    double loss;
  };

  /// The answers by the law of the questions' variables and a sample of the others; or nothing if
  /// those are all of them.
  virtual std::optional<std::vector<Answer>> risk(const JointModel& fitted,
                                                  const Components& components,
                                                  const DataModelOptions& steps,
                                                  const std::vector<Question>& questions,
                                                  const RiskOptions& options) const = 0;

  virtual std::vector<BlockStage> stages(const Model<double>& model, Coding coding, Units units,
                                         Missing missing) const = 0;
};

struct ScreenedBlocks {
  std::shared_ptr<const BlockSource> source;
  EstimatedMeasure<double> measure;
};

MAXPCA_INLINE ScreenedBlocks screen_blocks(Blocks blocks, const AnalysisOptions& options);

}  // namespace maxpca::detail

#ifndef MAXPCA_COMPILED
#include <maxpca/analysis/detail/blocks/source.ipp>
#endif
