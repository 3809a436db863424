#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/fit/fit.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca {

/// The options of the steps that fit_data_model() runs.
struct DataModelOptions {
  FitOptions fit;  ///< They steer the search. Their seed and threads also serve the joint law.
  EstimateOptions estimate;  ///< They choose the extreme rows, and say what to do about gaps.
  Side side = Side::upper;   ///< Whether large or small values are the extremes.
  std::optional<double> tail_level;  ///< Where each tail begins; see MarginOptions::tail_level.
  std::vector<Index> low = {};  ///< The columns whose extremes are low; see MarginOptions::low.
  bool lone_tails = false;  ///< Whether each tail is fitted alone; see MarginOptions::lone_tails.

  /// With these, the joint law allows for seasons; see JointLawOptions::days_of_year.
  std::vector<int> days_of_year = {};
};

namespace detail {

MAXPCA_INLINE DataModel data_model_of(Matrix<double> values, std::vector<std::string> names,
                                      Index rank, DataModelOptions options);

MAXPCA_INLINE Margins margins_of(const Matrix<double>& values, const DataModelOptions& options,
                                 const RowNamer& name_row = {}, bool are_peak_lists = false);

/// Drops the rows with a gap, and their days, if the options ask for that.
MAXPCA_INLINE void drop_rows(Matrix<double>& values, DataModelOptions& options);

MAXPCA_INLINE JointLaw joint_law_of(const Matrix<double>& values, const DataModelOptions& options);

}  // namespace detail

/// Fits the components, the margins and the joint law of raw data with named columns.
template <typename Derived>
DataModel fit_data_model(const Eigen::DenseBase<Derived>& data, std::vector<std::string> names,
                         Index rank, const DataModelOptions& options = {}) {
  return detail::data_model_of(detail::view(data).template cast<double>(), std::move(names), rank,
                               options);
}

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/fit_data_model.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
