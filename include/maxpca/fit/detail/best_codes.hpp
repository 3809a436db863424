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
    const Matrix<double> targets =
        rows.middleRows(first, count).transpose().template cast<double>();
    Vector<double> weights = Vector<double>::Ones(rows.cols());
    for (Index i = first; i < first + count; ++i) {
      if (observed.size() > 0) weights = observed.row(i).cast<double>();
      const Vector<double> target = targets.col(i - first).cwiseProduct(weights);
      Vector<double> best = codes.row(i).template cast<double>();
      const double error = regression.improve(target, weights, best);
      Vector<double> other = regression.from_below(target, weights);
      if (regression.improve(target, weights, other) < (1 - 1e-9) * error) best = other;
      codes.row(i) = best.cast<Scalar>();
    }
  });
}

}  // namespace maxpca::detail
