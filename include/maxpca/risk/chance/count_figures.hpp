#pragma once

#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/query/joint_model.hpp>

namespace maxpca::detail {

/// For each chance, how likely k or more of all variables are to pass its levels together, for
/// k = 1, 2, … as far as that can be computed.
MAXPCA_INLINE std::vector<std::vector<Figure>> count_figures(const JointModel& fitted,
                                                             const std::vector<double>& chances,
                                                             double confidence, Workers& workers);

}  // namespace maxpca::detail

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/chance/count_figures.ipp>
#endif
