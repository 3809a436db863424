#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include <maxpca/detail/workers.hpp>
#include <maxpca/fit/detail/steps.hpp>
#include <maxpca/fit/detail/tiles.hpp>

namespace maxpca::detail {

/// One stage of a descent on many variables, which are cut into slices. A slice's entries and
/// gradients stay in the cache of one thread, and only the codes and their slopes pass between
/// threads. The slices depend on the data alone, so the number of threads cannot change a result.
class SlicedStage {
 public:
  static bool suits(const Tiles& tiles) { return slices_of(tiles) > 1; }

  /// The stage's batch must be no more than all tiles. The first begins at `first_tile`.
  SlicedStage(const Tiles& tiles, const Buffer<float>& model, const Stage& stage, Moving moving,
              Index first_tile, Workers& workers, Isa isa)
      : tiles_(tiles),
        stage_(stage),
        moving_(moving),
        workers_(workers),
        isa_(isa),
        rank_(size_of(model) / (2 * tiles.stride())),
        slices_(static_cast<std::size_t>(slices_of(tiles))) {
    for_each_slice([&](Slice& slice) {
      cut(model, slice);
      encode(slice, first_tile);
    });
  }

  /// Steps on the present batch. The next one begins at `next_tile`.
  void step(const StepSizes& sizes, Index next_tile) {
    for_each_slice([&](Slice& slice) { decode(slice); });
    for_each_slice([&](Slice& slice) {
      if (moving_ != Moving::decoder) pass_slopes_back(slice);
      update(slice, sizes);
      encode(slice, next_tile);
    });
  }

  void copy_to(Buffer<float>& model) const {
    for (const Slice& slice : slices_) {
      for (Index row = 0; row < 2 * rank_; ++row) {
        std::copy_n(&at(slice.entries, row * slice.variables), slice.variables,
                    &at(model, row * tiles_.stride() + slice.first));
      }
    }
  }

 private:
  /// A slice's work on one tile of the batch. Other slices read the two shares.
  struct Work {
    TileScratch scratch;
    Pass pass;
    Buffer<float> share_of_codes;
    Buffer<float> share_of_slopes;
  };

  struct Slice {
    Index first = 0;
    Index variables = 0;
    Buffer<float> entries;
    Buffer<float> powers;
    Buffer<float> moments;
    Buffer<float> gradient;
    std::vector<Work> batch;
  };

  /// A power of two, which the usual numbers of threads divide.
  static Index slices_of(const Tiles& tiles) {
    constexpr Index least_variables = 512;
    constexpr Index most = 32;
    Index slices = 1;
    while (slices < most && 2 * slices * least_variables <= tiles.stride()) slices *= 2;
    return slices;
  }

  /// Each thread takes one run of slices, and mostly the same one each time.
  void for_each_slice(const std::function<void(Slice&)>& work) {
    const Index count = size_of(slices_);
    const Index runs = std::min<Index>(count, workers_.size());
    workers_.for_each(runs, [&](Index run) {
      for (Index s = run * count / runs; s < (run + 1) * count / runs; ++s) work(at(slices_, s));
    });
  }

  void cut(const Buffer<float>& model, Slice& slice) const {
    const auto begin = [&](Index s) {
      return tiles_.stride() / variable_block * s / size_of(slices_) * variable_block;
    };
    const Index number = &slice - slices_.data();
    slice.first = begin(number);
    slice.variables = begin(number + 1) - slice.first;
    for (Index row = 0; row < 2 * rank_; ++row) {
      const float* entries = &at(model, row * tiles_.stride() + slice.first);
      slice.entries.insert(slice.entries.end(), entries, entries + slice.variables);
    }
    const Index size = size_of(slice.entries);
    slice.powers = slice.gradient = make_buffer<float>(size);
    slice.moments = make_buffer<float>(2 * size);
    slice.batch.resize(static_cast<std::size_t>(stage_.batch));
    vectorised(isa_, [&](auto tag) {
      raise(tag, slice.entries.data(), size, stage_.smoothing.squarings, slice.powers.data());
    });
  }

  void encode(Slice& slice, Index first_tile) const {
    for (Index b = 0; b < stage_.batch; ++b) {
      const Tile tile =
          tiles_[(first_tile + b) % tiles_.count()].part(slice.first, slice.variables);
      Work& work = at(slice.batch, b);
      work.pass = work.scratch.pass(tile, rank_, slice.powers.data());
      vectorised(isa_, [&](auto tag) {
        encode_with(tag, work.pass, work.scratch.powers(tag, tile, stage_.smoothing),
                    stage_.smoothing);
      });
      work.share_of_codes.assign(work.pass.codes, work.pass.codes + codes());
    }
  }

  void decode(Slice& slice) const {
    const Addition addition = stage_.smoothing.squarings > 0 ? Addition::sum : Addition::maximum;
    for (Index b = 0; b < stage_.batch; ++b) {
      Work& work = at(slice.batch, b);
      gather(b, &Work::share_of_codes, addition, work.pass.codes);
      vectorised(isa_, [&](auto tag) {
        add_decoder_gradient(tag, work.pass, stage_.smoothing, slice.gradient.data());
      });
      work.share_of_slopes.assign(work.pass.code_slopes(), work.pass.code_slopes() + codes());
    }
  }

  void pass_slopes_back(Slice& slice) const {
    for (Index b = 0; b < stage_.batch; ++b) {
      Work& work = at(slice.batch, b);
      gather(b, &Work::share_of_slopes, Addition::sum, work.pass.code_slopes());
      vectorised(isa_, [&](auto tag) {
        add_encoder_gradient(tag, work.pass,
                             work.scratch.powers(tag, work.pass.tile, stage_.smoothing),
                             stage_.smoothing, slice.gradient.data());
      });
    }
  }

  void update(Slice& slice, const StepSizes& sizes) const {
    const Index size = size_of(slice.entries);
    const auto [begin, end] = moving_entries(moving_, size);
    const AdamStep step{&at(slice.entries, begin),
                        &at(slice.powers, begin),
                        &at(slice.moments, begin),
                        &at(slice.moments, size + begin),
                        &at(slice.gradient, begin),
                        1,
                        0,
                        end - begin,
                        stage_.smoothing.squarings,
                        sizes.rate(),
                        sizes.drift()};
    vectorised(isa_, [&](auto tag) { take_step(tag, step); });
  }

  /// Joins all slices' shares for a tile of the batch, in a fixed order.
  void gather(Index b, Buffer<float> Work::*share, Addition addition, float* whole) const {
    std::fill_n(whole, codes(), 0.0F);
    vectorised(isa_, [&](auto tag) {
      for (const Slice& slice : slices_)
        join(tag, addition, (at(slice.batch, b).*share).data(), codes(), whole);
    });
  }

  Index codes() const { return rank_ * tiles_.width(); }

  const Tiles& tiles_;
  Stage stage_;
  Moving moving_;
  Workers& workers_;
  Isa isa_;
  Index rank_;
  std::vector<Slice> slices_;
};

}  // namespace maxpca::detail
