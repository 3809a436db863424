#pragma once

#include <algorithm>
#include <cmath>

#include <maxpca/fit/detail/search_kernels.hpp>

namespace maxpca::detail {

inline constexpr Index short_batch = 4;
inline constexpr Index long_batch = 32;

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

  /// The first ℓ_q norm averages a whole row of W, which finds the broad structure of many
  /// variables well but takes longer to undo. So short stages trade the size of their batch for
  /// more steps.
  Schedule for_variables(Index variables) const {
    const auto count = static_cast<float>(variables);
    const auto q = static_cast<float>(1 << stages[0].smoothing.squarings);
    const float thinning = std::pow(std::min(1.0F, 1000 / count), 1 / q);
    const float stretch = std::clamp(std::log2(count / 64) / 2, 1.0F, 2.0F);
    Schedule sized = *this;
    sized.background *= thinning;
    sized.encoder_floor *= thinning;
    for (Stage& stage : sized.stages) {
      if (stage.batch > short_batch || stretch < 1.25F) continue;
      stage.steps = static_cast<int>(static_cast<float>(stage.steps) * stretch);
      stage.batch /= 2;
    }
    return sized;
  }
};

/// Raises a packed model's small entries to a floor, from which a descent on logarithms can bring
/// them back.
inline void revive(Buffer<float>& model, const Schedule& plan) {
  for (Index entry = 0; entry < size_of(model); ++entry) {
    const float floor = 2 * entry < size_of(model) ? plan.encoder_floor : plan.decoder_floor;
    at(model, entry) = std::max(at(model, entry), floor);
  }
}

/// A soft descent, from high floors and a low q, lets components travel far. A sharp one keeps a
/// component on a variable that a soft one would give up. Data differ in which they need, so the
/// search mixes them. Each ends on the true maximum, as ℓ_q norms rank some minima wrongly.
namespace schedule {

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
    exact(240, 0.04F, 0.004F, 0.002F, 0.2F, 2 * short_batch),
    exact(80, 0.004F, 0, 0.0003F, 0, long_batch)}};

/// For the rows of B that a sketch lacks.
inline constexpr Stage lift[]{
    smooth(3, 20, 0.30F, 0.10F, 0.010F, 1),
    exact(20, 0.10F, 0, 0.005F, 0.5F, 2)};

/// The largest of many entries at this floor is about the ordinary level of a variable.
inline float faint(Index variables) {
  return std::min(0.1F, 1 / std::sqrt(static_cast<float>(variables)));
}

/// A soft hop whose last stage goes just far enough to rank it, since wide_finish follows.
inline Schedule wide_hop(Index variables) {
  Schedule plan = soft_hop.for_variables(variables);
  plan.stages[3].steps = 20;
  return plan;
}

inline Schedule wide_finish(Index variables) {
  return {0, faint(variables) / 2, 0.02F, {
      smooth(3, 30, 0.20F, 0.08F, 0.010F, 2),
      exact(100, 0.12F, 0.01F, 0.002F, 0.5F, 2),
      exact(20, 0.015F, 0, 0.0005F, 0, 8)}};
}

// For least-error codes. The first stage's batch is that of all.
inline constexpr Schedule soft_codes{0, 0.02F, 0.05F, {
    smooth(1, 25, 0.30F, 0.20F, 0.05F),
    smooth(2, 25, 0.30F, 0.10F, 0.02F),
    smooth(3, 25, 0.15F, 0.05F, 0.01F),
    exact(40, 0.06F, 0, 0.003F, 0.5F)}};

inline constexpr Schedule sharp_codes{0, 0.02F, 0.05F, {
    smooth(2, 25, 0.30F, 0.10F, 0.02F),
    smooth(3, 25, 0.15F, 0.05F, 0.01F),
    smooth(4, 25, 0.08F, 0.03F, 0.005F),
    exact(40, 0.05F, 0, 0.003F, 0.5F)}};

inline constexpr Schedule finish_codes{0, 0, 0.02F, {
    smooth(3, 40, 0.20F, 0.05F, 0.010F, long_batch),
    smooth(4, 40, 0.06F, 0.02F, 0.005F),
    exact(80, 0.04F, 0, 0.002F, 0.3F)}};

inline Schedule encoder_alone(Index variables) {
  return {0, faint(variables), 0, {
      smooth(4, 40, 0.20F, 0.05F, 0.010F, 2),
      exact(60, 0.06F, 0, 0.003F, 0.5F)}};
}
// clang-format on

}  // namespace schedule
}  // namespace maxpca::detail
