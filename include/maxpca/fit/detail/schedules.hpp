#pragma once

#include <maxpca/fit/detail/search_kernels.hpp>

namespace maxpca::detail {

/// A run of Adam steps on one stand-in for the loss.
struct Stage {
  Smoothing smoothing;
  int steps;
  float first_rate;
  float last_rate;
  float drift;  ///< The growth of entries that win no maximum, as a share of the rate.
  Index batch;  ///< The most tiles that one step reads.
};

/// How one descent begins and goes on.
struct Schedule {
  float background;  ///< A new component's entries of W, beside the 1 of its anchor.
  float encoder_floor;
  float decoder_floor;
  Stage stages[4];
};

/// A soft descent, from high floors and a low q, lets components travel far. A sharp one keeps a
/// component on a variable that a soft one would give up. Data differ in which they need, so the
/// search mixes them. Each ends on the true maximum, as ℓ_q norms rank some minima wrongly.
namespace schedule {

inline constexpr Index short_batch = 4;
inline constexpr Index long_batch = 32;

constexpr Stage smooth(int squarings, int steps, float first_rate, float last_rate, float huber,
                       Index batch = short_batch) {
  return {{squarings, 1 / huber}, steps, first_rate, last_rate, 0, batch};
}

constexpr Stage exact(int steps, float first_rate, float last_rate, float huber, float drift,
                      Index batch = short_batch) {
  return {{0, 1 / huber}, steps, first_rate, last_rate, drift, batch};
}

// clang-format off
inline constexpr Schedule soft_start{0.3F, 0, 0.05F, {
    smooth(1, 15, 0.30F, 0.20F, 0.05F),
    smooth(2, 20, 0.30F, 0.10F, 0.02F),
    smooth(3, 20, 0.15F, 0.05F, 0.01F),
    exact(25, 0.06F, 0, 0.005F, 0.5F)}};

inline constexpr Schedule sharp_start{0.05F, 0, 0.05F, {
    smooth(2, 25, 0.20F, 0.10F, 0.01F),
    smooth(3, 25, 0.15F, 0.05F, 0.01F),
    exact(30, 0.06F, 0, 0.005F, 0.5F)}};

inline constexpr Schedule soft_hop{0.3F, 0.25F, 0.05F, {
    smooth(2, 20, 0.40F, 0.20F, 0.030F),
    smooth(3, 15, 0.20F, 0.10F, 0.015F),
    smooth(4, 15, 0.10F, 0.04F, 0.010F),
    exact(30, 0.05F, 0, 0.005F, 0.5F)}};

inline constexpr Schedule sharp_hop{0.05F, 0.05F, 0.05F, {
    smooth(3, 30, 0.20F, 0.08F, 0.010F),
    smooth(4, 20, 0.10F, 0.04F, 0.005F),
    exact(30, 0.05F, 0, 0.005F, 0.5F)}};

inline constexpr Schedule finish{0, 0.1F, 0.02F, {
    smooth(4, 100, 0.06F, 0.01F, 0.003F),
    exact(240, 0.04F, 0.004F, 0.002F, 0.2F, long_batch),
    exact(80, 0.004F, 0, 0.0003F, 0, long_batch)}};
// clang-format on

}  // namespace schedule
}  // namespace maxpca::detail
