#pragma once

#include <vector>

#include <maxpca/risk/chance/count_figures.hpp>
#include <maxpca/risk/interval/middle.hpp>
#include <maxpca/risk/interval/replicates.hpp>

namespace maxpca::detail {

MAXPCA_INLINE std::vector<std::vector<Figure>> count_figures(const JointModel& fitted,
                                                             const std::vector<double>& chances,
                                                             double confidence, Workers& workers) {
  constexpr Index wanted = 100;  // Each draws rows of all variables, and a plot needs no more.
  const Query everything = query_by_chance(all_indices(fitted.law->variables()), 1, 0);
  const Replicates replicates(fitted, everything, fitted.seed, workers);
  std::vector<CopulaReplicate> copulas;
  for (Index r = 0; r < wanted; ++r) copulas.push_back(replicates[r].copula());

  std::vector<std::vector<Figure>> found;
  for (const CountChances& counts :
       fitted.law->copula().count_chances(chances, copulas, fitted.seed, workers)) {
    std::vector<Figure>& figures = found.emplace_back();
    for (Index k = 0; k < counts.fitted.size(); ++k) {
      const double* first = &counts.replicates(0, k);
      figures.push_back(with_middle(counts.fitted(k), {first, first + wanted}, confidence));
    }
  }
  return found;
}

}  // namespace maxpca::detail
