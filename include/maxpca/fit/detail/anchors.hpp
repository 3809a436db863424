#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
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

  /// A packed model whose anchors are drawn as in k-means++, by a power of the L1 distance from the
  /// nearest anchor so far. The other entries of W are `background`.
  Buffer<float> draw(Index rank, float background, Random& random) const {
    const double power = std::exp2(1 + crowding() + 3 * random.uniform());
    Buffer<float> model = make_buffer<float>(2 * rank * tiles_.stride());
    std::vector<double> nearest(static_cast<std::size_t>(tiles_.variables()));
    for (Index l = 0; l < rank; ++l) {
      const Index anchor = choose(nearest, power, random);
      const Buffer<float> shared = place(model, l, anchor, background);
      for (Index k = 0; k < tiles_.variables(); ++k) {
        const double distance = std::abs(sizes_(k) + sizes_(anchor) - 2 * at(shared, k));
        at(nearest, k) = l == 0 ? distance : std::min(at(nearest, k), distance);
      }
    }
    return model;
  }

  /// A variable, drawn by a power of its error.
  Index badly_explained(std::vector<double> errors, Random& random) const {
    return choose(std::move(errors), std::exp2(1 + 3 * crowding() * random.uniform()), random);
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
  /// From 0 for a few hundred variables to 1 for a thousand. Good anchors are the few outermost
  /// variables, and it takes a higher power for them to outweigh a crowd of middling ones.
  double crowding() const {
    return std::clamp(std::log2(static_cast<double>(tiles_.variables()) / 256) / 2, 0.0, 1.0);
  }

  static Index choose(std::vector<double> values, double power, Random& random) {
    const double top = *std::max_element(values.begin(), values.end());
    for (double& value : values) value = top > 0 ? std::pow(value / top, power) : 0;
    return WeightedChoice(values)(random);
  }

  const Tiles& tiles_;
  Index sample_;  ///< Tiles that the distances are taken over.
  Vector<float> sizes_;
};

}  // namespace maxpca::detail
