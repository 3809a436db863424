#pragma once

#include <limits>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// A pair (B, W) during a search, in no canonical form.
struct Factors {
  Matrix<double> decoder;
  Matrix<double> encoder;

  Index rank() const { return encoder.rows(); }
  Index variables() const { return encoder.cols(); }
};

struct Candidate {
  Factors factors;
  double loss = std::numeric_limits<double>::infinity();
};

}  // namespace maxpca::detail
