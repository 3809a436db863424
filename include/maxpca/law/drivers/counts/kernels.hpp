#pragma once

#include <maxpca/law/detail/pass_kernels.hpp>

namespace maxpca::detail {

/// The kernels take columns of so many numbers, or of a multiple of that.
inline constexpr Index column_unit = 32;

/// A constant, and some columns times a factor each.
struct Combination {
  struct Term {
    const float* column;
    float factor;
  };

  Term terms[3];
  float constant;
};

/// At the severity M, a variable passes where its normal is above
///
///     base + gain · (exp(scale · (centre − M)) − 1)
struct DrivenLevels {
  const float* bases;
  const float* gains;
  const float* scales;
  const float* centres;
  const float* log_shares;  ///< A column for each shared driver, and then the local shares.
  const float* local;
  const float* drivers;
  Index count;  ///< Of the shared drivers.
};

/// A variable passes where its normal reaches its limit times the factor.
struct PassTest {
  const float* normals;
  const float* limits;
  float factor;
  const float* weights;  ///< These two are added up over the variables that pass.
  const float* biases;
};

struct PassSums {
  double weight;
  double bias;
};

}  // namespace maxpca::detail

#define MAXPCA_KERNELS "maxpca/law/drivers/counts/kernels.inl"
#include <maxpca/detail/simd/instantiate.hpp>
