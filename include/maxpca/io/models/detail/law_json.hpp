#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/io/models/detail/json_fields.hpp>
#include <maxpca/law/joint_law.hpp>

namespace maxpca::io::detail {

inline nlohmann::ordered_json dependence_json(const Dependence& dependence) {
  return {{"family", name_of(dependence.family)},
          {"parameter", dependence.parameter},
          {"pattern", dependence.pattern},
          {"common", dependence.common}};
}

inline Dependence read_dependence(const JsonField& field) {
  return {field["family"].choice(
              {Family::gaussian, Family::student, Family::logistic, Family::inverted}),
          field["parameter"].number(), field["pattern"].number(), field["common"].number()};
}

inline nlohmann::ordered_json law_json(const JointLaw& law, bool with_record) {
  nlohmann::ordered_json groups;
  for (const LawGroup& group : law.groups()) {
    nlohmann::ordered_json alternatives;
    for (const Alternative& alternative : group.alternatives) {
      alternatives.push_back(dependence_json(alternative.dependence));
      alternatives.back()["votes"] = alternative.votes;
    }
    groups.push_back({{"variables", group.variables},
                      {"dependence", dependence_json(group.dependence)},
                      {"alternatives", std::move(alternatives)}});
  }
  if (!with_record) return {{"groups", std::move(groups)}};
  nlohmann::ordered_json record;
  for (const maxpca::detail::RankedColumn& column : law.record()) {
    record.push_back({{"places", column.places}, {"fills", column.fills}});
  }
  return {{"groups", std::move(groups)}, {"record", std::move(record)}};
}

inline maxpca::detail::JointRecord read_ranks(const JsonField& law) {
  maxpca::detail::JointRecord record;
  for (const JsonField& column : law["record"].items()) {
    record.push_back({column["places"].indices<std::int32_t>(), column["fills"].numbers()});
  }
  return record;
}

inline std::vector<LawGroup> read_groups(const JsonField& law) {
  std::vector<LawGroup> groups;
  for (const JsonField& field : law["groups"].items()) {
    LawGroup& group = groups.emplace_back();
    group.variables = field["variables"].indices<Index>();
    group.dependence = read_dependence(field["dependence"]);
    for (const JsonField& alternative : field["alternatives"].items()) {
      group.alternatives.push_back({read_dependence(alternative), alternative["votes"].index()});
    }
  }
  return groups;
}

/// The groups of some variables, which are in increasing order and are numbered by their place.
inline std::vector<LawGroup> groups_among(std::vector<LawGroup> groups,
                                          const std::vector<Index>& kept) {
  std::vector<LawGroup> left;
  for (LawGroup& group : groups) {
    for (const Index k : std::exchange(group.variables, {})) {
      const auto found = std::lower_bound(kept.begin(), kept.end(), k);
      if (found != kept.end() && *found == k) group.variables.push_back(found - kept.begin());
    }
    if (!group.variables.empty()) left.push_back(std::move(group));
  }
  return left;
}

}  // namespace maxpca::io::detail
