#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/query/joint_model.hpp>

namespace maxpca::detail {

using VariablePair = std::pair<Index, Index>;

/// Two sets of pairs: some variables each with the one that it follows most closely, and pairs that
/// are chosen at random. Of two variables there is only the first set.
MAXPCA_INLINE std::pair<std::vector<VariablePair>, std::vector<VariablePair>>
close_and_typical_pairs(const JointLaw& law, std::uint64_t seed);

/// For some pairs, the mean chance that one variable passes the level of a chance when the other
/// does: by the law, and in the record.
struct ChiCurve {
  struct Point {
    double chance;
    Figure chi;  ///< The law's has no interval of its own.
  };

  std::vector<Point> fitted;
  std::vector<Point> observed;  ///< As far as a variable passes about three times.
};

/// The chances run from about a tenth down to `least`, two to each power of ten.
MAXPCA_INLINE ChiCurve chi_curve(const JointModel& fitted, const std::vector<VariablePair>& pairs,
                                 double least, double confidence, Workers& workers);

}  // namespace maxpca::detail

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/checks/chi_curve.ipp>
#endif
