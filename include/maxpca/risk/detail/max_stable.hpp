#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include <maxpca/risk/detail/extreme_rows.hpp>
#include <maxpca/risk/detail/query.hpp>

namespace maxpca::detail {

/// The chances that follow if the dependence at the threshold lasts at every higher level: by the
/// estimated measure, and by the model's reconstruction of it.
class MaxStableFigures {
 public:
  explicit MaxStableFigures(const DataModel& fitted)
      : fitted_(fitted),
        observed_(fitted.measure),
        rebuilt_(observed_.reconstructed(fitted.model)) {}

  /// Whether a query has these figures: it only counts the levels that are passed.
  static bool cover(const Query& query) {
    return query.terms.empty() && query.count(Role::event) == size_of(query.limits);
  }

  /// NaN where there is none.
  double reduced(const Query& query) const { return chance(rebuilt_, query); }
  double unreduced(const Query& query) const { return chance(observed_, query); }

  /// Throws, with the cause, where a variable has no extremes to go by.
  void check_tails(const Query& query) const {
    if (query.limits.size() == 1) return;
    for (const Limit& limit : query.limits) {
      require(observed_.has_tail(limit.variable),
              "a joint event needs variables that pass the threshold, but ",
              at(fitted_.variables, limit.variable).c_str(), " never does in its ",
              fitted_.margins[limit.variable].record().size(),
              " values; fit with a lower threshold");
    }
    for (const Limit& limit : query.limits) {
      check_rebuilt(fitted_, limit.variable, rebuilt_.has_tail(limit.variable));
    }
  }

 private:
  /// For marginal chances p_k, and the angles a of the rows in which one of the variables is in its
  /// tail: the sum over the rows of the K-th largest p_k a_k / σ_k. That is the first-order term,
  /// as the p_k go to 0, of the chance that K pass. For K = 1 it is the max-stable law's 1 − exp(−Σ
  /// max_k (−log(1 − p_k) a_k / σ_k)).
  static double chance(const ExtremeRows& rows, const Query& query) {
    if (!cover(query)) return gap;
    if (query.limits.size() == 1) return query.limits.front().chance;
    std::vector<Index> variables;
    for (const Limit& limit : query.limits) variables.push_back(limit.variable);
    const bool any = query.needed == 1;
    Matrix<double> terms = rows.angles(variables).transpose();
    for (Index j = 0; j < terms.rows(); ++j) {
      const double p = at(query.limits, j).chance;
      const double scale = terms.row(j).sum();
      if (!(scale > 0)) return gap;
      if (any && p == 1) return 1;
      terms.row(j) *= (any ? -std::log1p(-p) : p) / scale;
    }
    double sum = 0;
    for (Index i = 0; i < terms.cols(); ++i) {
      double* const row = &terms(0, i);
      std::nth_element(row, row + query.needed - 1, row + terms.rows(), std::greater<>());
      sum += row[query.needed - 1];
    }
    return any ? -std::expm1(-sum) : std::min(1.0, sum);
  }

  const DataModel& fitted_;
  ExtremeRows observed_;
  ExtremeRows rebuilt_;
};

}  // namespace maxpca::detail
