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
        ranked_(rank_data<Scalar>(data, options)),
        rows_(options.missing == Missing::drop_rows ? rows_to_keep<Scalar>(data)
                                                    : all_indices(data.rows())),
        whole_(measure_of_rows(options)) {}

  Index size() const { return size_of(rows_); }
  const EstimatedMeasure<Scalar>& whole() const { return whole_; }

  Matrix<Scalar> rows(std::vector<Index> places) const {
    return select_rows<Scalar>(data_, rows_at(std::move(places)));
  }

  /// The measure of a subsample, in which constant columns are gaps. `name` is for the error.
  EstimatedMeasure<Scalar> measure(std::vector<Index> places, const char* name) const {
    const RankedData ranked(ranked_, rows_at(std::move(places)));
    const Vector<double> norms = ranked.norms(whole_.norm, 1);
    require(norms.maxCoeff() > whole_.level, "the threshold must leave a row in each ", name,
            ", but one has no norm above ", whole_.level, "; lower it");
    return measure_above<Scalar>(ranked, ranked.columns(), norms, whole_.norm, whole_.level);
  }

 private:
  /// What estimate_spectral_measure gives, from the ranks that are already there.
  EstimatedMeasure<Scalar> measure_of_rows(const EstimateOptions& options) const {
    if (size() == ranked_.rows()) {
      return measure_of<Scalar>(ranked_, size(), ranked_.columns(), options);
    }
    const RankedData kept(ranked_, rows_);
    for (Index k = 0; k < kept.columns(); ++k) check_varies(kept.varies(k), false, k);
    EstimatedMeasure<Scalar> measure = measure_of<Scalar>(kept, size(), kept.columns(), options);
    measure.source_rows = rows_at(std::move(measure.source_rows));
    return measure;
  }

  std::vector<Index> rows_at(std::vector<Index> places) const {
    for (Index& place : places) place = at(rows_, place);
    return places;
  }

  const View<Scalar>& data_;
  RankedData ranked_;
  std::vector<Index> rows_;
  EstimatedMeasure<Scalar> whole_;
};

}  // namespace maxpca::detail
