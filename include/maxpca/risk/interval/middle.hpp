#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/risk/answer.hpp>

namespace maxpca::detail {

/// The middle `confidence` of some replicates, widened to hold a value.
inline Figure with_middle(double value, std::vector<double> replicates, double confidence) {
  std::sort(replicates.begin(), replicates.end());
  const auto outside = static_cast<Index>(
      std::max(0.0, (1 - confidence) / 2 * static_cast<double>(replicates.size() + 1) - 1));
  return {value,
          {std::min(value, at(replicates, outside)),
           std::max(value, at(replicates, size_of(replicates) - 1 - outside))}};
}

}  // namespace maxpca::detail
