#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <maxpca/detail/types.hpp>
#include <maxpca/margins/detail/rank_shift.hpp>

namespace maxpca::detail {

/// One variable's part of the joint record. With its margin it gives back the observed values.
struct RankedColumn {
  /// For each row, 1 plus the number of larger values, or 0 for a gap.
  std::vector<std::int32_t> places;

  /// For each gap in turn, a plausible normal score. These serve the correlations alone.
  std::vector<double> fills;

  /// For a short record, how its shares relate to the long run. It serves the learning alone.
  RankShift shift = {};

  Index rows() const { return size_of(places); }
  Index gaps() const { return std::count(places.begin(), places.end(), 0); }
};

/// The rows that were observed, as ranks.
using JointRecord = std::vector<RankedColumn>;

}  // namespace maxpca::detail
