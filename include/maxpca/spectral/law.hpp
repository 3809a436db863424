#pragma once

#include <maxpca/detail/hide_macros.inl>

/// \file
/// What follows from a measure S about the max-stable vector X that it describes.

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/algebra/span.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/spectral/measure.hpp>

namespace maxpca {
namespace detail {

template <typename Scalar>
void check_complete(const SpectralMeasure<Scalar>& measure, const char* purpose) {
  require(!measure.has_gaps(), purpose, " needs a measure without gaps");
}

/// A row or column vector with an entry for each variable, as a column.
template <typename Derived>
Matrix<typename Derived::Scalar> as_point(const Eigen::DenseBase<Derived>& point, Index variables,
                                          const char* name) {
  require(point.size() == variables && (point.rows() == 1 || point.cols() == 1), name,
          " must be a vector with an entry for each variable (", variables, "), got ", point.rows(),
          " x ", point.cols());
  Matrix<typename Derived::Scalar> entries = view(point);
  entries.resize(variables, 1);  // Keeps the entries, since their number stays.
  return entries;
}

}  // namespace detail

/// The exponent function of the measure's max-stable law, V(z) = Σ_i weight_i · max_k a_ik / z_k.
/// An entry of z may be infinite, to leave a variable out, or 0, with c / 0 = ∞ and 0 / 0 = 0.
template <typename Scalar, typename Derived>
Scalar exponent_function(const SpectralMeasure<Scalar>& measure,
                         const Eigen::DenseBase<Derived>& point) {
  detail::check_complete(measure, "the exponent function");
  const Matrix<Scalar> z = detail::as_point(point, measure.variables(), "the point");
  detail::check_entries<Scalar>(z, "the point", "non-negative", [](Scalar e) { return e >= 0; });
  Scalar sum = 0;
  for (Index i = 0; i < measure.size(); ++i) {
    Scalar largest = 0;
    for (Index k = 0; k < measure.variables(); ++k) {
      const Scalar mass = measure.weights()(i) * measure.atoms()(i, k);
      if (mass > 0) largest = std::max(largest, mass / std::abs(z(k)));
    }
    sum += largest;
  }
  return sum;
}

/// P(X ≤ z) = exp(−V(z)) for the measure's max-stable vector X and its exponent_function() V. It is
/// 0 where z has a negative entry.
template <typename Scalar, typename Derived>
Scalar distribution_function(const SpectralMeasure<Scalar>& measure,
                             const Eigen::DenseBase<Derived>& point) {
  const Matrix<Scalar> z = detail::as_point(point, measure.variables(), "the point");
  const Scalar exponent = exponent_function(measure, z.cwiseAbs());
  return z.minCoeff() < 0 ? 0 : std::exp(-exponent);
}

/// Σ_i weight_i · max_k a_ik / σ_k over some variables: 1 if they are fully dependent, and their
/// number if they are independent.
template <typename Scalar>
Scalar extremal_coefficient(const SpectralMeasure<Scalar>& measure,
                            const std::vector<Index>& variables) {
  detail::require(!variables.empty(), "at least one variable must be given");
  Vector<Scalar> point = Vector<Scalar>::Constant(measure.variables(), INFINITY);
  for (const Index k : variables) {
    detail::check_variable(k, measure.variables());
    detail::require(measure.scales()(k) > 0, "variable ", k, " must have a positive scale");
    point(k) = measure.scales()(k);
  }
  return exponent_function(measure, point);
}

/// The extremal coefficient of all variables.
template <typename Scalar>
Scalar extremal_coefficient(const SpectralMeasure<Scalar>& measure) {
  return extremal_coefficient(measure, detail::all_indices(measure.variables()));
}

/// χ = 2 − the pair's extremal coefficient: the chance that one is extreme when the other is.
/// It is exact for a known measure. For data use TailDependence: an estimated measure's atoms hold
/// the moderate values of rows that other variables made extreme, which pass for dependence here.
template <typename Scalar>
Scalar tail_dependence(const SpectralMeasure<Scalar>& measure, Index first, Index second) {
  return 2 - extremal_coefficient(measure, {first, second});
}

/// The paper's distance ρ between max_k b_k X_k and max_k c_k X_k:
/// Σ_i weight_i · |max_k b_k a_ik − max_k c_k a_ik|.
template <typename Scalar, typename First, typename Second>
Scalar spectral_distance(const SpectralMeasure<Scalar>& measure, const Eigen::DenseBase<First>& b,
                         const Eigen::DenseBase<Second>& c) {
  detail::check_complete(measure, "the spectral distance");
  const auto combination = [&](const auto& coefficients) {
    const char* name = "the coefficients";
    const Matrix<Scalar> column = detail::as_point(coefficients, measure.variables(), name);
    detail::check_non_negative<Scalar>(column, name);
    return detail::unchecked_product<Scalar>(measure.atoms(), column);
  };
  return measure.weights().dot((combination(b) - combination(c)).col(0).cwiseAbs());
}

/// Whether X can take a value: the support of its law is the ∨-span of the atoms that have weight.
template <typename Scalar, typename Derived>
bool in_support(const SpectralMeasure<Scalar>& measure, const Eigen::DenseBase<Derived>& point,
                double tolerance = span_tolerance<Scalar>) {
  detail::check_complete(measure, "the support");
  const Matrix<Scalar> x = detail::as_point(point, measure.variables(), "the point");
  const Matrix<Scalar> weighted = measure.weights().asDiagonal() * measure.atoms();
  return in_span(weighted.transpose(), x.cwiseAbs(), tolerance) && x.minCoeff() >= 0;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
