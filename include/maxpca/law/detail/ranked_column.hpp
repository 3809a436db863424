#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// One variable's part of the joint record. With its margin it gives back the observed values.
struct RankedColumn {
  /// For each row, 1 plus the number of larger values, or 0 for a gap.
  std::vector<std::int32_t> places;

  /// For each gap in turn, a plausible normal score. These serve the correlations alone.
  std::vector<double> fills;

  Index rows() const { return size_of(places); }
  Index gaps() const { return std::count(places.begin(), places.end(), 0); }
};

/// The rows that were observed, as ranks.
using JointRecord = std::vector<RankedColumn>;

}  // namespace maxpca::detail
