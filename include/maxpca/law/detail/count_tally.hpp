#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/law/copula.hpp>

namespace maxpca::detail {

/// Rows that were each drawn given that one variable passes the level of a chance. A row in which s
/// pass could have come from any of them, so it has the weight 1 / s (Owen, Maximov and Chertkov,
/// 2019).
struct CountTally {
  double chance;
  Vector<double> rows;  ///< For each s, those in which s variables passed.

  /// For each k, the chance of k or more.
  Vector<double> chances() const {
    const Index variables = rows.size() - 1;
    const double scale = static_cast<double>(variables) * chance / rows.sum();
    Vector<double> sums = Vector<double>::Zero(variables + 2);
    for (Index k = variables; k > 0; --k) {
      sums(k) = std::min(1.0, sums(k + 1) + scale * rows(k) / static_cast<double>(k));
    }
    return sums;
  }
};

/// The chances as far as the fitted law's rows reach.
inline CountChances count_summary(const CountTally& fitted,
                                  const std::vector<CountTally>& replicates) {
  constexpr double enough_rows = 100;  // They give an error of about a tenth.
  Index reach = 0;
  for (double reaching = fitted.rows.sum(); reaching >= enough_rows;
       reaching -= fitted.rows(reach)) {
    ++reach;
  }
  CountChances found{fitted.chances().segment(1, reach),
                     Matrix<double>(size_of(replicates), reach)};
  for (Index r = 0; r < size_of(replicates); ++r) {
    const Vector<double> own = at(replicates, r).chances();
    for (Index k = 0; k < reach; ++k) found.replicates(r, k) = own(k + 1);
  }
  return found;
}

}  // namespace maxpca::detail
