#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>
#include <utility>

#include <maxpca/detail/check.hpp>

namespace maxpca {

/// A discrete spectral measure Σ_i weight_i · δ(atom_i): the directions that extremes take, and how
/// often. Atoms need not have norm 1, since (c · a, w / c) describes the same law as (a, w).
template <typename Scalar>
class SpectralMeasure {
 public:
  /// `atoms` has an atom a row, and `weights` a weight for each. All are finite and non-negative.
  /// Where `observed` is given, its false cells are gaps, whatever `atoms` holds there.
  SpectralMeasure(Matrix<Scalar> atoms, const Matrix<Scalar>& weights, Mask observed = {})
      : atoms_(std::move(atoms)), observed_(std::move(observed)) {
    using detail::require;
    require(atoms_.size() > 0, "a measure needs at least one atom and one variable, got ",
            atoms_.rows(), " x ", atoms_.cols());
    require(weights.size() == size() && (weights.rows() == 1 || weights.cols() == 1),
            "the weights must be a vector with an entry for each atom (", size(), "), got ",
            weights.rows(), " x ", weights.cols());
    weights_ = Eigen::Map<const Vector<Scalar>>(weights.data(), size());
    if (observed_.size() > 0) clear_gaps();
    detail::check_non_negative<Scalar>(atoms_, "the atoms");
    detail::check_non_negative<Scalar>(weights_, "the weights");
    scales_.resize(variables());
    for (Index k = 0; k < variables(); ++k) scales_(k) = weights_.dot(atoms_.col(k));
    require(scales_.sum() > 0 && std::isfinite(scales_.sum()),
            "the weighted sum of the atoms must be positive and finite, got ", scales_.sum());
  }

  /// The number of atoms.
  Index size() const { return atoms_.rows(); }
  /// The number of entries in each atom.
  Index variables() const { return atoms_.cols(); }

  /// An atom a row, with 0 in a gap.
  const Matrix<Scalar>& atoms() const { return atoms_; }
  /// The mass of each atom. They need not add up to 1.
  const Vector<Scalar>& weights() const { return weights_; }

  /// The margins' Fréchet scales σ_k = Σ_i weight_i · a_ik. Their sum is the loss at rank 0.
  const Vector<Scalar>& scales() const { return scales_; }

  /// Whether any cell of an atom is unobserved.
  bool has_gaps() const { return observed_.size() > 0; }
  /// Whether a cell is known, rather than a gap. The indices count from 0, and are not checked.
  bool observed(Index atom, Index variable) const {
    return !has_gaps() || observed_(atom, variable);
  }

  /// Which cells are observed; empty where all are.
  const Mask& mask() const { return observed_; }

 private:
  void clear_gaps() {
    detail::require(observed_.rows() == size() && observed_.cols() == variables(),
                    "the mask must have the atoms' shape (", size(), " x ", variables(), "), got ",
                    observed_.rows(), " x ", observed_.cols());
    bool complete = true;
    for (Index cell = 0; cell < atoms_.size(); ++cell) {
      if (observed_(cell)) continue;
      atoms_(cell) = 0;
      complete = false;
    }
    if (complete) observed_.resize(0, 0);
  }

  Matrix<Scalar> atoms_;
  Mask observed_;
  Vector<Scalar> weights_;
  Vector<Scalar> scales_;
};

/// Deduces the scalar type of a measure from its atoms.
template <typename Atoms, typename Weights>
SpectralMeasure(const Atoms&, const Weights&, Mask = {}) -> SpectralMeasure<typename Atoms::Scalar>;

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
