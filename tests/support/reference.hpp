#pragma once

// Plain versions of the definitions, to check the library's against.

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/simd/isa.hpp>
#include <maxpca/io/tables/table.hpp>
#include <maxpca/spectral/measure.hpp>

#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/models.hpp"

namespace support {

template <typename Matrix>
Matrix plain_product(const Matrix& left, const Matrix& right) {
  Matrix result = Matrix::Zero(left.rows(), right.cols());
  for (Index i = 0; i < left.rows(); ++i) {
    for (Index j = 0; j < right.cols(); ++j) {
      for (Index l = 0; l < left.cols(); ++l) {
        result(i, j) = std::max(result(i, j), left(i, l) * right(l, j));
      }
    }
  }
  return result;
}

/// By way of the d × d matrix B ⋄ W.
inline double plain_loss(const maxpca::SpectralMeasure<double>& measure, const MatrixXd& decoder,
                         const MatrixXd& encoder) {
  const MatrixXd map = plain_product(decoder, encoder).transpose();
  const MatrixXd rebuilt = plain_product(measure.atoms(), map);
  double loss = 0;
  for (Index i = 0; i < measure.size(); ++i) {
    for (Index k = 0; k < measure.variables(); ++k) {
      if (!measure.observed(i, k)) continue;
      loss += measure.weights()(i) * std::abs(rebuilt(i, k) - measure.atoms()(i, k));
    }
  }
  return loss;
}

/// The largest difference; infinite if the shapes or the places of NaN differ.
inline double distance(const MatrixXd& a, const MatrixXd& b) {
  if (a.rows() != b.rows() || a.cols() != b.cols()) return HUGE_VAL;
  double largest = 0;
  for (Index cell = 0; cell < a.size(); ++cell) {
    if (std::isnan(a(cell)) != std::isnan(b(cell))) return HUGE_VAL;
    largest = std::fmax(largest, std::abs(a(cell) - b(cell)));
  }
  return largest;
}

/// Atoms with zeros and, if asked, gaps, under unequal weights.
inline maxpca::SpectralMeasure<double> random_measure(Index atoms, Index variables,
                                                      std::uint64_t seed, double gaps = 0) {
  auto random = random_stream(seed);
  const MatrixXd values = random_matrix(atoms, variables, random, 0.1);
  const MatrixXd weights = random_matrix(atoms, 1, random);
  return {values, weights, random_matrix(atoms, variables, random, gaps).array() > 0};
}

inline std::vector<maxpca::detail::Isa> available_isas() {
  using maxpca::detail::Isa;
  std::vector<Isa> isas = {Isa::portable, Isa::avx2, Isa::avx512};
  isas.resize(static_cast<std::size_t>(maxpca::detail::hardware_isa()) + 1);
  return isas;
}

/// Five standard errors of an observed share.
inline double sampling_error(double probability, Index rows) {
  return 5 * std::sqrt(probability * (1 - probability) / static_cast<double>(rows));
}

inline MatrixXd danube() {
  return maxpca::io::read_table(data_file("data/danube_events.csv")).values;
}

}  // namespace support
