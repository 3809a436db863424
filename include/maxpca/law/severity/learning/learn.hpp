#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/law/detail/fill.hpp>
#include <maxpca/law/detail/groups.hpp>
#include <maxpca/law/severity/learning/calibration.hpp>

namespace maxpca::detail {

inline LawGroup gaussian_group(std::vector<Index> variables) {
  return {std::move(variables), Dependence(), {Alternative()}};
}

/// Divides a record into independent groups, fills its gaps, and calibrates each group.
inline std::vector<LawGroup> learn_groups(JointRecord& record, std::uint64_t seed,
                                          Workers& workers) {
  std::vector<LawGroup> groups;
  for (const std::vector<Index>& variables : independent_groups(record, workers)) {
    fill_gaps(record, variables, seed);
    groups.push_back(variables.size() == 1 ? gaussian_group(variables)
                                           : Calibration(record, variables, seed, workers).run());
  }
  return groups;
}

}  // namespace maxpca::detail
