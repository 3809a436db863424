#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/fit/detail/tiles.hpp>

namespace maxpca::detail {

/// Starts in which each component rests on one variable, its anchor. Which variables these are
/// decides more than anything that follows.
class Anchors {
 public:
  explicit Anchors(const Tiles& tiles)
      : tiles_(tiles), sample_(std::min<Index>(tiles.count(), 8)), sizes_(tiles.variables()) {
    sizes_.setZero();
    for (Index t = 0; t < sample_; ++t) {
      const Tile tile = tiles[t];
      for (Index k = 0; k < tiles.variables(); ++k) {
        for (Index i = 0; i < tile.width; ++i) {
          sizes_(k) += tile.weights[i] * std::max(tile.atoms[k * tile.width + i], 0.0F);
        }
      }
    }
  }

  /// A packed model whose anchors are drawn as in k-means++, by the squared L1 distance between
  /// variables. The other entries of W are `background`.
  Buffer<float> draw(Index rank, float background, Random& random) const {
    Buffer<float> model = make_buffer<float>(2 * rank * tiles_.stride());
    std::vector<float> chances(static_cast<std::size_t>(tiles_.variables()));
    for (Index l = 0; l < rank; ++l) {
      const Index anchor = WeightedChoice(chances)(random);
      const Buffer<float> shared = place(model, l, anchor, background);
      for (Index k = 0; k < tiles_.variables(); ++k) {
        const float distance = sizes_(k) + sizes_(anchor) - 2 * at(shared, k);
        const float squared = distance * distance;
        at(chances, k) = l == 0 ? squared : std::min(at(chances, k), squared);
      }
    }
    return model;
  }

  /// Rests a component on `anchor`, with each variable's tail dependence on it as the column of B.
  /// Returns Σ weight · min(a_k, a_anchor) for each variable k.
  Buffer<float> place(Buffer<float>& model, Index component, Index anchor, float background) const {
    Buffer<float> shared = make_buffer<float>(tiles_.stride());
    for (Index t = 0; t < sample_; ++t) {
      dispatch(chosen_isa(),
               [&](auto tag) { add_overlaps(tag, tiles_[t], anchor, shared.data()); });
    }
    float* const in = model.data() + component * tiles_.stride();
    float* const out = in + model.size() / 2;
    for (Index k = 0; k < tiles_.variables(); ++k) {
      in[k] = k == anchor ? 1 : background;
      out[k] = at(shared, k) / std::max(at(shared, anchor), smallest_power);
    }
    return shared;
  }

 private:
  const Tiles& tiles_;
  Index sample_;  ///< Tiles that the distances are taken over.
  Vector<float> sizes_;
};

}  // namespace maxpca::detail
