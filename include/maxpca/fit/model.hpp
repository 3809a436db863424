#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <utility>
#include <vector>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/fit/detail/best_codes.hpp>

namespace maxpca {

template <typename Scalar>
class Model;

namespace detail {

template <typename Scalar>
Model<Scalar> model_excerpt(const Model<Scalar>& whole, const std::vector<Index>& variables);

template <typename Scalar>
void check_factors(const View<Scalar>& decoder, const View<Scalar>& encoder) {
  require(decoder.rows() == encoder.cols() && decoder.cols() == encoder.rows(),
          "the decoder must be d x p and the encoder p x d, got ", decoder.rows(), " x ",
          decoder.cols(), " and ", encoder.rows(), " x ", encoder.cols());
  check_non_negative<Scalar>(decoder, "the decoder");
  check_non_negative<Scalar>(encoder, "the encoder");
}

}  // namespace detail

/// How a row x gets its codes z, from which it is rebuilt as B ⋄ z.
enum class Codes {
  encoder,  ///< z = W ⋄ x, as in the paper. The reconstruction of a max-stable law is max-stable.
  best,     ///< A search from W ⋄ x finds the z with the least error in x's observed cells.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Codes codes) { return codes == Codes::best ? "best" : "encoder"; }

/// The map x ↦ B ⋄ (W ⋄ x) with a d × p decoder B and a p × d encoder W, in canonical form:
/// - each row of W has maximum 1, and its column of B takes the scale;
/// - components come by decreasing sum of their column of B, and ties by their leading variable.
///
/// A component whose row of W is all 0 does nothing. It becomes a zero column of B, and a row of W
/// that selects the first variable.
template <typename Scalar>
class Model {
 public:
  /// Brings the two matrices into canonical form. Throws std::invalid_argument unless they are
  /// finite, non-negative and of matching shapes, with a rank from 1 to d.
  Model(Matrix<Scalar> decoder, Matrix<Scalar> encoder, Codes codes = Codes::encoder)
      : decoder_(std::move(decoder)), encoder_(std::move(encoder)), codes_(codes) {
    detail::check_factors<Scalar>(decoder_, encoder_);
    detail::check_rank(rank(), variables());
    rescale();
    reorder();
  }

  /// The number of components, p.
  Index rank() const { return encoder_.rows(); }
  /// The number of variables, d.
  Index variables() const { return encoder_.cols(); }

  /// The d × p matrix B. A column is the extreme event that one component causes alone.
  const Matrix<Scalar>& decoder() const { return decoder_; }

  /// The p × d matrix W. A row says which variables a component reads.
  const Matrix<Scalar>& encoder() const { return encoder_; }

  /// How encode() and reconstruct() find a row's codes.
  Codes codes() const { return codes_; }

  /// The same matrices, with another way to the codes.
  Model with_codes(Codes codes) const {
    Model other = *this;
    other.codes_ = codes;
    return other;
  }

  /// The variable with the largest entry in a component's row of W; the first, if several.
  Index leading_variable(Index component) const {
    detail::require(component >= 0 && component < rank(),
                    "a component's index must be between 0 and ", rank() - 1, ", got ", component);
    Index leader = 0;
    while (encoder_(component, leader) != 1) ++leader;
    return leader;
  }

  /// The codes of each row x, which is on a standard scale (Pareto or Fréchet).
  template <typename Derived>
  Matrix<Scalar> encode(const Eigen::DenseBase<Derived>& observations) const {
    return encode(observations, {});
  }

  /// The codes of rows with gaps, which hold 0 and are false in `observed`.
  template <typename Derived>
  Matrix<Scalar> encode(const Eigen::DenseBase<Derived>& observations, const Mask& observed) const {
    const detail::View<Scalar>& rows = detail::view(observations);
    detail::require(
        observed.size() == 0 || (observed.rows() == rows.rows() && observed.cols() == rows.cols()),
        "the mask must have the observations' shape");
    Matrix<Scalar> codes = apply(encoder_, rows, "the observations");
    if (codes_ == Codes::best) {
      detail::improve_codes<Scalar>(decoder_.template cast<double>(), rows, observed, codes,
                                    detail::Workers::alone());
    }
    return codes;
  }

  /// The rows that some codes stand for, on the codes' scale: B ⋄ z for each row z.
  template <typename Derived>
  Matrix<Scalar> decode(const Eigen::DenseBase<Derived>& codes) const {
    return apply(decoder_, detail::view(codes), "the codes");
  }

  /// Each row, rebuilt from its codes.
  template <typename Derived>
  Matrix<Scalar> reconstruct(const Eigen::DenseBase<Derived>& observations) const {
    return detail::map_rows<Scalar>(decoder_, encode(observations));
  }

  /// The same model in another scalar type, `float` or `double`.
  template <typename Other>
  Model<Other> cast() const {
    return {decoder_.template cast<Other>(), encoder_.template cast<Other>(), codes_};
  }

 private:
  friend Model detail::model_excerpt<>(const Model& whole, const std::vector<Index>& variables);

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
  Codes codes_;
};

/// The entries of some variables, which include the leading ones. The components keep the order
/// that they have in the whole.
template <typename Scalar>
Model<Scalar> detail::model_excerpt(const Model<Scalar>& whole,
                                    const std::vector<Index>& variables) {
  Model<Scalar> part = whole;
  part.decoder_.resize(size_of(variables), whole.rank());
  part.encoder_.resize(whole.rank(), size_of(variables));
  for (Index j = 0; j < size_of(variables); ++j) {
    part.decoder_.row(j) = whole.decoder_.row(at(variables, j));
    part.encoder_.col(j) = whole.encoder_.col(at(variables, j));
  }
  return part;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
