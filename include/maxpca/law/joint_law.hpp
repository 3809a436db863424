#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <memory>
#include <vector>

#include <maxpca/data/prepare.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/law/dependence.hpp>
#include <maxpca/law/detail/group_drivers.hpp>
#include <maxpca/law/detail/ranked_column.hpp>

namespace maxpca {

namespace detail {
class AnnualCycles;
class Copula;
}  // namespace detail

/// How all variables vary together, from the bulk of the record to far beyond it. It says nothing
/// of their margins. The variables fall into independent groups, each with its own drivers.
///
/// The law keeps the record's ranks. The correlations that a question needs come from them when it
/// is asked, so no d × d matrix is formed. A copy is cheap, and shares them.
class JointLaw {
 public:
  /// Puts a law together from known parts, as a model file holds them. To learn one from data, use
  /// fit_joint_law().
  JointLaw(detail::JointRecord record, std::vector<LawGroup> groups);
  /// The same with the drivers of each group. This is for the library's own use.
  JointLaw(detail::JointRecord record, std::vector<LawGroup> groups,
           std::vector<detail::GroupDrivers> drivers);

  /// The same where the groups and drivers are those of what some seasons leave of the record. This
  /// is for the library's own use.
  JointLaw(detail::JointRecord record, std::vector<LawGroup> groups,
           std::vector<detail::GroupDrivers> drivers, const detail::AnnualCycles& seasons,
           int threads);
  /// Joins the variables of a record by any copula. This is for the library's own use.
  JointLaw(std::shared_ptr<const detail::JointRecord> record,
           std::shared_ptr<const detail::Copula> copula);

  /// The number of variables, over all groups.
  Index variables() const { return detail::size_of(*record_); }
  /// The number of rows in the record that it was learned from, including those with gaps.
  Index rows() const { return record_->front().rows(); }
  /// The independent groups. Each variable is in exactly one. A group's Dependence is the best with
  /// a single severity; where several drivers forecast better, the law blends them with it.
  const std::vector<LawGroup>& groups() const;
  /// The place in groups() of a variable's group.
  Index group_of(Index variable) const;

  /// Whether a variable's law changes through the year. The groups are then independent on each
  /// day, and still share their seasons.
  bool has_season(Index variable) const;

  /// The law of the rows in some months, of which the record must have some. A level's chance is
  /// still that in the whole year. This is for the library's own use.
  JointLaw within(Season months) const;

  /// The ranks without their seasons, whose correlations the law has. This is for the library's own
  /// use.
  const detail::JointRecord& residuals() const;

  /// The ranks of the record. Their type is internal, and for the library's own use.
  const detail::JointRecord& record() const { return *record_; }
  /// What answers the questions. Its type is internal, and for the library's own use.
  const detail::Copula& copula() const { return *copula_; }

 private:
  std::shared_ptr<const detail::JointRecord> record_;
  std::shared_ptr<const detail::Copula> copula_;
};

/// How fit_joint_law() runs.
struct JointLawOptions {
  std::uint64_t seed = 1;  ///< It fixes the random draws, and so the law.
  int threads = 0;         ///< 0 takes all that the hardware has. The count changes no result.

  /// For each row, in order of time, its day of a year without 29 February, from 1 to 365. With
  /// these the law allows for any seasons that the record shows.
  std::vector<int> days_of_year = {};
};

namespace detail {

MAXPCA_INLINE JointLaw learn_joint_law(const View<double>& data, const JointLawOptions& options);

/// The ranks of how rare each value is for its day of the year.
MAXPCA_INLINE JointRecord anomaly_ranks(const View<double>& data, const JointLawOptions& options);

/// Whether a record with these days is long enough to show a season.
MAXPCA_INLINE bool can_show_seasons(const std::vector<int>& days);

/// The law of common practice: one Gaussian copula, with the correlations of the normal scores.
MAXPCA_INLINE JointLaw gaussian_law(JointRecord record, std::uint64_t seed);

}  // namespace detail

/// Learns the joint law of the upper tails of raw data, in which NaN is a gap.
template <typename Derived>
JointLaw fit_joint_law(const Eigen::DenseBase<Derived>& data, const JointLawOptions& options = {}) {
  return detail::learn_joint_law(detail::view(data).template cast<double>(), options);
}

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/law/joint_law.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
