#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/risk/components/extreme_rows.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/query/query.hpp>

namespace maxpca::detail {

/// The chances that follow if the dependence at the threshold lasts at every higher level: by the
/// estimated measure, and by the model's reconstruction of it.
class MaxStableFigures {
 public:
  explicit MaxStableFigures(const DataModel& fitted)
      : MaxStableFigures(fitted,
                         codes_of_rows(fitted.measure, fitted.model.with_codes(Codes::encoder))) {}

  MaxStableFigures(const DataModel& fitted, Matrix<double> row_codes)
      : fitted_(fitted), codes_(std::move(row_codes)) {}

  /// Whether a query has these figures: it only counts the levels that are passed.
  static bool cover(const Query& query) {
    return query.terms.empty() && !query.is_weighted() && !query.rows_of_year &&
           query.count(Role::event) == size_of(query.limits);
  }

  /// NaN where there is none.
  double reduced(const Query& query) const {
    return cover(query) ? chance(rebuilt(query), query) : gap;
  }
  /// That, and the same by the measure itself.
  std::pair<double, double> reduced_and_unreduced(const Query& query) const {
    if (!cover(query)) return {gap, gap};
    const ExtremeRows seen = observed(query);
    return {chance(seen.reconstructed(fitted_.model, codes_), query), chance(seen, query)};
  }

  /// Throws, with the cause, where a variable has no extremes to go by.
  void check_tails(const Query& query) const {
    if (query.limits.size() == 1) return;
    const ExtremeRows seen = observed(query);
    for (Index j = 0; j < seen.variables(); ++j) {
      const Index k = at(query.limits, j).variable;
      require(seen.has_tail(j), "a joint event needs variables that pass the threshold, but ",
              at(fitted_.variables, k).c_str(), " never does in its ",
              fitted_.margins[k].record().size(), " values; fit with a lower threshold");
    }
    const ExtremeRows fitted = rebuilt(query);
    for (Index j = 0; j < seen.variables(); ++j) {
      check_rebuilt(fitted_, at(query.limits, j).variable, fitted.has_tail(j));
    }
  }

 private:
  ExtremeRows observed(const Query& query) const {
    std::vector<Index> variables;
    variables.reserve(query.limits.size());
    for (const Limit& limit : query.limits) variables.push_back(limit.variable);
    return {fitted_.measure, variables};
  }

  ExtremeRows rebuilt(const Query& query) const {
    return observed(query).reconstructed(fitted_.model, codes_);
  }

  /// For marginal chances p_k, and the angles a of the rows in which one of the variables is in its
  /// tail: the sum over the rows of the K-th largest p_k a_k / σ_k. That is the first-order term,
  /// as the p_k go to 0, of the chance that K pass. For K = 1 it is the max-stable law's 1 − exp(−Σ
  /// max_k (−log(1 − p_k) a_k / σ_k)).
  static double chance(const ExtremeRows& rows, const Query& query) {
    if (query.limits.size() == 1) return query.limits.front().chance;
    const bool any = query.needed == 1;
    Matrix<double> terms = rows.angles();
    for (Index j = 0; j < terms.cols(); ++j) {
      const double p = at(query.limits, j).chance;
      const double scale = terms.col(j).sum();
      if (!(scale > 0)) return gap;
      if (any && p == 1) return 1;
      terms.col(j) *= (any ? -std::log1p(-p) : p) / scale;
    }
    // A few rows are gathered together, so that each part of the memory is read once.
    constexpr Index panel = 32;
    std::vector<std::vector<double>> gathered(panel, std::vector<double>(query.limits.size()));
    double sum = 0;
    for (Index first = 0; first < terms.rows(); first += panel) {
      const Index count = std::min(panel, terms.rows() - first);
      for (Index j = 0; j < terms.cols(); ++j) {
        for (Index i = 0; i < count; ++i) at(at(gathered, i), j) = terms(first + i, j);
      }
      for (Index i = 0; i < count; ++i) sum += nth_largest(at(gathered, i), query.needed);
    }
    return any ? -std::expm1(-sum) : std::min(1.0, sum);
  }

  const DataModel& fitted_;
  Matrix<double> codes_;
};

}  // namespace maxpca::detail
