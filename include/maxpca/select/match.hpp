#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <vector>

#include <maxpca/fit/model.hpp>
#include <maxpca/select/detail/assignment.hpp>

namespace maxpca {

/// A model's components, put in the order of those of a reference that they resemble.
struct MatchedComponents {
  Matrix<double> decoder;  ///< B, with column l matched to the reference's component l.
  Matrix<double> encoder;  ///< W, with its rows in the same order.
  std::vector<Index> leading_variables;  ///< The column that leads each component, counting from 0.

  /// Σ min / Σ max of the two columns of B: 1 if they are equal, 0 if they share no variable.
  Vector<double> similarity;
};

/// Pairs the components one to one, so that the sum of their similarities is greatest.
template <typename Scalar>
MatchedComponents match_components(const Model<Scalar>& reference, const Model<Scalar>& model) {
  const Index rank = reference.rank();
  const Index variables = reference.variables();
  detail::require(model.rank() == rank && model.variables() == variables,
                  "models must have one shape to be matched, got ", variables, " x ", rank, " and ",
                  model.variables(), " x ", model.rank());
  Matrix<double> similarity(rank, rank);
  for (Index l = 0; l < rank; ++l) {
    for (Index j = 0; j < rank; ++j) {
      const auto a = reference.decoder().col(l);
      const auto b = model.decoder().col(j);
      const Scalar either = a.cwiseMax(b).sum();
      similarity(l, j) = either > 0 ? a.cwiseMin(b).sum() / either : 1;
    }
  }
  MatchedComponents matched{
      Matrix<double>(variables, rank), Matrix<double>(rank, variables), {}, Vector<double>(rank)};
  Index l = 0;
  for (const Index j : detail::cheapest_assignment(-similarity)) {
    matched.decoder.col(l) = model.decoder().col(j).template cast<double>();
    matched.encoder.row(l) = model.encoder().row(j).template cast<double>();
    matched.leading_variables.push_back(model.leading_variable(j));
    matched.similarity(l) = similarity(l, j);
    ++l;
  }
  return matched;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
