#pragma once

#include <functional>
#include <utility>
#include <vector>

#include <maxpca/spectral/estimate.hpp>

namespace maxpca::detail {

/// Data that subsamples are drawn from, with the threshold fixed at the level that it comes to on
/// the whole. All subsamples then estimate the same quantity.
template <typename Scalar>
class Population {
 public:
  Population(const View<Scalar>& data, const EstimateOptions& options)
      : data_(data),
        whole_(estimate<Scalar>(data, options)),
        ranked_(data, options.threads),
        rows_(options.missing == Missing::drop_rows ? complete_rows<Scalar>(data)
                                                    : all_indices(data.rows())) {}

  Index size() const { return size_of(rows_); }
  const EstimatedMeasure<Scalar>& whole() const { return whole_; }

  Matrix<Scalar> rows(std::vector<Index> places) const {
    return select_rows<Scalar>(data_, rows_at(std::move(places)));
  }

  /// The measure of a subsample, in which constant columns are gaps. `name` is for the error.
  EstimatedMeasure<Scalar> measure(std::vector<Index> places, const char* name) const {
    const RankedData ranked(ranked_, rows_at(std::move(places)));
    const Vector<double> norms =
        row_norms(ranked.rows(), ranked.columns(), whole_.norm, std::cref(ranked));
    require(norms.maxCoeff() > whole_.level, "the threshold must leave a row in each ", name,
            ", but one has no norm above ", whole_.level, "; lower it");
    return measure_above<Scalar>(ranked, ranked.columns(), norms, whole_.norm, whole_.level);
  }

 private:
  std::vector<Index> rows_at(std::vector<Index> places) const {
    for (Index& place : places) place = at(rows_, place);
    return places;
  }

  const View<Scalar>& data_;
  EstimatedMeasure<Scalar> whole_;
  RankedData ranked_;
  std::vector<Index> rows_;
};

}  // namespace maxpca::detail
