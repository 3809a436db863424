#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/risk/interval/tail_uncertainty.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/query/query.hpp>

namespace maxpca::detail {

/// The copula and the margins as they were fitted, or as they might as well have been.
class ModelReplicate {
 public:
  /// As they were fitted.
  explicit ModelReplicate(const Margins& margins) : margins_(&margins) {}

  const CopulaReplicate& copula() const { return copula_; }

  MarginReplicate margin(Index variable) const {
    const auto found = drawn_.find(variable);
    return found == drawn_.end() ? MarginReplicate((*margins_)[variable]) : found->second;
  }

  /// The query, with the chances that these margins give to its levels in data units.
  Query revised(Query query) const {
    for (Limit& limit : query.limits) {
      if (limit.in_data_units) limit.chance = margin(limit.variable).chance(limit.level);
    }
    return query;
  }

 private:
  friend class Replicates;

  const Margins* margins_;
  CopulaReplicate copula_;
  std::map<Index, MarginReplicate> drawn_;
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
class Replicates {
 public:
  static constexpr Index count = CopulaReplicate::count;  ///< In a series.

  Replicates(const JointModel& fitted, const Query& query, std::uint64_t seed, Workers& workers)
      : fitted_(fitted), seed_(seed), is_sum_(!query.terms.empty()) {
    const JointLaw& law = *fitted.law;
    for (const Index k : query.variables()) {
      if (!numbers_.emplace(law.group_of(k), size_of(numbers_)).second) continue;
      strata_[law.group_of(k)] = strata(size_of(numbers_));
    }
    // A law without drivers comes from an older file, whose intervals stay as they were.
    if (law.copula().drivers() != nullptr) {
      gap_strata_ = strata(1 << 30);
      subset_strata_ = strata((1 << 30) + 1);
      subset_spread_ = subset_spread(law, query.variables());
    }
    Query estimated = query;
    const auto is_exact = [](const Limit& limit) { return !limit.in_data_units; };
    estimated.limits.erase(
        std::remove_if(estimated.limits.begin(), estimated.limits.end(), is_exact),
        estimated.limits.end());
    estimated_ = estimated.variables();
    std::map<Index, double> in_group;
    for (const Index k : estimated_) ++in_group[law.group_of(k)];
    for (const Index k : estimated_) {
      widenings_.push_back(is_sum_ ? 1 : worst_of(in_group[law.group_of(k)]));
    }
    tails_.resize(estimated_.size());
    workers.for_each(size_of(estimated_), [&](Index j) {
      at(tails_, j).emplace(fitted.margins[at(estimated_, j)], at(law.record(), at(estimated_, j)));
    });
  }

  Index series() const { return estimated_.size() > 1 && !is_sum_ ? 2 : 1; }

  /// The series follow each other.
  ModelReplicate operator[](Index index) const {
    Random random(seed_, Stream::replicate, index);
    const Batches batches(fitted_.law->rows());
    ModelReplicate law(fitted_.margins);
    law.copula_.batch_weights = batches.weights(random);
    for (const auto& [group, drawn] : strata_) law.copula_.strata[group] = at(drawn, index % count);
    if (!gap_strata_.empty()) {
      law.copula_.gap_error = score_of(at(gap_strata_, index % count));
      law.copula_.subset_error =
          std::tanh(subset_spread_ * score_of(at(subset_strata_, index % count)));
    }
    Random of_conditions(seed_, Stream::effect, index);
    law.copula_.season = of_conditions.bits();
    const auto normals = [&](Index rows, Index columns = 3) {
      Matrix<double> noise(rows, columns);
      for (double& z : entries(noise)) z = draw_normal(random);
      return noise;
    };
    if (index < count && !is_sum_) {
      const Matrix<double> noise = normals(batches.count(), 4);
      for (Index j = 0; j < size_of(estimated_); ++j) {
        law.drawn_.emplace(at(estimated_, j), at(tails_, j)->drawn(index, noise));
      }
      return law;
    }
    const Matrix<double> shared = normals(1);
    const Matrix<double> own = normals(size_of(numbers_));
    const double of_effects = draw_normal(of_conditions);
    for (Index j = 0; j < size_of(estimated_); ++j) {
      const Index group = numbers_.at(fitted_.law->group_of(at(estimated_, j)));
      MarginErrors noise{0, 0, 0, of_effects};
      for (Index c = 0; c < 3; ++c)
        at(noise, c) = at(widenings_, j) * (shared(c) + own(group, c)) / std::sqrt(2.0);
      law.drawn_.emplace(at(estimated_, j), at(tails_, j)->drawn_alike(index, noise));
    }
    return law;
  }

  /// The fitted law with heavy tails, which is about where an interval's upper end comes from.
  ModelReplicate heavy() const {
    ModelReplicate law(fitted_.margins);
    for (Index j = 0; j < size_of(estimated_); ++j) {
      law.drawn_.emplace(at(estimated_, j), at(tails_, j)->heavy());
    }
    return law;
  }

 private:
  /// The worst of k errors is larger than one, by about this factor at the 95% point.
  static double worst_of(double errors) {
    constexpr double slope = 0.17;
    return 1 + slope * std::log(errors);
  }

  /// A group's law is fitted to all of its anchors, and a few variables may differ from it by as
  /// much as their own √rows extremes leave open. That falls with their number, to nothing for the
  /// whole group.
  static double subset_spread(const JointLaw& law, const std::vector<Index>& variables) {
    constexpr double of_pair = 2;  // Times the standard error of a mean of those extremes.
    std::map<Index, double> asked;
    for (const Index k : variables) ++asked[law.group_of(k)];
    double variance = 0;
    for (const auto& [group, some] : asked) {
      const auto all =
          static_cast<double>(at(law.copula().drivers()->groups(), group).anchors.size());
      if (some > 1) variance = std::max(variance, 2 / some * (1 - some / all));
    }
    return of_pair * std::sqrt(variance / std::sqrt(law.rows()));
  }

  static double score_of(Index stratum) {
    return normal_level((static_cast<double>(stratum) + 0.5) / count);
  }

  /// A stratum for each replicate, in random order: a Latin hypercube over the groups.
  std::vector<Index> strata(Index stream) const {
    Random random(seed_, Stream::replicate, -stream);
    const std::vector<Index> order = random_subset(count, count, random);
    std::vector<Index> drawn(count);
    for (Index stratum = 0; stratum < count; ++stratum) at(drawn, at(order, stratum)) = stratum;
    return drawn;
  }

  JointModel fitted_;
  std::uint64_t seed_;
  bool is_sum_;
  std::map<Index, Index> numbers_;  // Of the query's groups, so that no other group changes a draw.
  std::map<Index, std::vector<Index>> strata_;
  std::vector<Index> gap_strata_;
  std::vector<Index> subset_strata_;
  double subset_spread_ = 0;
  std::vector<Index> estimated_;
  std::vector<double> widenings_;
  std::vector<std::optional<TailUncertainty>> tails_;
};

}  // namespace maxpca::detail
