#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <type_traits>

#include <maxpca/detail/symmetric_eigen.hpp>
#include <maxpca/simulate/max_linear.hpp>

namespace maxpca {
namespace detail {

/// A matrix L such that G = L · (standard normals) has Var(G_j − G_k) = Γ_jk. It may be singular.
template <typename Scalar>
Matrix<Scalar> gaussian_root(const Matrix<Scalar>& variogram, double precision) {
  const Index d = variogram.rows();
  require(d >= 1 && variogram.cols() == d, "the variogram must be square, got ", d, " x ",
          variogram.cols());
  check_non_negative<Scalar>(variogram, "the variogram");
  const double slack = precision * variogram.maxCoeff();
  Matrix<Scalar> covariance(d, d);  // Of G − G_0.
  for (Index j = 0; j < d; ++j) {
    require(variogram(j, j) == 0, "the variogram's diagonal must be 0, got ", variogram(j, j),
            " at row ", j, " (counting from 0)");
    for (Index k = 0; k < d; ++k) {
      require(std::abs(variogram(j, k) - variogram(k, j)) <= slack,
              "the variogram must be symmetric, but differs at row ", j, ", column ", k,
              " (counting from 0)");
      covariance(j, k) = (variogram(j, 0) + variogram(k, 0) - variogram(j, k)) / 2;
    }
  }
  const Spectrum<Scalar> spectrum = symmetric_eigen(covariance);
  require(spectrum.values(d - 1) >= -slack * static_cast<double>(d),
          "the variogram must be conditionally negative definite, but its covariance has the "
          "eigenvalue ",
          spectrum.values(d - 1));
  Matrix<Scalar> root = spectrum.vectors;
  for (Index j = 0; j < d; ++j) root.col(j) *= std::sqrt(std::max(spectrum.values(j), Scalar(0)));
  return root;
}

/// One exact draw by extremal functions (Dombry, Engelke and Oesting, 2016): at each site in turn,
/// go through the Poisson points that could be the largest there, and keep one unless it would have
/// been seen at an earlier site.
template <typename Scalar>
void draw_husler_reiss(const Matrix<Scalar>& variogram, const Matrix<Scalar>& root, Random& random,
                       Vector<double>& row) {
  const Index d = row.size();
  Vector<Scalar> normals(d);
  row.setZero();
  for (Index site = 0; site < d; ++site) {
    double arrival = random.exponential();
    while (1 / arrival > row(site)) {
      for (Scalar& normal : entries(normals)) normal = random.normal();
      const Vector<Scalar> gaussian = root * normals;
      const auto value = [&](Index k) {
        return std::exp(gaussian(k) - gaussian(site) - variogram(k, site) / 2) / arrival;
      };
      Index earlier = 0;
      while (earlier < site && value(earlier) < row(earlier)) ++earlier;
      for (Index k = site; k < d && earlier == site; ++k) row(k) = std::max(row(k), value(k));
      arrival += random.exponential();
    }
  }
}

}  // namespace detail

/// Rows from the Hüsler–Reiss law with the variogram matrix Γ_jk = Var(G_j − G_k), and unit Fréchet
/// margins. A pair's extremal coefficient is 2 Φ(√Γ_jk / 2). A row costs O(d³).
template <typename Derived>
Matrix<typename Derived::Scalar> sample_husler_reiss(const Eigen::DenseBase<Derived>& variogram,
                                                     Index rows, std::uint64_t seed = 1) {
  using Scalar = typename Derived::Scalar;
  // Always double, but named through Scalar: only a caller then compiles the eigenvalue solver.
  using Wide = std::common_type_t<Scalar, double>;
  const Matrix<Wide> gamma = detail::view(variogram).template cast<Wide>();
  const Matrix<Wide> root = detail::gaussian_root(gamma, 1e-6);
  const auto draw = [&](detail::Random& random, Vector<double>& row) {
    detail::draw_husler_reiss(gamma, root, random, row);
  };
  return detail::sample_rows<Scalar>(rows, gamma.rows(), seed, draw);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
