#pragma once

#include <tuple>
#include <utility>
#include <vector>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/analysis/detail/blocks/block.hpp>
#include <maxpca/analysis/detail/notes.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca::detail {

/// Applies a block's part of a model to new rows. Its variables come with their margins' parts, and
/// with their entries of the encoder or the decoder.
struct CodingJob {
  enum class Step { encode, decode, decode_to_data, codes_to_data, codes_from_data };

  Step step = Step::encode;
  Scale scale = Scale::pareto;
  Missing missing = Missing::mask;
  std::vector<Index> leaders =
      {};  ///< For each component, its leading variable's place in the block.

  auto fields() { return std::tie(step, scale, missing, leaders); }

  Dataset operator()(const ColumnBlock& block, Matrix<double> rows) const {
    if (step == Step::encode) return encoded(block, Dataset(std::move(rows), block.data.names));
    if (step == Step::decode) return Dataset(decoded(block, std::move(rows)));
    const Margins margins = block.margins();
    if (step == Step::decode_to_data)
      return Dataset(margins.to_data(decoded(block, std::move(rows)), scale));
    const Margins leading = margins_at(margins, leaders);
    return Dataset(step == Step::codes_to_data ? leading.to_data(rows) : leading.to_standard(rows));
  }

 private:
  /// A row for each variable.
  static Matrix<double> weights_of(const ColumnBlock& block) {
    Matrix<double> weights(size_of(block.variables), size_of(block.variables.front().weights));
    for (Index k = 0; k < weights.rows(); ++k) {
      for (Index l = 0; l < weights.cols(); ++l)
        weights(k, l) = at(at(block.variables, k).weights, l);
    }
    return weights;
  }

  /// A code to which the block adds nothing is a gap.
  Dataset encoded(const ColumnBlock& block, Dataset rows) const {
    const Margins margins = block.margins();
    check_consistent(rows);
    apply_missing(rows, missing);
    note_beyond_record(rows, margins);
    Matrix<double> standard = margins.to_standard(rows.values, scale);
    zero_gaps(standard);
    Dataset codes(map_rows<double>(Matrix<double>(weights_of(block).transpose()), standard));
    for (double& code : entries(codes.values)) code = code > 0 ? code : gap;
    codes.notes = std::move(rows.notes);
    return codes;
  }

  static Matrix<double> decoded(const ColumnBlock& block, Matrix<double> codes) {
    const Matrix<double> decoder = weights_of(block);
    check_columns(codes.cols(), decoder.cols(), "the codes");
    const Mask observed = zero_gaps(codes);
    check_factor<double>(codes, "the codes");
    Matrix<double> rows = map_rows<double>(decoder, codes);
    mark_unknown(rows, observed);
    return rows;
  }
};

}  // namespace maxpca::detail
