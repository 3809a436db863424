#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/fit/detail/monitor.hpp>
#include <maxpca/fit/detail/schedules.hpp>
#include <maxpca/fit/detail/step_kernels.hpp>
#include <maxpca/fit/detail/tiles.hpp>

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

/// Gradient descent on the logarithms of a packed model's entries.
///
/// A step reads a batch of tiles, the next ones in turn, so its cost is bounded however many atoms
/// there are. The batch is split into parts that idle threads share, and the parts' gradients are
/// added in a fixed order.
class Descent {
 public:
  Descent(const Tiles& tiles, Buffer<float> model, Workers& workers, Monitor& monitor,
          Isa isa = chosen_isa())
      : tiles_(tiles),
        workers_(workers),
        monitor_(monitor),
        isa_(isa),
        size_(size_of(model)),
        rank_(size_ / (2 * tiles.stride())),
        entries_(std::move(model)),
        powers_(make_buffer<float>(size_)) {}

  const Buffer<float>& model() const { return entries_; }

  void run(const Stage& stage, Moving moving = Moving::both) {
    if (stage.steps == 0) return;
    const Index begin = moving == Moving::decoder ? size_ / 2 : 0;
    const Index end = moving == Moving::encoder ? size_ / 2 : size_;
    const Index batch = std::min(stage.batch, tiles_.count());
    const Index parts = std::min(batch, most_parts);
    const int squarings = stage.smoothing.squarings;
    Buffer<float> moments = make_buffer<float>(2 * size_);
    Buffer<float> gradients = make_buffer<float>(parts * size_);
    std::vector<Scratch> scratch(static_cast<std::size_t>(parts));
    vectorised(isa_,
               [&](auto tag) { raise(tag, entries_.data(), size_, squarings, powers_.data()); });

    const std::function<void(Index)> add_part = [&](Index part) {
      for (Index tile = part; tile < batch; tile += parts) {
        add_gradient((next_tile_ + tile) % tiles_.count(), stage.smoothing, at(scratch, part),
                     gradients.data() + part * size_);
      }
    };
    StepSizes sizes(stage, static_cast<float>(batch) / static_cast<float>(tiles_.count()));
    const std::function<void(Index)> update_piece = [&](Index piece) {
      const Index first = begin + piece * piece_size;
      const AdamStep step{entries_.data() + first,
                          powers_.data() + first,
                          moments.data() + first,
                          moments.data() + size_ + first,
                          gradients.data() + first,
                          parts,
                          size_,
                          std::min(piece_size, end - first),
                          squarings,
                          sizes.rate(),
                          sizes.drift()};
      vectorised(isa_, [&](auto tag) { take_step(tag, step); });
    };

    while (monitor_.proceed() && sizes.advance()) {
      workers_.for_each(parts, add_part);
      next_tile_ = (next_tile_ + batch) % tiles_.count();
      workers_.for_each(ceil_div(end - begin, piece_size), update_piece);
    }
    monitor_.count_evaluations(sizes.steps());
  }

  /// Each packed variable's part of the true loss, over all atoms.
  std::vector<double> errors() const {
    const Index parts = std::min(tiles_.count(), most_parts);
    Buffer<float> sums = make_buffer<float>(parts * tiles_.stride());
    workers_.for_each(parts, [&](Index part) {
      Buffer<float> codes = make_buffer<float>(2 * rank_ * tiles_.width());
      for (Index tile = part; tile < tiles_.count(); tile += parts) {
        const Pass pass{tiles_[tile], rank_, entries_.data(), codes.data()};
        vectorised(isa_,
                   [&](auto tag) { add_errors(tag, pass, sums.data() + part * tiles_.stride()); });
      }
    });
    std::vector<double> errors(static_cast<std::size_t>(tiles_.variables()));
    for (Index part = 0; part < parts; ++part) {
      for (Index k = 0; k < tiles_.variables(); ++k) {
        at(errors, k) += tiles_.loss_of(k, at(sums, part * tiles_.stride() + k));
      }
    }
    monitor_.count_evaluations(1);
    return errors;
  }

 private:
  static constexpr Index most_parts = 16;
  static constexpr Index piece_size = 2048;

  /// What one part of a batch keeps from step to step.
  struct Scratch {
    Buffer<float> codes;
    Buffer<float> powers;
    Index powers_of = -1;
  };

  void add_gradient(Index tile, Smoothing smoothing, Scratch& scratch, float* gradient) const {
    scratch.codes.resize(static_cast<std::size_t>(2 * rank_ * tiles_.width()));
    const Pass pass{tiles_[tile], rank_, powers_.data(), scratch.codes.data()};
    vectorised(isa_, [&](auto tag) {
      if (smoothing.squarings == 0)
        return add_subgradient(tag, pass, smoothing.sharpness, gradient);
      if (scratch.powers_of != tile) {
        const Index cells = tiles_.stride() * tiles_.width();
        scratch.powers.resize(static_cast<std::size_t>(cells));
        raise(tag, pass.tile.atoms, cells, smoothing.squarings, scratch.powers.data());
        scratch.powers_of = tile;
      }
      add_smooth_gradient(tag, pass, scratch.powers.data(), smoothing, gradient);
    });
  }

  const Tiles& tiles_;
  Workers& workers_;
  Monitor& monitor_;
  Isa isa_;
  Index size_;
  Index rank_;
  Buffer<float> entries_;
  Buffer<float> powers_;
  Index next_tile_ = 0;
};

}  // namespace maxpca::detail
