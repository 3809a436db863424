#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <maxpca/fit/model.hpp>
#include <maxpca/spectral/transform.hpp>

namespace maxpca {

/// The measure of the codes W ⋄ X, with a variable for each component. Only the encoder keeps a law
/// max-stable, so this and reconstructed_measure() use it whatever the model's Codes are.
template <typename Scalar>
SpectralMeasure<Scalar> encoded_measure(const SpectralMeasure<Scalar>& measure,
                                        const Model<Scalar>& model, Norm norm = Norm::max) {
  return push_forward(measure, model.encoder(), norm);
}

/// The measure of B ⋄ W ⋄ X, which has no gaps. No d × d matrix is formed.
template <typename Scalar>
SpectralMeasure<Scalar> reconstructed_measure(const SpectralMeasure<Scalar>& measure,
                                              const Model<Scalar>& model, Norm norm = Norm::max) {
  return push_forward(encoded_measure(measure, model, norm), model.decoder(), norm);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
