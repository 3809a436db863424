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

/// The rows in which two or more of some variables are observed.
inline std::vector<Index> joint_rows(const JointRecord& record,
                                     const std::vector<Index>& variables) {
  std::vector<Index> rows;
  for (Index i = 0; i < record.front().rows(); ++i) {
    Index seen = 0;
    for (auto k = variables.begin(); k != variables.end() && seen < 2; ++k) {
      seen += at(at(record, *k).places, i) > 0 ? 1 : 0;
    }
    if (seen == 2) rows.push_back(i);
  }
  return rows;
}

/// Only rows with several variables tell of their dependence. If those are few, the levels of the
/// counts and the batches of the votes must suit their number, so they alone are calibrated on.
inline LawGroup calibrated_group(const JointRecord& record, const std::vector<Index>& variables,
                                 std::uint64_t seed, Workers& workers) {
  constexpr Index fewest_rows = 10;
  const std::vector<Index> rows = joint_rows(record, variables);
  if (2 * size_of(rows) >= record.front().rows()) {
    return Calibration(record, variables, seed, workers).run();
  }
  if (size_of(rows) < fewest_rows) return gaussian_group(variables);
  JointRecord joint;
  for (const Index k : variables) joint.push_back(column_in(at(record, k), rows));
  LawGroup group = Calibration(joint, all_indices(size_of(joint)), seed, workers).run();
  group.variables = variables;
  // A few hundred rows hold hardly a joint extreme, and their votes cannot show what else may have
  // produced them. So laws that follow the correlation join in, with more or less lasting
  // dependence.
  constexpr Index thin = 500;
  for (const Dependence& plain :
       {Dependence(), Dependence{Family::student, 8}, Dependence{Family::student, 3}}) {
    if (size_of(rows) < thin) group.alternatives.push_back({plain, resamples / 4});
  }
  return group;
}

/// Divides a record into independent groups, fills its gaps, and calibrates each group.
inline std::vector<LawGroup> learn_groups(JointRecord& record, std::uint64_t seed,
                                          Workers& workers) {
  std::vector<LawGroup> groups;
  for (const std::vector<Index>& variables : independent_groups(record, workers)) {
    fill_gaps(record, variables, seed);
    groups.push_back(calibrated_group(record, variables, seed, workers));
  }
  return groups;
}

}  // namespace maxpca::detail
