#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/risk/detail/event.hpp>
#include <maxpca/risk/detail/tail_doubt.hpp>

namespace maxpca::detail {

/// The law and the margins as they were fitted, or as they might as well have been.
class PossibleLaw {
 public:
  /// As they were fitted.
  explicit PossibleLaw(const Margins& margins) : margins_(&margins) {}

  const Dependence& dependence(const LawGroup& group) const {
    const auto found = dependences_.find(&group);
    return found == dependences_.end() ? group.dependence : found->second;
  }

  PossibleMargin margin(Index variable) const {
    const auto found = drawn_.find(variable);
    return found == drawn_.end() ? PossibleMargin((*margins_)[variable]) : found->second;
  }

  /// The weights of the record's batches, for the correlations. Empty if they are even.
  const Vector<double>& batch_weights() const { return batch_weights_; }

  /// The query, with the chances that these margins give to its levels in data units.
  Query revised(Query query) const {
    for (Limit& limit : query.limits) {
      if (limit.in_data_units) limit.chance = margin(limit.variable).chance(limit.level);
    }
    return query;
  }

 private:
  friend class PossibleLaws;

  const Margins* margins_;
  std::map<const LawGroup*, Dependence> dependences_;
  std::map<Index, PossibleMargin> drawn_;
  Vector<double> batch_weights_;
};

/// Draws the replicates from which a query's interval is made, in one or two series.
///
/// In the first, the tails of the variables err together as far as their records do. That is not
/// enough where an event needs several: it hangs on the tail that happened to be fitted lightest,
/// and further independent errors only lower it again. So in the second series all tails of a group
/// err alike, and those of different groups half so. The interval covers both series.
///
/// A sum has the second series alone. It hangs on the tail that happened to be fitted heaviest, so
/// further independent errors would count that excess twice.
class PossibleLaws {
 public:
  static constexpr Index count = 200;  ///< In a series.

  PossibleLaws(const DataModel& fitted, const Query& query, std::uint64_t seed, Workers& workers)
      : fitted_(fitted), seed_(seed), is_sum_(!query.terms.empty()) {
    const JointLaw& law = *fitted.law;
    for (const Index k : query.variables()) {
      const LawGroup& group = at(law.groups(), law.group_of(k));
      if (!numbers_.emplace(law.group_of(k), size_of(numbers_)).second) continue;
      ballots_[&group] = ballots(group, size_of(numbers_));
    }
    Query estimated = query;
    const auto is_exact = [](const Limit& limit) { return !limit.in_data_units; };
    estimated.limits.erase(
        std::remove_if(estimated.limits.begin(), estimated.limits.end(), is_exact),
        estimated.limits.end());
    doubted_ = estimated.variables();
    std::map<Index, double> in_group;
    for (const Index k : doubted_) ++in_group[law.group_of(k)];
    // The worst of k errors is larger than one, by about this factor at the 95% point.
    for (const Index k : doubted_) {
      widenings_.push_back(is_sum_ ? 1 : 1 + 0.17 * std::log(in_group[law.group_of(k)]));
    }
    doubts_.resize(doubted_.size());
    workers.for_each(size_of(doubted_), [&](Index j) {
      at(doubts_, j).emplace(fitted.margins[at(doubted_, j)], at(law.record(), at(doubted_, j)));
    });
  }

  Index series() const { return doubted_.size() > 1 && !is_sum_ ? 2 : 1; }

  /// The series follow each other.
  PossibleLaw operator[](Index index) const {
    Random random(seed_, Stream::replicate, index);
    const Batches batches(fitted_.law->rows());
    PossibleLaw law(fitted_.margins);
    law.batch_weights_ = batches.weights(random);
    for (const auto& [group, votes] : ballots_) law.dependences_[group] = at(votes, index % count);
    const auto normals = [&](Index rows) {
      Matrix<double> noise(rows, 3);
      for (double& z : entries(noise)) z = draw_normal(random);
      return noise;
    };
    if (index < count && !is_sum_) {
      const Matrix<double> noise = normals(batches.count());
      for (Index j = 0; j < size_of(doubted_); ++j) {
        law.drawn_.emplace(at(doubted_, j), at(doubts_, j)->drawn(index, noise));
      }
      return law;
    }
    const Matrix<double> shared = normals(1);
    const Matrix<double> own = normals(size_of(numbers_));
    for (Index j = 0; j < size_of(doubted_); ++j) {
      const Index group = numbers_.at(fitted_.law->group_of(at(doubted_, j)));
      const Eigen::RowVector3d noise =
          at(widenings_, j) * (shared + own.row(group)) / std::sqrt(2.0);
      law.drawn_.emplace(at(doubted_, j), at(doubts_, j)->drawn_alike(index, noise));
    }
    return law;
  }

  /// The fitted law with heavy tails, which is about where an interval's upper end comes from.
  PossibleLaw heavy() const {
    PossibleLaw law(fitted_.margins);
    for (Index j = 0; j < size_of(doubted_); ++j) {
      law.drawn_.emplace(at(doubted_, j), at(doubts_, j)->heavy());
    }
    return law;
  }

 private:
  /// A dependence for each replicate, in proportion to the votes and in random order.
  std::vector<Dependence> ballots(const LawGroup& group, Index stream) const {
    Index total = 0;
    for (const Alternative& alternative : group.alternatives) total += alternative.votes;
    Random random(seed_, Stream::replicate, -stream);
    const std::vector<Index> order = random_subset(count, count, random);
    std::vector<Dependence> drawn(count);
    Index next = 0;
    Index counted = 0;
    for (const Alternative& alternative : group.alternatives) {
      counted += alternative.votes;
      while (next * total < counted * count) at(drawn, at(order, next++)) = alternative.dependence;
    }
    return drawn;
  }

  const DataModel& fitted_;
  std::uint64_t seed_;
  bool is_sum_;
  std::map<Index, Index> numbers_;  // Of the query's groups, so that no other group changes a draw.
  std::map<const LawGroup*, std::vector<Dependence>> ballots_;
  std::vector<Index> doubted_;
  std::vector<double> widenings_;
  std::vector<std::optional<TailDoubt>> doubts_;
};

}  // namespace maxpca::detail
