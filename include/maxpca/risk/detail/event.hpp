#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include <maxpca/law/joint_law.hpp>
#include <maxpca/risk/detail/query.hpp>

namespace maxpca::detail {

/// What an event asks of one variable. Each level is written as the chance of passing it.
struct Demand {
  double passes = 1;              ///< It must pass this level,
  double stays = 0;               ///< and must not pass this one.
  std::optional<double> counted;  ///< To pass this one counts toward the number needed.

  bool is_bounded() const { return passes < 1 || stays > 0; }
};

/// Every demand is met, and enough of the counted levels are passed.
struct Event {
  std::vector<Demand> demands;
  Index needed = 0;
};

/// A figure, and the standard error of its computation as a share of it.
struct Estimate {
  double value = 0;
  double error = 0;
};

/// The part of a law that concerns some variables, which it lays out group by group.
class LawSlice {
 public:
  struct Group {
    const LawGroup* whole;
    Index first;  ///< Its variables have the places from here on.
    Index size;
  };

  LawSlice(const JointLaw& law, const std::vector<Index>& variables) : law_(law) {
    std::map<Index, std::vector<Index>> by_group;
    for (const Index k : variables) by_group[law.group_of(k)].push_back(k);
    for (const auto& [g, members] : by_group) {
      groups_.push_back({&at(law.groups(), g), size(), size_of(members)});
      for (const Index k : members) {
        places_[k] = size();
        variables_.push_back(k);
      }
    }
  }

  const JointLaw& law() const { return law_; }
  const std::vector<Group>& groups() const { return groups_; }
  Index size() const { return size_of(variables_); }
  Index variable(Index place) const { return at(variables_, place); }
  Index place_of(Index variable) const { return places_.at(variable); }

  Matrix<double> scores(const Group& group) const {
    const auto first = variables_.begin() + group.first;
    return scores_of(law_.record(), {first, first + group.size});
  }

  /// What the levels of a query ask of the variables, in this layout.
  Event event(const Query& query) const {
    const bool partial = query.is_partial();
    Event result{std::vector<Demand>(variables_.size()), partial ? query.needed : 0};
    for (const Limit& limit : query.limits) {
      Demand& demand = at(result.demands, place_of(limit.variable));
      if (limit.role == Role::below) {
        demand.stays = limit.chance;
      } else if (limit.role == Role::event && partial) {
        demand.counted = limit.chance;
      } else {
        demand.passes = std::min(demand.passes, limit.chance);
      }
    }
    // A level that is sure to be passed needs no computing.
    for (Demand& demand : result.demands) {
      if (demand.counted.value_or(-1) < demand.passes) continue;
      demand.counted.reset();
      result.needed = std::max<Index>(0, result.needed - 1);
    }
    for (Demand& demand : result.demands) {
      if (result.needed == 0) demand.counted.reset();
    }
    return result;
  }

 private:
  const JointLaw& law_;
  std::vector<Group> groups_;
  std::vector<Index> variables_;
  std::map<Index, Index> places_;
};

}  // namespace maxpca::detail
