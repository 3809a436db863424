#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/fit/detail/descent.hpp>

namespace maxpca::detail {

/// Gradient descent on B and on the atoms' codes together, with no encoder between them. The codes
/// begin as W gives them. Each step reads the same first tiles, which are a fair sample.
class FreeDescent {
 public:
  FreeDescent(const Tiles& tiles, Index most_tiles, Buffer<float> model, Workers& workers,
              Monitor& monitor)
      : tiles_(tiles),
        workers_(workers),
        monitor_(monitor),
        count_(std::min(most_tiles, tiles.count())),
        half_(size_of(model) / 2),
        rank_(half_ / tiles.stride()),
        size_(rank_ * tiles.width()),
        entries_(std::move(model)),
        codes_(static_cast<std::size_t>(count_), make_buffer<float>(5 * size_)) {
    workers_.for_each(count_, [&](Index tile) {
      const Pass pass = pass_over(tile, entries_);
      vectorised(chosen_isa(), [&](auto tag) { encode_exactly(tag, pass); });
      std::copy_n(pass.codes, size_, pass.codes + 2 * size_);
    });
  }

  const Buffer<float>& model() const { return entries_; }

  void run(const Stage& stage) {
    if (stage.steps == 0) return;
    const int squarings = stage.smoothing.squarings;
    const Index parts = std::min<Index>(count_, 8);
    Buffer<float> powers = make_buffer<float>(2 * half_);
    Buffer<float> moments = make_buffer<float>(2 * half_);
    Buffer<float> gradients = make_buffer<float>(parts * 2 * half_);
    vectorised(chosen_isa(), [&](auto tag) {
      raise(tag, entries_.data(), 2 * half_, squarings, powers.data());
      for (Buffer<float>& codes : codes_) {
        raise(tag, codes.data() + 2 * size_, size_, squarings, codes.data());
        std::fill_n(codes.data() + 3 * size_, 2 * size_, 0.0F);
      }
    });

    StepSizes sizes(stage, 1);
    const std::function<void(Index)> step_part = [&](Index part) {
      for (Index tile = part; tile < count_; tile += parts) {
        const Pass pass = pass_over(tile, powers);
        float* const codes = pass.codes + 2 * size_;
        vectorised(chosen_isa(), [&](auto tag) {
          add_decoder_gradient(tag, pass, stage.smoothing, gradients.data() + part * 2 * half_);
          take_step(
              tag, AdamStep{codes, pass.codes, codes + size_, codes + 2 * size_, pass.code_slopes(),
                            1, 0, size_, squarings, sizes.rate(), sizes.drift()});
        });
      }
    };
    while (monitor_.proceed() && sizes.advance()) {
      workers_.for_each(parts, step_part);
      const AdamStep step{entries_.data() + half_,
                          powers.data() + half_,
                          moments.data(),
                          moments.data() + half_,
                          gradients.data() + half_,
                          parts,
                          2 * half_,
                          half_,
                          squarings,
                          sizes.rate(),
                          sizes.drift()};
      vectorised(chosen_isa(), [&](auto tag) { take_step(tag, step); });
    }
    monitor_.count_evaluations(sizes.steps());
  }

  /// The loss, as the tiles that are read estimate it.
  double loss() {
    Buffer<float> errors = make_buffer<float>(tiles_.stride());
    for (Index tile = 0; tile < count_; ++tile) {
      const Pass pass = pass_over(tile, entries_);
      std::copy_n(pass.codes + 2 * size_, size_, pass.codes);
      vectorised(chosen_isa(), [&](auto tag) { add_decoder_errors(tag, pass, errors.data()); });
    }
    std::vector<double> parts(static_cast<std::size_t>(tiles_.variables()));
    for (Index k = 0; k < size_of(parts); ++k) at(parts, k) = tiles_.loss_of(k, at(errors, k));
    return tiles_.loss_of(parts) * static_cast<double>(tiles_.count()) /
           static_cast<double>(count_);
  }

 private:
  Pass pass_over(Index tile, const Buffer<float>& model) {
    return {tiles_[tile], rank_, model.data(), at(codes_, tile).data()};
  }

  const Tiles& tiles_;
  Workers& workers_;
  Monitor& monitor_;
  Index count_;
  Index half_;  // The entries of B.
  Index rank_;
  Index size_;  // The codes of a tile.
  Buffer<float> entries_;
  std::vector<Buffer<float>> codes_;  // By tile: their powers, slopes, values and two moments.
};

}  // namespace maxpca::detail
