#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/fit/model.hpp>
#include <maxpca/grid_layout.hpp>
#include <maxpca/law/joint_law.hpp>
#include <maxpca/margins/known_level.hpp>
#include <maxpca/margins/margins.hpp>
#include <maxpca/risk/conditions/adjusted_record.hpp>
#include <maxpca/risk/years/year_law.hpp>
#include <maxpca/spectral/estimate.hpp>
#include <maxpca/station.hpp>

namespace maxpca {

/// A fitted model with all that it takes to work in data units. This is what a model file holds.
struct DataModel {
  std::vector<std::string> variables;  ///< The names, all different.
  Model<double> model;  ///< The encoder and the decoder, which work on a standard scale.
  Margins margins;      ///< They convert between data units and the standard scales.
  EstimatedMeasure<double> measure;  ///< The measure of the data, to which the model was fitted.
  std::uint64_t seed;  ///< The seed of the fit, which risk answers also use by default.
  double loss;         ///< The model's reconstruction_error() on `measure`.

  /// What risk figures follow from. A model from a file of format version 1 has none.
  std::optional<JointLaw> law = std::nullopt;

  /// The rows in a year of the record, if that is known. Levels in years and return periods use it.
  std::optional<double> rows_per_year = std::nullopt;

  /// Whether the extreme rows clustered in time, so that a return period counts an event
  /// repeatedly.
  bool clustered = false;

  std::vector<Station> stations = {};  ///< Where the variables were measured, if that is known.

  /// For each row of the law's record, its day of a year without 29 February, from 1 to 365. It is
  /// empty if the record had no dates. A catalogue's seasons follow these.
  std::vector<int> days_of_year = {};

  /// The window within which each row holds the variables' extremes, if the record was declustered.
  std::optional<std::chrono::seconds> window = std::nullopt;

  /// A covariate's effects or the volatility, with the margins that are left without them; or null.
  /// `margins` stay those of the plain record. Its type is internal, and for the library's own use.
  std::shared_ptr<const detail::AdjustedRecord> adjusted = nullptr;

  /// Whether the components are those of anomalies, so that Analysis::encode needs dated rows.
  bool anomalies = false;

  /// What answers must warn of. Its type is internal, and for the library's own use.
  detail::Unmodelled unmodelled = {};
  /// How the number of events varies from year to year. Its type is internal, and for the library's
  /// own use.
  detail::YearLaw years = {};

  /// The array that the variables are the cells of, if that is known.
  std::optional<GridLayout> grid = std::nullopt;
};

/// The model with the user's own levels and bounds in place of those that were fitted. Its joint
/// law then supplies only the dependence of those variables.
///
/// A variable's curve passes through its levels, and joins the record below the first. A bound
/// truncates the tail. For a variable that is studied on its lower side, the levels fall with their
/// periods and the bound is a lower one. Throws std::invalid_argument for an unknown variable, for
/// levels that are out of order, and for a bound that the record passes. With a covariate, the
/// levels are those of the record's last year. A model with volatility takes none.
MAXPCA_INLINE DataModel with_known_levels(DataModel fitted, const std::vector<KnownLevel>& known);

namespace detail {

MAXPCA_INLINE void check_consistent(const DataModel& fitted);

MAXPCA_INLINE void check_rebuilt(const DataModel& fitted, Index variable, bool rebuilt);

/// Puts 0 in each gap, and returns where there was none.
MAXPCA_INLINE Mask zero_gaps(Matrix<double>& rows);

/// What the gaps of a row leave at 0 in its result is unknown, so it becomes NaN.
MAXPCA_INLINE void mark_unknown(Matrix<double>& result, const Mask& observed);

/// The codes of rows with gaps, or their reconstruction.
MAXPCA_INLINE Matrix<double> map_observed(const Model<double>& model, Matrix<double> rows,
                                          bool rebuild);

/// The margins of some variables, in that order.
MAXPCA_INLINE Margins margins_at(const Margins& margins, const std::vector<Index>& variables);

/// The margin of each component's leading variable.
MAXPCA_INLINE Margins leading_margins(const DataModel& fitted);

}  // namespace detail

/// Encodes rows that are in data units, and gives their codes on a standard scale. A gap adds
/// nothing to a code, and a code that only gaps would feed is NaN.
template <typename Derived>
Matrix<double> encode(const DataModel& fitted, const Eigen::DenseBase<Derived>& data,
                      Scale scale = Scale::pareto) {
  return detail::map_observed(
      fitted.model, fitted.margins.to_standard(data.derived().template cast<double>(), scale),
      /*rebuild=*/false);
}

/// The codes, each in the units of its component's leading variable, whose entry of W is 1.
template <typename Derived>
Matrix<double> encode_in_data_units(const DataModel& fitted,
                                    const Eigen::DenseBase<Derived>& data) {
  return detail::leading_margins(fitted).to_data(encode(fitted, data));
}

/// Rebuilds rows that are in data units, and gives the result on a standard scale. It fills gaps
/// where it can.
template <typename Derived>
Matrix<double> reconstruct(const DataModel& fitted, const Eigen::DenseBase<Derived>& data,
                           Scale scale) {
  return detail::map_observed(
      fitted.model, fitted.margins.to_standard(data.derived().template cast<double>(), scale),
      /*rebuild=*/true);
}

/// The reconstruction in data units, by way of the Pareto scale.
template <typename Derived>
Matrix<double> reconstruct(const DataModel& fitted, const Eigen::DenseBase<Derived>& data) {
  return fitted.margins.to_data(reconstruct(fitted, data, Scale::pareto));
}

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/data_model.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
