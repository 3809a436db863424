#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/dependence.hpp>
#include <maxpca/law/detail/record.hpp>

namespace maxpca::detail {

inline void check_dependence(const Dependence& dependence) {
  const double parameter = dependence.parameter;
  if (dependence.family == Family::student) {
    require(parameter >= 1 && parameter <= 1000,
            "the degrees of freedom must be between 1 and 1000, got ", parameter);
  } else if (dependence.family != Family::gaussian) {
    require(parameter >= 0.05 && parameter <= 0.998,
            "the logistic exponent must be between 0.05 and 0.998, got ", parameter);
  }
  require(dependence.pattern >= 0 && dependence.common >= 0 &&
              dependence.pattern + dependence.common <= 1 + 1e-12,
          "the pattern and the common share must be non-negative and add up to at most 1, got ",
          dependence.pattern, " and ", dependence.common);
}

/// The parts of a severity copula: independent groups, and the record whose correlations they use.
class SeverityLaw {
 public:
  SeverityLaw(std::shared_ptr<const JointRecord> record, std::vector<LawGroup> groups)
      : record_(std::move(record)), groups_(std::move(groups)), group_of_(record_->size(), -1) {
    for (Index g = 0; g < size_of(groups_); ++g) enter(at(groups_, g), g);
    require(std::count(group_of_.begin(), group_of_.end(), -1) == 0,
            "each variable must be in a group");
  }

  const JointRecord& record() const { return *record_; }
  Index variables() const { return size_of(*record_); }
  Index rows() const { return record_->front().rows(); }
  const std::vector<LawGroup>& groups() const { return groups_; }
  Index group_of(Index variable) const { return at(group_of_, variable); }

  /// The strata of a group go to its alternatives in proportion to their votes.
  const Dependence& dependence(Index group, const CopulaReplicate& replicate) const {
    const LawGroup& whole = at(groups_, group);
    const auto stratum = replicate.strata.find(group);
    if (stratum == replicate.strata.end()) return whole.dependence;
    Index total = 0;
    for (const Alternative& alternative : whole.alternatives) total += alternative.votes;
    auto alternative = whole.alternatives.begin();
    for (Index votes = alternative->votes;
         votes * CopulaReplicate::count <= stratum->second * total;) {
      votes += (++alternative)->votes;
    }
    return alternative->dependence;
  }

  /// The law of a resampled record, in which each group has the dependence of its stratum.
  SeverityLaw redrawn(const CopulaReplicate& replicate, Random& random) const {
    std::vector<LawGroup> groups = groups_;
    for (Index g = 0; g < size_of(groups); ++g) at(groups, g).dependence = dependence(g, replicate);
    return {std::make_shared<const JointRecord>(resampled(*record_, random)), std::move(groups)};
  }

 private:
  void enter(const LawGroup& group, Index place) {
    require(!group.variables.empty() && !group.alternatives.empty(),
            "a group needs at least one variable and one alternative");
    for (const Index k : group.variables) {
      check_variable(k, variables());
      require(group_of(k) < 0, "variable ", k, " must be in one group only");
      at(group_of_, k) = place;
    }
    check_dependence(group.dependence);
    for (const Alternative& alternative : group.alternatives) {
      check_dependence(alternative.dependence);
      check_at_least(alternative.votes, 1, "the votes of an alternative");
    }
  }

  std::shared_ptr<const JointRecord> record_;
  std::vector<LawGroup> groups_;
  std::vector<Index> group_of_;
};

/// The part of that law which concerns some variables. It lays them out group by group.
class RestrictedLaw {
 public:
  struct Group {
    Index number;  ///< In the whole law.
    Index first;   ///< Its variables have the places from here on.
    Index size;
  };

  RestrictedLaw(const SeverityLaw& law, const std::vector<Index>& variables) : law_(law) {
    std::map<Index, std::vector<Index>> by_group;
    for (Index j = 0; j < size_of(variables); ++j) {
      by_group[law.group_of(at(variables, j))].push_back(j);
    }
    for (const auto& [g, members] : by_group) {
      groups_.push_back({g, size(), size_of(members)});
      for (const Index j : members) {
        given_places_.push_back(j);
        variables_.push_back(at(variables, j));
      }
    }
  }

  const SeverityLaw& law() const { return law_; }
  const std::vector<Group>& groups() const { return groups_; }
  Index size() const { return size_of(variables_); }
  Index variable(Index place) const { return at(variables_, place); }
  /// For each place, that of its variable among those that were given.
  const std::vector<Index>& given_places() const { return given_places_; }

  /// A variable on its own is standard normal, whatever its group's law.
  Dependence dependence(const Group& group, const CopulaReplicate& replicate = {}) const {
    return group.size > 1 ? law_.dependence(group.number, replicate) : Dependence();
  }

  std::vector<Index> variables(const Group& group) const {
    const auto first = variables_.begin() + group.first;
    return {first, first + group.size};
  }

  Matrix<double> scores(const Group& group) const {
    return scores_of(law_.record(), variables(group));
  }

  /// What an event of the given variables asks of one group.
  std::vector<Constraint> constraints(const Group& group, const Event& event) const {
    std::vector<Constraint> found;
    for (Index j = group.first; j < group.first + group.size; ++j) {
      found.push_back(at(event.constraints, at(given_places_, j)));
    }
    return found;
  }

 private:
  const SeverityLaw& law_;
  std::vector<Group> groups_;
  std::vector<Index> variables_;
  std::vector<Index> given_places_;
};

}  // namespace maxpca::detail
