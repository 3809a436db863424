#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <utility>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/spectral/measure.hpp>
#include <maxpca/spectral/norm.hpp>

namespace maxpca {
namespace detail {

/// The measure Σ weight_i ‖r_i‖ · δ(r_i / ‖r_i‖) of the rows r_i that are not 0.
template <typename Scalar>
SpectralMeasure<Scalar> on_sphere(const Matrix<Scalar>& rows, const Vector<Scalar>& weights,
                                  Norm norm, const Mask& observed = {}) {
  const Vector<double> norms = row_norms(rows, norm);
  Index count = 0;
  for (const double size : entries(norms)) count += size > 0;
  require(count > 0, "the map must not send every atom to 0");
  Matrix<Scalar> atoms(count, rows.cols());
  Vector<Scalar> masses(count);
  Mask kept(observed.size() > 0 ? count : 0, rows.cols());
  for (Index i = 0, next = 0; i < rows.rows(); ++i) {
    if (norms(i) == 0) continue;
    const auto size = static_cast<Scalar>(norms(i));
    for (Index k = 0; k < rows.cols(); ++k) {
      atoms(next, k) = rows(i, k) / size;
      if (observed.size() > 0) kept(next, k) = observed(i, k);
    }
    masses(next++) = weights(i) * size;
  }
  return {std::move(atoms), masses, std::move(kept)};
}

}  // namespace detail

/// The same law, with the atoms on the unit sphere of another norm.
template <typename Scalar>
SpectralMeasure<Scalar> change_norm(const SpectralMeasure<Scalar>& measure, Norm norm) {
  return detail::on_sphere(measure.atoms(), measure.weights(), norm, measure.mask());
}

/// The measure of A ⋄ Z for a d × l matrix A and l independent unit Fréchet factors Z: an atom for
/// each column of A.
template <typename Derived>
SpectralMeasure<typename Derived::Scalar> max_linear_measure(
    const Eigen::DenseBase<Derived>& coefficients, Norm norm = Norm::max) {
  using Scalar = typename Derived::Scalar;
  const auto a = detail::view(coefficients);
  detail::check_non_negative<Scalar>(a, "the coefficients");
  return detail::on_sphere<Scalar>(a.transpose(), Vector<Scalar>::Ones(a.cols()), norm);
}

/// The measure of H ⋄ X for a q × d matrix H. A gap adds nothing to the product. With H = W it is
/// the encoded law, and B takes that on to the reconstructed one.
template <typename Scalar, typename Derived>
SpectralMeasure<Scalar> push_forward(const SpectralMeasure<Scalar>& measure,
                                     const Eigen::DenseBase<Derived>& map, Norm norm = Norm::max) {
  const Matrix<Scalar> h = detail::view(map);
  detail::require(h.cols() == measure.variables(), "the map must have a column for each variable (",
                  measure.variables(), "), got ", h.cols());
  detail::check_non_negative<Scalar>(h, "the map");
  return detail::on_sphere(detail::map_rows<Scalar>(h, measure.atoms()), measure.weights(), norm);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
