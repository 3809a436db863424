#pragma once

#include <utility>
#include <vector>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/detail/order.hpp>

namespace maxpca {
namespace detail {

template <typename Scalar>
void check_factors(const View<Scalar>& decoder, const View<Scalar>& encoder) {
  require(decoder.rows() == encoder.cols() && decoder.cols() == encoder.rows(),
          "the decoder must be d x p and the encoder p x d, got ", decoder.rows(), " x ",
          decoder.cols(), " and ", encoder.rows(), " x ", encoder.cols());
  check_non_negative<Scalar>(decoder, "the decoder");
  check_non_negative<Scalar>(encoder, "the encoder");
}

}  // namespace detail

/// The map x ↦ B ⋄ (W ⋄ x) with a d × p decoder B and a p × d encoder W, in canonical form:
/// - each row of W has maximum 1, and its column of B takes the scale;
/// - components come by decreasing sum of their column of B, and ties by their leading variable.
///
/// A component whose row of W is all 0 does nothing. It becomes a zero column of B, and a row of W
/// that selects the first variable.
template <typename Scalar>
class Model {
 public:
  Model(Matrix<Scalar> decoder, Matrix<Scalar> encoder)
      : decoder_(std::move(decoder)), encoder_(std::move(encoder)) {
    detail::check_factors<Scalar>(decoder_, encoder_);
    detail::check_rank(rank(), variables());
    rescale();
    reorder();
  }

  Index rank() const { return encoder_.rows(); }
  Index variables() const { return encoder_.cols(); }

  /// B. A column is the extreme event that one component causes alone.
  const Matrix<Scalar>& decoder() const { return decoder_; }

  /// W. A row says which variables a component reads.
  const Matrix<Scalar>& encoder() const { return encoder_; }

  /// The variable with the largest entry in a component's row of W; the first, if several.
  Index leading_variable(Index component) const {
    detail::require(component >= 0 && component < rank(),
                    "a component's index must be between 0 and ", rank() - 1, ", got ", component);
    Index leader = 0;
    while (encoder_(component, leader) != 1) ++leader;
    return leader;
  }

  /// W ⋄ x for each row x, which is on a standard scale (Pareto or Fréchet).
  template <typename Derived>
  Matrix<Scalar> encode(const Eigen::DenseBase<Derived>& observations) const {
    return apply(encoder_, detail::view(observations), "the observations");
  }

  /// B ⋄ z for each row z.
  template <typename Derived>
  Matrix<Scalar> decode(const Eigen::DenseBase<Derived>& codes) const {
    return apply(decoder_, detail::view(codes), "the codes");
  }

  /// B ⋄ (W ⋄ x) for each row x.
  template <typename Derived>
  Matrix<Scalar> reconstruct(const Eigen::DenseBase<Derived>& observations) const {
    return detail::map_rows<Scalar>(decoder_, encode(observations));
  }

  template <typename Other>
  Model<Other> cast() const {
    return {decoder_.template cast<Other>(), encoder_.template cast<Other>()};
  }

 private:
  static Matrix<Scalar> apply(const Matrix<Scalar>& map, const detail::View<Scalar>& rows,
                              const char* name) {
    detail::check_columns(rows.cols(), map.cols(), name);
    detail::check_factor<Scalar>(rows, name);
    return detail::map_rows<Scalar>(map, rows);
  }

  void rescale() {
    for (Index l = 0; l < rank(); ++l) {
      Scalar top = 0;
      for (Index k = 0; k < variables(); ++k) top = std::max(top, encoder_(l, k));
      for (Index k = 0; k < variables(); ++k) {
        decoder_(k, l) *= top;
        encoder_(l, k) = top > 0 ? encoder_(l, k) / top : Scalar(k == 0);
      }
    }
    detail::check_non_negative<Scalar>(decoder_, "the decoder, once the encoder is scaled to 1,");
  }

  void reorder() {
    // Plain loops, since a vectorised sum would round by where in memory a column lies.
    std::vector<std::pair<double, Index>> keys;
    for (Index l = 0; l < rank(); ++l) {
      double sum = 0;
      for (Index k = 0; k < variables(); ++k) sum += static_cast<double>(decoder_(k, l));
      keys.emplace_back(-sum, leading_variable(l));
    }
    const std::vector<Index> order = detail::sorted_indices(
        rank(), [&](Index a, Index b) { return detail::at(keys, a) < detail::at(keys, b); });
    const Matrix<Scalar> decoder = decoder_;
    const Matrix<Scalar> encoder = encoder_;
    for (Index l = 0; l < rank(); ++l) {
      for (Index k = 0; k < variables(); ++k) {
        decoder_(k, l) = decoder(k, detail::at(order, l));
        encoder_(l, k) = encoder(detail::at(order, l), k);
      }
    }
  }

  Matrix<Scalar> decoder_;
  Matrix<Scalar> encoder_;
};

}  // namespace maxpca
