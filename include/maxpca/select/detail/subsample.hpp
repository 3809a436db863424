#pragma once

#include <cmath>
#include <vector>

#include <maxpca/spectral/estimate.hpp>

namespace maxpca::detail {

/// Data that subsamples are drawn from, with the threshold fixed at the level that it comes to on
/// the whole. All subsamples then estimate the same quantity.
template <typename Scalar>
class Population {
 public:
  Population(const View<Scalar>& data, const EstimateOptions& options)
      : data_(data), options_(options) {
    options_.threshold = Threshold::level(estimate<Scalar>(data, options).level);
    rows_ = options.missing == Missing::drop_rows ? complete_rows<Scalar>(data)
                                                  : all_indices(data.rows());
  }

  Index size() const { return size_of(rows_); }
  const EstimateOptions& options() const { return options_; }

  Matrix<Scalar> rows(std::vector<Index> places) const {
    for (Index& place : places) place = at(rows_, place);
    return select_rows<Scalar>(data_, places);
  }

 private:
  const View<Scalar>& data_;
  EstimateOptions options_;
  std::vector<Index> rows_;
};

/// A column can be constant in a subsample, and would then be extreme in every row. It becomes
/// gaps.
template <typename Scalar>
void mask_constant_columns(Matrix<Scalar>& sample) {
  for (Index k = 0; k < sample.cols(); ++k) {
    Scalar least = INFINITY;
    Scalar most = -INFINITY;
    for (const Scalar value : entries(sample.col(k))) {
      least = std::fmin(least, value);
      most = std::fmax(most, value);
    }
    if (least == most) sample.col(k).setConstant(static_cast<Scalar>(gap));
  }
}

}  // namespace maxpca::detail
