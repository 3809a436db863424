#pragma once

#include <set>
#include <vector>

#include <maxpca/analysis/detail/blocks/coding_job.hpp>
#include <maxpca/analysis/detail/blocks/table.hpp>
#include <maxpca/analysis/detail/new_data.hpp>

namespace maxpca::detail {

/// Plans how a model that was fitted by blocks is applied to new rows.
class StagePlanner {
 public:
  StagePlanner(const BlockTable& table, const Margins& abridged, const Model<double>& model)
      : table_(table), margins_(abridged), model_(model) {}

  std::vector<BlockStage> operator()(Coding coding, Units units, Missing missing) const {
    using Step = CodingJob::Step;
    const Scale scale = scale_of(units);
    const bool in_data_units = units == Units::data;
    std::vector<BlockStage> stages;
    if (coding != Coding::decode) stages.push_back(encoding({Step::encode, scale, missing}));
    if (coding != Coding::reconstruct && in_data_units)
      stages.push_back(
          of_codes(coding == Coding::encode ? Step::codes_to_data : Step::codes_from_data));
    if (coding == Coding::encode) return stages;
    const bool gives_data = coding == Coding::decode || in_data_units;
    stages.push_back(decoding({gives_data ? Step::decode_to_data : Step::decode, scale}));
    return stages;
  }

 private:
  /// `weights` has a column for each variable.
  BlockRound round(const CodingJob& job, const BlockTable::Shares& shares,
                   const Matrix<double>& weights) const {
    return table_.round(job, shares, [&](Index /*job*/, BlockVariable& variable) {
      variable.parts = margins_[variable.number].parts();
      const double* own = weights.col(variable.number).data();
      variable.weights.assign(own, own + weights.rows());
    });
  }

  /// Only the variables that a component reads are needed, unless any gap is to be refused.
  BlockStage encoding(const CodingJob& job) const {
    const Matrix<double>& encoder = model_.encoder();
    std::vector<Index> read;
    for (Index k = 0; k < encoder.cols(); ++k) {
      if (job.missing == Missing::error ||
          count_where(encoder.col(k), [](double weight) { return weight > 0; }) > 0)
        read.push_back(k);
    }
    return {round(job, table_.shares_of(read), encoder), true, false};
  }

  BlockStage decoding(const CodingJob& job) const {
    return {round(job, table_.shares(), model_.decoder().transpose()), false, true};
  }

  BlockStage of_codes(CodingJob::Step step) const {
    std::vector<Index> leaders;
    for (Index l = 0; l < model_.rank(); ++l) leaders.push_back(model_.leading_variable(l));
    const std::set<Index> different(leaders.begin(), leaders.end());
    const std::vector<Index> share(different.begin(), different.end());
    const CodingJob job{step, Scale::pareto, Missing::mask, places_within(share, leaders)};
    return {round(job, {share}, model_.encoder()), false, false};
  }

  const BlockTable& table_;
  const Margins& margins_;
  const Model<double>& model_;
};

}  // namespace maxpca::detail
