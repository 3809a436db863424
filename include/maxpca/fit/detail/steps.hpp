#pragma once

#include <cmath>
#include <utility>

#include <maxpca/detail/simd/buffer.hpp>
#include <maxpca/fit/detail/schedules.hpp>
#include <maxpca/fit/detail/step_kernels.hpp>

// What the steps of all descents have in common.
namespace maxpca::detail {

template <typename Kernel>
void vectorised(Isa isa, Kernel kernel) {
  [[maybe_unused]] const FlushSubnormals flush;
  dispatch(isa, kernel);
}

/// The rate and the drift of each step of a stage.
class StepSizes {
 public:
  /// An entry that is idle in one batch may win in another, so it drifts once a pass.
  StepSizes(const Stage& stage, float batch_share) : stage_(stage), batch_share_(batch_share) {}

  /// Goes to the next step, if there is one.
  bool advance() {
    if (steps_ == stage_.steps) return false;
    constexpr float drifting = 0.7F;  // Of the steps. The rest settle without it.
    const float done = static_cast<float>(steps_++) / static_cast<float>(stage_.steps);
    const float planned = stage_.first_rate + done * (stage_.last_rate - stage_.first_rate);
    mean_bias_ *= mean_decay;
    variance_bias_ *= variance_decay;
    rate_ = planned * std::sqrt(1 - variance_bias_) / (1 - mean_bias_);
    drift_ = done < drifting ? planned * stage_.drift * batch_share_ : 0;
    return true;
  }

  int steps() const { return steps_; }
  float rate() const { return rate_; }
  float drift() const { return drift_; }

 private:
  Stage stage_;
  float batch_share_;
  int steps_ = 0;
  float mean_bias_ = 1;
  float variance_bias_ = 1;
  float rate_ = 0;
  float drift_ = 0;
};

enum class Moving { both, encoder, decoder };

/// Where those that move begin and end, among so many entries of a packed model.
inline std::pair<Index, Index> moving_entries(Moving moving, Index size) {
  return {moving == Moving::decoder ? size / 2 : 0, moving == Moving::encoder ? size / 2 : size};
}

/// What the work on one tile of a batch keeps from step to step.
class TileScratch {
 public:
  Pass pass(const Tile& tile, Index rank, const float* model) {
    codes_.resize(static_cast<std::size_t>(2 * rank * tile.width));
    return {tile, rank, model, codes_.data()};
  }

  /// The q-th powers of a tile's atoms, if there is smoothing. That must stay the same.
  template <typename Tag>
  const float* powers(Tag isa, const Tile& tile, Smoothing smoothing) {
    if (smoothing.squarings > 0 && raised_ != tile.atoms) {
      powers_.resize(static_cast<std::size_t>(tile.variables * tile.width));
      raise(isa, tile.atoms, size_of(powers_), smoothing.squarings, powers_.data());
      raised_ = tile.atoms;
    }
    return powers_.data();
  }

 private:
  Buffer<float> codes_;
  Buffer<float> powers_;
  const float* raised_ = nullptr;
};

}  // namespace maxpca::detail
