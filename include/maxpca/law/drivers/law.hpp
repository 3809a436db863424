#pragma once

#include <algorithm>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/checked_drivers.hpp>
#include <maxpca/law/drivers/group_law.hpp>

namespace maxpca::detail {

/// Independent groups, each with its single severity and its drivers.
class DriverLaw {
 public:
  /// The severities must outlive it.
  DriverLaw(const SeverityLaw& severities, std::vector<GroupDrivers> drivers)
      : severities_(severities), drivers_(std::move(drivers)), anchors_(drivers_.size()) {
    check_drivers(severities_, drivers_);
  }

  const std::vector<GroupDrivers>& drivers() const { return drivers_; }
  Index variables() const { return severities_.variables(); }
  const std::vector<Index>& variables(Index group) const {
    return at(severities_.groups(), group).variables;
  }

  /// The places of some variables, for each group that has any.
  std::map<Index, std::vector<Index>> by_group(const std::vector<Index>& variables) const {
    std::map<Index, std::vector<Index>> places;
    for (Index j = 0; j < size_of(variables); ++j) {
      places[severities_.group_of(at(variables, j))].push_back(j);
    }
    return places;
  }

  /// For some variables that are all in one group.
  GroupLaw among(std::vector<Index> variables, Workers& workers = Workers::alone()) const {
    const Index group = severities_.group_of(variables.front());
    return {severities_, at(drivers_, group), anchors(group), group, std::move(variables), workers};
  }

  /// They are made when first needed.
  const GroupAnchors& anchors(Index group) const {
    Lazy& lazy = at(anchors_, group);
    const std::lock_guard<std::mutex> lock(lazy.mutex);
    const GroupDrivers& own = at(drivers_, group);
    if (!lazy.made) {
      lazy.made.emplace(severities_.record(), own, variables(group).size() > own.anchors.size());
    }
    return *lazy.made;
  }

 private:
  struct Lazy {
    std::mutex mutex;
    std::optional<GroupAnchors> made;
  };

  const SeverityLaw& severities_;
  std::vector<GroupDrivers> drivers_;
  mutable std::deque<Lazy> anchors_;
};

}  // namespace maxpca::detail
