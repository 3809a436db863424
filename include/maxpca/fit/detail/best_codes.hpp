#pragma once

#include <algorithm>

#include <maxpca/detail/workers.hpp>
#include <maxpca/fit/detail/max_regression.hpp>

namespace maxpca::detail {

/// Replaces the codes of each row by those that rebuild its observed cells best. The problem is not
/// convex, so it is begun both from the given codes and from below. `observed` is empty if all are.
template <typename Scalar>
void improve_codes(const Matrix<double>& decoder, const View<Scalar>& rows, const Mask& observed,
                   Matrix<Scalar>& codes, Workers& workers) {
  constexpr Index chunk = 32;
  workers.for_each(ceil_div(rows.rows(), chunk), [&](Index piece) {
    MaxRegression regression(decoder);
    const Index first = piece * chunk;
    const Index count = std::min(chunk, rows.rows() - first);
    Matrix<double> targets(rows.cols(), count);
    for (Index k = 0; k < rows.cols(); ++k) {
      for (Index i = 0; i < count; ++i) targets(k, i) = rows(first + i, k);
    }
    Vector<double> target(rows.cols());
    Vector<double> best(codes.cols());
    Vector<double> weights = Vector<double>::Ones(rows.cols());
    for (Index i = first; i < first + count; ++i) {
      for (Index k = 0; k < rows.cols(); ++k) {
        if (observed.size() > 0) weights(k) = observed(i, k) ? 1 : 0;
        target(k) = targets(k, i - first) * weights(k);
      }
      for (Index l = 0; l < best.size(); ++l) best(l) = codes(i, l);
      const double error = regression.improve(target, weights, best);
      Vector<double> other = regression.from_below(target, weights);
      if (regression.improve(target, weights, other) < (1 - 1e-9) * error) best = other;
      for (Index l = 0; l < best.size(); ++l) codes(i, l) = static_cast<Scalar>(best(l));
    }
  });
}

}  // namespace maxpca::detail
