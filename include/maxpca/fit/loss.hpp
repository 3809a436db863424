#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include <maxpca/fit/model.hpp>
#include <maxpca/spectral/measure.hpp>

namespace maxpca {

/// A subgradient of the reconstruction error, in the shapes of B and W.
template <typename Scalar>
struct Subgradient {
  Matrix<Scalar> decoder;  ///< The slope in each entry of B, d × p.
  Matrix<Scalar> encoder;  ///< The slope in each entry of W, p × d.
};

namespace detail {

template <typename Scalar>
void check_fits_measure(const SpectralMeasure<Scalar>& measure, const View<Scalar>& decoder,
                        const View<Scalar>& encoder) {
  check_factors<Scalar>(decoder, encoder);
  require(decoder.rows() == measure.variables(), "the model must have the measure's ",
          measure.variables(), " variables, got ", decoder.rows());
}

/// max_j factors(row, j) · values(j), and the first j that attains it.
template <typename Scalar, typename Values>
std::pair<Scalar, Index> winner(const View<Scalar>& factors, Index row, const Values& values) {
  std::pair<Scalar, Index> best{-1, 0};
  for (Index j = 0; j < factors.cols(); ++j) {
    const Scalar term = factors(row, j) * values(j);
    if (term > best.first) best = {term, j};
  }
  return best;
}

/// Each variable's error where the atoms have the given codes.
template <typename Scalar>
Vector<Scalar> errors_with_codes(const SpectralMeasure<Scalar>& measure,
                                 const View<Scalar>& decoder, const Matrix<Scalar>& codes,
                                 Workers& workers) {
  constexpr Index block =
      48;  // Variables rebuilt at a time, so that no second m × d matrix exists.
  Vector<Scalar> errors(measure.variables());
  workers.for_each(ceil_div(measure.variables(), block), [&](Index piece) {
    const Index first = piece * block;
    const Index count = std::min(block, measure.variables() - first);
    const Matrix<Scalar> rebuilt = map_rows<Scalar>(decoder.middleRows(first, count), codes);
    for (Index k = first; k < first + count; ++k) {
      double error = 0;
      for (Index i = 0; i < measure.size(); ++i) {
        if (!measure.observed(i, k)) continue;
        const Scalar miss = std::abs(rebuilt(i, k - first) - measure.atoms()(i, k));
        error += static_cast<double>(measure.weights()(i) * miss);
      }
      errors(k) = static_cast<Scalar>(error);
    }
  });
  return errors;
}

template <typename Scalar>
Matrix<Scalar> codes_of_atoms(const SpectralMeasure<Scalar>& measure, const Model<Scalar>& model,
                              Workers& workers) {
  Matrix<Scalar> codes = map_rows<Scalar>(model.encoder(), measure.atoms());
  if (model.codes() == Codes::best) {
    improve_codes<Scalar>(model.decoder().template cast<double>(), measure.atoms(), measure.mask(),
                          codes, workers);
  }
  return codes;
}

template <typename Scalar>
Vector<Scalar> error_by_variable(const SpectralMeasure<Scalar>& measure, const Model<Scalar>& model,
                                 Workers& workers) {
  check_fits_measure<Scalar>(measure, model.decoder(), model.encoder());
  return errors_with_codes<Scalar>(measure, model.decoder(),
                                   codes_of_atoms(measure, model, workers), workers);
}

template <typename Scalar>
Vector<Scalar> error_by_variable(const SpectralMeasure<Scalar>& measure,
                                 const View<Scalar>& decoder, const View<Scalar>& encoder) {
  check_fits_measure(measure, decoder, encoder);
  return errors_with_codes(measure, decoder, map_rows<Scalar>(encoder, measure.atoms()),
                           Workers::alone());
}

template <typename Scalar>
Subgradient<Scalar> subgradient(const SpectralMeasure<Scalar>& measure, const View<Scalar>& decoder,
                                const View<Scalar>& encoder) {
  check_fits_measure(measure, decoder, encoder);
  const Index rank = encoder.rows();
  Subgradient<Scalar> slopes{Matrix<Scalar>::Zero(measure.variables(), rank),
                             Matrix<Scalar>::Zero(rank, measure.variables())};
  Vector<Scalar> code(rank);
  Vector<Index> source(rank);
  for (Index i = 0; i < measure.size() && rank > 0; ++i) {
    const auto atom = [&](Index k) { return measure.atoms()(i, k); };
    for (Index l = 0; l < rank; ++l)
      std::tie(code(l), source(l)) = winner<Scalar>(encoder, l, atom);
    for (Index k = 0; k < measure.variables(); ++k) {
      const auto [rebuilt, l] = winner<Scalar>(decoder, k, code);
      if (!measure.observed(i, k) || rebuilt == atom(k)) continue;
      const Scalar slope = std::copysign(measure.weights()(i), rebuilt - atom(k));
      slopes.decoder(k, l) += slope * code(l);
      slopes.encoder(l, source(l)) += slope * decoder(k, l) * atom(source(l));
    }
  }
  return slopes;
}

}  // namespace detail

/// Each variable's part of the reconstruction error: Σ_i weight_i · |B_k ⋄ W ⋄ a_i − a_ik|.
template <typename Scalar, typename Decoder, typename Encoder>
Vector<Scalar> reconstruction_error_by_variable(const SpectralMeasure<Scalar>& measure,
                                                const Eigen::DenseBase<Decoder>& decoder,
                                                const Eigen::DenseBase<Encoder>& encoder) {
  return detail::error_by_variable<Scalar>(measure, detail::view(decoder), detail::view(encoder));
}

/// Each variable's part of a model's reconstruction error, with the model's own way to the codes;
/// see Codes.
template <typename Scalar>
Vector<Scalar> reconstruction_error_by_variable(const SpectralMeasure<Scalar>& measure,
                                                const Model<Scalar>& model) {
  return detail::error_by_variable(measure, model, detail::Workers::alone());
}

/// The loss Σ_i weight_i · ‖B ⋄ (W ⋄ a_i) − a_i‖₁ over the observed cells, in O(m d p).
template <typename Scalar, typename Decoder, typename Encoder>
Scalar reconstruction_error(const SpectralMeasure<Scalar>& measure,
                            const Eigen::DenseBase<Decoder>& decoder,
                            const Eigen::DenseBase<Encoder>& encoder) {
  return reconstruction_error_by_variable(measure, decoder, encoder).sum();
}

/// The loss of a model on a measure, with the model's own way to the codes; see Codes.
template <typename Scalar>
Scalar reconstruction_error(const SpectralMeasure<Scalar>& measure, const Model<Scalar>& model) {
  return reconstruction_error_by_variable(measure, model).sum();
}

/// The loss's gradient where it has one. At a kink, the first term that attains a maximum takes the
/// slope, and an exact cell has none.
template <typename Scalar, typename Decoder, typename Encoder>
Subgradient<Scalar> reconstruction_subgradient(const SpectralMeasure<Scalar>& measure,
                                               const Eigen::DenseBase<Decoder>& decoder,
                                               const Eigen::DenseBase<Encoder>& encoder) {
  return detail::subgradient<Scalar>(measure, detail::view(decoder), detail::view(encoder));
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
