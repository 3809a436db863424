#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/io/models/detail/json_fields.hpp>
#include <maxpca/law/detail/group_drivers.hpp>

namespace maxpca::io::detail {

using maxpca::detail::DriverFit, maxpca::detail::GroupDrivers, maxpca::detail::PartCheck;

inline nlohmann::ordered_json drivers_json(const GroupDrivers& group) {
  auto fits = nlohmann::ordered_json::array();
  for (const DriverFit& fit : group.fits) {
    fits.push_back({{"weight", fit.weight},
                    {"pattern", fit.pattern},
                    {"common", fit.common},
                    {"gains", entries_of(fit.gains)},
                    {"drivers", fit.drivers},
                    {"shares", rows_of(fit.shares)},
                    {"lifts", entries_of(fit.lifts)},
                    {"scales", entries_of(fit.scales)}});
  }
  auto checks = nlohmann::ordered_json::array();
  for (const PartCheck& check : group.checks) {
    checks.push_back({{"part", name_of(check.part)},
                      {"correlation", check.correlation},
                      {"observed", check.observed},
                      {"expected", check.expected},
                      {"error", check.error}});
  }
  return {{"anchors", group.anchors},
          {"leaders", group.leaders},
          {"patterns", rows_of(group.patterns)},
          {"fits", std::move(fits)},
          {"checks", std::move(checks)}};
}

inline GroupDrivers read_drivers(const JsonField& field) {
  using maxpca::detail::NetworkPart;
  GroupDrivers group;
  group.anchors = field["anchors"].indices<Index>();
  group.leaders = field["leaders"].indices<Index>();
  for (const JsonField& fit : field["fits"].items()) {
    group.fits.push_back({fit["weight"].number(), fit["pattern"].number(), fit["common"].number(),
                          fit["gains"].vector(), fit["shares"].matrix(), fit["lifts"].vector(),
                          fit["scales"].vector(), fit["drivers"].indices<Index>()});
  }
  if (!group.fits.empty()) group.patterns = field["patterns"].matrix();
  for (const JsonField& check : field["checks"].items()) {
    group.checks.push_back({check["part"].choice({NetworkPart::near_pairs, NetworkPart::far_pairs,
                                                  NetworkPart::areas}),
                            check["correlation"].number(), check["observed"].number(),
                            check["expected"].number(), check["error"].number()});
  }
  return group;
}

}  // namespace maxpca::io::detail
