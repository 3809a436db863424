#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/fit/detail/monitor.hpp>
#include <maxpca/fit/detail/sliced_stage.hpp>
#include <maxpca/fit/detail/steps.hpp>
#include <maxpca/fit/detail/tiles.hpp>

namespace maxpca::detail {

/// Gradient descent on the logarithms of a packed model's entries.
///
/// A step reads a batch of tiles, the next ones in turn, so its cost is bounded however many atoms
/// there are. The batch is split into parts that idle threads share, and the parts' gradients are
/// added in a fixed order. Many variables are split into slices instead.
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
        entries_(std::move(model)) {}

  const Buffer<float>& model() const { return entries_; }

  void run(Stage stage, Moving moving = Moving::both) {
    if (stage.steps == 0) return;
    stage.batch = std::min(stage.batch, tiles_.count());
    StepSizes sizes(stage, static_cast<float>(stage.batch) / static_cast<float>(tiles_.count()));
    if (SlicedStage::suits(tiles_)) {
      run_in_slices(stage, moving, sizes);
    } else {
      run_in_parts(stage, moving, sizes);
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

  void run_in_parts(const Stage& stage, Moving moving, StepSizes& sizes) {
    const Index begin = moving_entries(moving, size_).first;
    const Index end = moving_entries(moving, size_).second;
    const Index batch = stage.batch;
    const Index parts = std::min(batch, most_parts);
    const int squarings = stage.smoothing.squarings;
    Buffer<float> powers = make_buffer<float>(size_);
    Buffer<float> moments = make_buffer<float>(2 * size_);
    Buffer<float> gradients = make_buffer<float>(parts * size_);
    std::vector<TileScratch> scratch(static_cast<std::size_t>(parts));
    vectorised(isa_,
               [&](auto tag) { raise(tag, entries_.data(), size_, squarings, powers.data()); });

    const std::function<void(Index)> add_part = [&](Index part) {
      for (Index tile = part; tile < batch; tile += parts) {
        TileScratch& own = at(scratch, part);
        const Pass pass =
            own.pass(tiles_[(next_tile_ + tile) % tiles_.count()], rank_, powers.data());
        vectorised(isa_, [&](auto tag) {
          add_gradient(tag, pass, own.powers(tag, pass.tile, stage.smoothing), stage.smoothing,
                       gradients.data() + part * size_);
        });
      }
    };
    const std::function<void(Index)> update_piece = [&](Index piece) {
      const Index first = begin + piece * piece_size;
      const AdamStep step{entries_.data() + first,
                          powers.data() + first,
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
  }

  void run_in_slices(const Stage& stage, Moving moving, StepSizes& sizes) {
    SlicedStage sliced(tiles_, entries_, stage, moving, next_tile_, workers_, isa_);
    while (monitor_.proceed() && sizes.advance()) {
      next_tile_ = (next_tile_ + stage.batch) % tiles_.count();
      sliced.step(sizes, next_tile_);
    }
    sliced.copy_to(entries_);
  }

  const Tiles& tiles_;
  Workers& workers_;
  Monitor& monitor_;
  Isa isa_;
  Index size_;
  Index rank_;
  Buffer<float> entries_;
  Index next_tile_ = 0;
};

}  // namespace maxpca::detail
