#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/detail/random.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/fit/detail/factors.hpp>
#include <maxpca/fit/detail/search_kernels.hpp>
#include <maxpca/spectral/measure.hpp>
#include <maxpca/spectral/norm.hpp>

namespace maxpca::detail {

/// A measure as the search reads it: in single precision, and cut into tiles of atoms.
///
/// Every atom and then every variable is scaled to maximum 1, with the factors moved into weights,
/// so that one set of rates and floors suits any measure. Atoms and variables are ordered by a hash
/// of their content. That makes each tile a fair sample, and the search blind to the given order.
class Tiles {
 public:
  template <typename Scalar>
  Tiles(const SpectralMeasure<Scalar>& measure, Workers& workers)
      : all_variables_(measure.variables()),
        variables_(measure.variables()),
        stride_(round_up(variables_, variable_block)),
        count_(ceil_div(measure.size(), widest_tile)),
        width_(round_up(ceil_div(measure.size(), count_), atom_chunk)),
        total_(static_cast<double>(measure.scales().sum())),
        atoms_(make_buffer<float>(count_ * stride_ * width_, -1)),
        weights_(make_buffer<float>(count_ * width_)),
        importance_(make_buffer<float>(stride_)),
        peaks_(variables_),
        counts_(Vector<double>::Ones(variables_)) {
    const Vector<double> sizes = row_norms(measure.atoms(), Norm::max);
    const std::vector<Index> slots = arrange(measure, workers);
    for (Index i = 0; i < measure.size(); ++i) {
      const auto weight = static_cast<double>(measure.weights()(i));
      at(weights_, at(slots, i)) = static_cast<float>(weight * sizes(i) / total_);
    }
    workers.for_each(variables_, [&](Index k) { pack_variable(measure, k, sizes, slots); });
  }

  /// A sketch of some packed variables, in increasing order. The first `sampled` stand for all that
  /// are left out as well. Its factors have the shape of the whole, with 0 for those.
  Tiles(const Tiles& whole, const std::vector<Index>& kept, Index sampled)
      : all_variables_(whole.all_variables_),
        variables_(size_of(kept)),
        stride_(round_up(variables_, variable_block)),
        count_(whole.count_),
        width_(whole.width_),
        total_(whole.total_),
        atoms_(make_buffer<float>(count_ * stride_ * width_, -1)),
        weights_(whole.weights_),
        importance_(make_buffer<float>(stride_)),
        peaks_(variables_),
        counts_(Vector<double>::Ones(variables_)) {
    counts_.head(sampled).array() +=
        static_cast<double>(whole.variables_ - variables_) / static_cast<double>(sampled);
    for (Index k = 0; k < variables_; ++k) {
      const Index source = at(kept, k);
      order_.push_back(at(whole.order_, source));
      peaks_(k) = whole.peaks_(source);
      at(importance_, k) = static_cast<float>(counts_(k) * peaks_(k));
      for (Index tile = 0; tile < count_; ++tile) {
        std::copy_n(whole[tile].atoms + source * width_, width_,
                    &at(atoms_, (tile * stride_ + k) * width_));
      }
    }
  }

  Index variables() const { return variables_; }
  /// The number of variables with padding: the length of a row of a packed model.
  Index stride() const { return stride_; }
  Index count() const { return count_; }
  Index width() const { return width_; }
  /// The measure's index of each packed variable.
  const std::vector<Index>& order() const { return order_; }

  Tile operator[](Index tile) const {
    return {atoms_.data() + tile * stride_ * width_, weights_.data() + tile * width_,
            importance_.data(), stride_, width_};
  }

  /// Turns the kernels' error of a packed variable into its part of the loss.
  double loss_of(Index variable, float error) const { return total_ * peaks_(variable) * error; }

  /// The loss that such parts add up to.
  double loss_of(const std::vector<double>& parts) const {
    double sum = 0;
    for (Index k = 0; k < variables_; ++k) sum += counts_(k) * at(parts, k);
    return sum;
  }

  /// The factors in the kernels' layout, order and scale, with each row of W at maximum 1.
  Buffer<float> pack(const Factors& factors) const {
    const Index rank = factors.rank();
    Buffer<float> model = make_buffer<float>(2 * rank * stride_);
    for (Index l = 0; l < rank; ++l) {
      double top = 0;
      for (Index k = 0; k < variables_; ++k) {
        top = std::max(top, factors.encoder(l, at(order_, k)) * peaks_(k));
      }
      for (Index k = 0; k < variables_ && top > 0; ++k) {
        const double in = factors.encoder(l, at(order_, k)) * peaks_(k) / top;
        const double out = factors.decoder(at(order_, k), l) / peaks_(k) * top;
        at(model, l * stride_ + k) = static_cast<float>(in);
        at(model, (rank + l) * stride_ + k) =
            static_cast<float>(std::min(out, 1.0 * largest_entry));
      }
    }
    return model;
  }

  Factors unpack(const Buffer<float>& model) const {
    const Index rank = size_of(model) / (2 * stride_);
    Factors factors{Matrix<double>::Zero(all_variables_, rank),
                    Matrix<double>::Zero(rank, all_variables_)};
    for (Index l = 0; l < rank; ++l) {
      for (Index k = 0; k < variables_; ++k) {
        factors.encoder(l, at(order_, k)) = at(model, l * stride_ + k) / peaks_(k);
        factors.decoder(at(order_, k), l) = at(model, (rank + l) * stride_ + k) * peaks_(k);
      }
    }
    return factors;
  }

 private:
  using Keys = std::vector<std::uint64_t>;

  /// Orders the variables, and returns each atom's slot: tile · width + lane.
  template <typename Scalar>
  std::vector<Index> arrange(const SpectralMeasure<Scalar>& measure, Workers& workers) {
    Keys atom_keys(static_cast<std::size_t>(measure.size()));
    Keys variable_keys(static_cast<std::size_t>(variables_));
    const auto hash = [&](Index i, Index k, std::uint64_t key) {
      const auto entry = static_cast<float>(measure.atoms()(i, k));
      std::uint32_t bits = 0;
      std::memcpy(&bits, &entry, sizeof bits);
      return mix(bits + key);
    };
    const auto mix_into_atoms = [&](Index tile) {
      const Index end = std::min(measure.size(), (tile + 1) * width_);
      for (Index k = 0; k < variables_; ++k) {
        for (Index i = tile * width_; i < end; ++i)
          at(atom_keys, i) += hash(i, k, at(variable_keys, k));
      }
    };
    // A sum of hashes ignores order. Each pass mixes in the keys of the other direction.
    workers.for_each(count_, mix_into_atoms);
    workers.for_each(variables_, [&](Index k) {
      std::uint64_t key = 0;
      for (Index i = 0; i < measure.size(); ++i) key += hash(i, k, at(atom_keys, i));
      at(variable_keys, k) = key;
    });
    workers.for_each(count_, mix_into_atoms);
    const auto by = [](const Keys& keys) {
      return sorted_indices(size_of(keys),
                            [&](Index a, Index b) { return at(keys, a) < at(keys, b); });
    };
    order_ = by(variable_keys);
    std::vector<Index> slots(atom_keys.size());
    Index dealt = 0;
    for (const Index atom : by(atom_keys)) {
      at(slots, atom) = dealt % count_ * width_ + dealt / count_;
      ++dealt;
    }
    return slots;
  }

  template <typename Scalar>
  void pack_variable(const SpectralMeasure<Scalar>& measure, Index k, const Vector<double>& sizes,
                     const std::vector<Index>& slots) {
    const Index source = at(order_, k);
    const auto entry = [&](Index i) {
      return sizes(i) > 0 ? static_cast<double>(measure.atoms()(i, source)) / sizes(i) : 0;
    };
    double peak = 0;
    for (Index i = 0; i < measure.size(); ++i) peak = std::max(peak, entry(i));
    peaks_(k) = peak > 0 ? peak : 1;
    at(importance_, k) = static_cast<float>(peaks_(k));
    for (Index i = 0; i < measure.size(); ++i) {
      if (!measure.observed(i, source)) continue;
      const Index slot = at(slots, i);
      at(atoms_, (slot / width_ * stride_ + k) * width_ + slot % width_) =
          static_cast<float>(entry(i) / peaks_(k));
    }
  }

  Index all_variables_;
  Index variables_;
  Index stride_;
  Index count_;
  Index width_;
  double total_;
  Buffer<float> atoms_;
  Buffer<float> weights_;
  Buffer<float> importance_;
  Vector<double> peaks_;
  Vector<double> counts_;  // How many variables each stands for.
  std::vector<Index> order_;
};

}  // namespace maxpca::detail
