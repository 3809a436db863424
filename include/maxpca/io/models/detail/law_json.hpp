#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/io/models/detail/drivers_json.hpp>
#include <maxpca/io/models/detail/json_fields.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/law/joint_law.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>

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

/// Each cycle is its terms, and then its two ends.
inline nlohmann::ordered_json cycles_json(const maxpca::detail::AnnualCycles& seasons) {
  nlohmann::ordered_json json;
  for (const auto& cycle : seasons.cycles()) {
    json.push_back(cycle ? nlohmann::ordered_json(cycle->terms) : nullptr);
    if (!cycle) continue;
    json.back().push_back(cycle->low);
    json.back().push_back(cycle->high);
  }
  return json;
}

inline std::optional<maxpca::detail::AnnualCycle> read_cycle(const JsonField& field) {
  using maxpca::detail::AnnualCycle;
  if (field.is_null()) return std::nullopt;
  const std::vector<double> numbers = field.numbers();
  constexpr double largest = 50;
  const auto is_small = [](double number) { return std::abs(number) <= largest; };
  if (numbers.size() != AnnualCycle::size + 2 ||
      !std::all_of(numbers.begin(), numbers.end(), is_small))
    field.fail("must have the 17 numbers of an annual cycle, each within ±50");
  AnnualCycle cycle{{}, numbers[AnnualCycle::size], numbers.back()};
  if (cycle.low > 0 || cycle.high < 0) field.fail("must have its ends on either side of 0");
  std::copy_n(numbers.begin(), AnnualCycle::size, cycle.terms.begin());
  return cycle;
}

/// `ranks` are written with it, unless they are null.
inline nlohmann::ordered_json law_json(const JointLaw& law,
                                       const maxpca::detail::JointRecord* ranks) {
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
    if (const maxpca::detail::Drivers* drivers = law.copula().drivers()) {
      groups.back()["drivers"] = drivers_json(drivers->groups()[groups.size() - 1]);
    }
  }
  nlohmann::ordered_json json = {{"groups", std::move(groups)}};
  if (const auto* seasons = law.copula().seasons()) json["cycles"] = cycles_json(*seasons);
  if (ranks == nullptr) return json;
  for (const maxpca::detail::RankedColumn& column : *ranks) {
    json["record"].push_back({{"places", column.places}, {"fills", column.fills}});
  }
  return json;
}

inline maxpca::detail::JointRecord read_ranks(const JsonField& law) {
  maxpca::detail::JointRecord record;
  for (const JsonField& column : law["record"].items()) {
    record.push_back({column["places"].indices<std::int32_t>(), column["fills"].numbers()});
  }
  return record;
}

inline LawGroup read_group(const JsonField& field) {
  LawGroup group{field["variables"].indices<Index>(), read_dependence(field["dependence"]), {}};
  for (const JsonField& alternative : field["alternatives"].items()) {
    group.alternatives.push_back({read_dependence(alternative), alternative["votes"].index()});
  }
  return group;
}

/// With `kept`, the record has those variables alone, and the law is theirs. A group that lacks
/// some of its anchors there loses its drivers, and must not be asked about.
inline JointLaw read_law(const JsonField& law, maxpca::detail::JointRecord record,
                         const std::vector<Index>* kept, const std::vector<int>& days,
                         int threads) {
  using maxpca::detail::places_within;
  std::vector<LawGroup> groups;
  std::vector<GroupDrivers> drivers;
  for (const JsonField& field : law["groups"].items()) {
    LawGroup group = read_group(field);
    if (kept != nullptr && (group.variables = places_within(*kept, group.variables)).empty())
      continue;
    groups.push_back(std::move(group));
    if (!field.has("drivers")) continue;
    GroupDrivers& own = drivers.emplace_back(read_drivers(field["drivers"]));
    if (kept == nullptr) continue;
    const std::size_t anchors = own.anchors.size();
    own.anchors = places_within(*kept, own.anchors);
    own.leaders = places_within(*kept, own.leaders);
    if (own.anchors.size() < anchors) own = {{groups.back().variables.front()}, {}, {}, {}, {}};
  }
  maxpca::detail::Cycles cycles;
  if (law.has("cycles")) {
    const std::vector<JsonField> all = law["cycles"].items();
    if (kept != nullptr && kept->back() >= maxpca::detail::size_of(all))
      law["cycles"].fail("must have one for each variable");
    for (const JsonField& field : kept != nullptr ? maxpca::detail::items_at(all, *kept) : all)
      cycles.push_back(read_cycle(field));
  }
  return law.checked([&] {
    if (!cycles.empty())
      return JointLaw(std::move(record), std::move(groups), std::move(drivers), {days, cycles},
                      threads);
    return drivers.empty() ? JointLaw(std::move(record), std::move(groups))
                           : JointLaw(std::move(record), std::move(groups), std::move(drivers));
  });
}

}  // namespace maxpca::io::detail
