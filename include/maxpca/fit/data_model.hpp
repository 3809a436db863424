#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/fit/fit.hpp>
#include <maxpca/law/joint_law.hpp>
#include <maxpca/margins/margins.hpp>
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
};

namespace detail {

inline void check_names(const std::vector<std::string>& names, Index variables) {
  require(size_of(names) == variables, "there must be a name for each variable (", variables,
          "), got ", names.size());
  std::set<std::string> seen;
  for (const std::string& name : names) {
    require(seen.insert(name).second, "the variables' names must differ, but '", name.c_str(),
            "' is there twice");
  }
}

inline void check_rows_per_year(double rows_per_year) {
  require(rows_per_year > 0 && std::isfinite(rows_per_year),
          "the rows per year must be positive and finite, got ", rows_per_year);
}

inline void check_consistent(const DataModel& fitted) {
  const Index variables = fitted.model.variables();
  check_names(fitted.variables, variables);
  require(fitted.margins.variables() == variables && fitted.measure.variables() == variables,
          "the margins and the measure must have the model's ", variables, " variables, got ",
          fitted.margins.variables(), " and ", fitted.measure.variables());
  const EstimatedMeasure<double>& measure = fitted.measure;
  require(measure.level > 0 && std::isfinite(measure.level),
          "the threshold level must be positive and finite, got ", measure.level);
  require(measure.radii.size() == measure.size() && size_of(measure.source_rows) == measure.size(),
          "the measure must have a radius and a row for each atom (", measure.size(), ")");
  for (const double radius : entries(measure.radii)) {
    require(radius > measure.level && std::isfinite(radius),
            "each radius must be finite and above the threshold, got ", radius);
  }
  require(fitted.loss >= 0 && std::isfinite(fitted.loss),
          "the loss must be finite and non-negative, got ", fitted.loss);
  if (fitted.rows_per_year) check_rows_per_year(*fitted.rows_per_year);
  check_stations(fitted.stations);
  for (const int day : fitted.days_of_year) {
    require(day >= 1 && day <= 365, "a day of the year must be between 1 and 365, got ", day);
  }
  if (!fitted.law) return;
  require(fitted.days_of_year.empty() || size_of(fitted.days_of_year) == fitted.law->rows(),
          "there must be a day of the year for each row of the joint law (", fitted.law->rows(),
          "), got ", fitted.days_of_year.size());
  require(fitted.law->variables() == variables, "the joint law must have the model's ", variables,
          " variables, got ", fitted.law->variables());
  for (Index k = 0; k < variables; ++k) {
    const Index observed = fitted.law->rows() - size_of(at(fitted.law->record(), k).fills);
    require(observed == size_of(fitted.margins[k].record()), "the joint law and the margin of ",
            at(fitted.variables, k).c_str(), " must have the same number of values, got ", observed,
            " and ", fitted.margins[k].record().size());
  }
}

inline void check_rebuilt(const DataModel& fitted, Index variable, bool rebuilt) {
  require(rebuilt, "the model rebuilds no extreme of ", at(fitted.variables, variable).c_str(),
          "; fit a higher rank");
}

/// What the gaps of a row leave at 0 in its result is unknown, so it becomes NaN.
inline void mark_unknown(Matrix<double>& result, const Mask& observed) {
  const Mask complete = observed.rowwise().all();
  for (Index cell = 0; cell < result.size(); ++cell) {
    if (result(cell) == 0 && !complete(cell % result.rows())) result(cell) = gap;
  }
}

/// The codes of rows with gaps, or their reconstruction.
inline Matrix<double> map_observed(const Model<double>& model, Matrix<double> rows, bool rebuild) {
  const Mask observed = !rows.array().isNaN();
  rows = observed.select(rows, 0);
  Matrix<double> result = model.encode(rows, observed);
  if (rebuild) result = model.decode(result);
  mark_unknown(result, observed);
  return result;
}

/// The margin of each component's leading variable.
inline Margins leading_margins(const DataModel& fitted) {
  std::vector<Margin> leading;
  for (Index l = 0; l < fitted.model.rank(); ++l) {
    leading.push_back(fitted.margins[fitted.model.leading_variable(l)]);
  }
  return {std::move(leading), fitted.margins.side()};
}

}  // namespace detail

/// The options of the steps that fit_data_model() runs.
struct DataModelOptions {
  FitOptions fit;  ///< They steer the search. Their seed and threads also serve the joint law.
  EstimateOptions estimate;  ///< They choose the extreme rows, and say what to do about gaps.
  Side side = Side::upper;   ///< Whether large or small values are the extremes.
  std::optional<double> tail_level;  ///< Where each tail begins; see MarginOptions::tail_level.
};

namespace detail {

/// A fit, with the margins of the data that it came from. It has no joint law yet.
inline DataModel with_margins(const FitResult<double>& result, EstimatedMeasure<double> measure,
                              const Matrix<double>& values, std::vector<std::string> names,
                              const DataModelOptions& options) {
  return {std::move(names),
          result.model,
          Margins(values, {options.side, Missing::mask, options.tail_level, options.fit.threads}),
          std::move(measure),
          options.fit.seed,
          result.loss};
}

inline JointLaw joint_law_of(const Matrix<double>& values, const DataModelOptions& options) {
  return fit_joint_law(oriented(values, options.side), {options.fit.seed, options.fit.threads});
}

}  // namespace detail

/// Fits the components, the margins and the joint law of raw data with named columns.
template <typename Derived>
DataModel fit_data_model(const Eigen::DenseBase<Derived>& data, std::vector<std::string> names,
                         Index rank, const DataModelOptions& options = {}) {
  detail::check_names(names, data.cols());
  detail::check_options(options.fit, data.cols(), rank);
  Matrix<double> values = detail::view(data).template cast<double>();
  auto measure = estimate_spectral_measure(detail::oriented(values, options.side),
                                           detail::on_threads(options.estimate, options.fit));
  if (options.estimate.missing == Missing::drop_rows) {
    values = detail::select_rows<double>(values, detail::rows_to_keep<double>(values));
  }
  const FitResult<double> result = fit(measure, rank, options.fit);
  DataModel fitted =
      detail::with_margins(result, std::move(measure), values, std::move(names), options);
  fitted.law = detail::joint_law_of(values, options);
  return fitted;
}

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

#include <maxpca/detail/restore_macros.inl>
