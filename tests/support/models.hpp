#pragma once

// Made-up data with known answers, for the tests and the benchmarks.

#include <cmath>
#include <cstdint>

#include <maxpca/fit/model.hpp>
#include <maxpca/simulate/logistic.hpp>

namespace support {

using Eigen::Index;
using Eigen::MatrixXd;

inline maxpca::detail::Random random_stream(std::uint64_t seed) {
  return {seed, maxpca::detail::Stream::sample, -1};
}

/// Entries uniform on (0, 1), of which a share are 0.
inline MatrixXd random_matrix(Index rows, Index columns, maxpca::detail::Random& random,
                              double zeros = 0) {
  MatrixXd matrix(rows, columns);
  for (Index cell = 0; cell < matrix.size(); ++cell) {
    matrix(cell) = random.uniform() < zeros ? 0 : random.uniform();
  }
  return matrix;
}

/// A decoder with unit scales whose first `rank` variables are the factors themselves.
inline MatrixXd planted_decoder(Index variables, Index rank, std::uint64_t seed) {
  auto random = random_stream(seed);
  MatrixXd decoder = random_matrix(variables, rank, random).array().cube();
  decoder.topRows(rank).setIdentity();
  return decoder.array().colwise() / decoder.rowwise().sum().array();
}

inline maxpca::Model<double> planted_model(const MatrixXd& decoder) {
  return {decoder, MatrixXd::Identity(decoder.cols(), decoder.rows())};
}

/// Rows of the planted model, in which `noise` is the share of each variable's extremes that are
/// its own.
inline MatrixXd planted_sample(const MatrixXd& decoder, Index rows, double noise,
                               std::uint64_t seed) {
  MatrixXd sample = maxpca::sample_max_linear(decoder, rows, seed);
  auto random = random_stream(~seed);
  for (Index cell = 0; cell < sample.size() && noise > 0; ++cell) {
    sample(cell) = std::fmax((1 - noise) * sample(cell), noise / random.exponential());
  }
  return sample;
}

inline MatrixXd with_gaps(MatrixXd data, double share, std::uint64_t seed) {
  auto random = random_stream(seed + 1000);
  for (Index cell = 0; cell < data.size(); ++cell) {
    if (random.uniform() < share) data(cell) = NAN;
  }
  return data;
}

}  // namespace support
