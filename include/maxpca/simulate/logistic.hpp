#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>
#include <cstdint>

#include <maxpca/simulate/max_linear.hpp>

namespace maxpca {
namespace detail {

/// β · log S for the positive stable S with E exp(−tS) = exp(−t^β), by Kanter's representation.
/// S itself overflows for a small β.
inline double scaled_log_stable(double beta, Random& random) {
  if (beta == 1) return 0;
  const double angle = pi * random.uniform();
  return beta * std::log(std::sin(beta * angle)) - std::log(std::sin(angle)) +
         (1 - beta) * std::log(std::sin((1 - beta) * angle) / random.exponential());
}

}  // namespace detail

/// Rows from the logistic law P(X ≤ z) = exp(−(Σ_k z_k^(−1/β))^β), with unit Fréchet margins.
/// β = 1 is independence, and β near 0 full dependence. X_k = (S / E_k)^β for a positive stable S
/// and independent exponential E_k (Stephenson, 2003).
template <typename Scalar = double>
Matrix<Scalar> sample_logistic(Index dimension, double beta, Index rows, std::uint64_t seed = 1) {
  detail::require(beta > 0 && beta <= 1, "beta must be above 0 and at most 1, got ", beta);
  const auto draw = [&](detail::Random& random, Vector<double>& row) {
    const double common = detail::scaled_log_stable(beta, random);
    for (double& value : detail::entries(row))
      value = std::exp(common - beta * std::log(random.exponential()));
  };
  return detail::sample_rows<Scalar>(rows, dimension, seed, draw);
}

/// Rows A ⋄ Z for a d × l matrix A and a logistic vector Z.
template <typename Derived>
Matrix<typename Derived::Scalar> sample_latent_logistic(
    const Eigen::DenseBase<Derived>& coefficients, double beta, Index rows,
    std::uint64_t seed = 1) {
  using Scalar = typename Derived::Scalar;
  const Matrix<Scalar> a = detail::view(coefficients);
  detail::check_non_negative<Scalar>(a, "the coefficients");
  return detail::map_rows<Scalar>(a, sample_logistic<Scalar>(a.cols(), beta, rows, seed));
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
