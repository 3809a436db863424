#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/law/detail/calibration.hpp>
#include <maxpca/law/detail/fill.hpp>
#include <maxpca/law/detail/groups.hpp>

namespace maxpca {

/// How all variables vary together, from the bulk of the record to far beyond it. It says nothing
/// of their margins. The variables fall into independent groups, each with its own Dependence.
///
/// The law keeps the record's ranks. The correlations that a question needs come from them when it
/// is asked, so no d × d matrix is formed.
class JointLaw {
 public:
  /// Puts a law together from known parts, as a model file holds them. To learn one from data, use
  /// fit_joint_law().
  JointLaw(detail::JointRecord record, std::vector<LawGroup> groups)
      : record_(std::move(record)), groups_(std::move(groups)), group_of_(record_.size(), -1) {
    detail::require(!record_.empty(), "a joint law needs at least one variable");
    for (const detail::RankedColumn& column : record_) detail::check_column(column, rows());
    for (Index g = 0; g < detail::size_of(groups_); ++g) enter(detail::at(groups_, g), g);
    detail::require(std::count(group_of_.begin(), group_of_.end(), -1) == 0,
                    "each variable must be in a group");
  }

  /// The number of variables, over all groups.
  Index variables() const { return detail::size_of(record_); }
  /// The number of rows in the record that it was learned from, including those with gaps.
  Index rows() const { return record_.front().rows(); }
  /// The independent groups. Each variable is in exactly one.
  const std::vector<LawGroup>& groups() const { return groups_; }

  /// The place in groups() of a variable's group.
  Index group_of(Index variable) const {
    detail::check_variable(variable, variables());
    return detail::at(group_of_, variable);
  }

  /// The ranks of the record. Their type is internal, and for the library's own use.
  const detail::JointRecord& record() const { return record_; }

 private:
  void enter(const LawGroup& group, Index place) {
    detail::require(!group.variables.empty() && !group.alternatives.empty(),
                    "a group needs at least one variable and one alternative");
    for (const Index k : group.variables) {
      detail::require(group_of(k) < 0, "variable ", k, " must be in one group only");
      detail::at(group_of_, k) = place;
    }
    detail::check_dependence(group.dependence);
    for (const Alternative& alternative : group.alternatives) {
      detail::check_dependence(alternative.dependence);
      detail::check_at_least(alternative.votes, 1, "the votes of an alternative");
    }
  }

  detail::JointRecord record_;
  std::vector<LawGroup> groups_;
  std::vector<Index> group_of_;
};

/// How fit_joint_law() runs.
struct JointLawOptions {
  std::uint64_t seed = 1;  ///< It fixes the random draws, and so the law.
  int threads = 0;         ///< 0 takes all that the hardware has. The count changes no result.
};

namespace detail {

inline JointRecord ranked_record(const View<double>& data, Workers& workers) {
  check_data<double>(data, Missing::mask);
  check_at_least(data.cols(), 1, "the number of variables");
  JointRecord record(static_cast<std::size_t>(data.cols()));
  workers.for_each(data.cols(), [&](Index k) {
    at(record, k).places.resize(static_cast<std::size_t>(data.rows()));
    rank_column(data.col(k).data(), data.rows(), at(record, k).places.data());
  });
  for (Index k = 0; k < data.cols(); ++k) {
    const std::vector<std::int32_t>& places = at(record, k).places;
    check_varies(std::any_of(places.begin(), places.end(), [](Index place) { return place > 1; }),
                 at(record, k).gaps() == data.rows(), k);
  }
  return record;
}

inline LawGroup gaussian_group(std::vector<Index> variables) {
  return {std::move(variables), Dependence(), {Alternative()}};
}

inline JointLaw learn_joint_law(const View<double>& data, const JointLawOptions& options) {
  Workers workers(options.threads);
  JointRecord record = ranked_record(data, workers);
  std::vector<LawGroup> groups;
  for (const std::vector<Index>& variables : independent_groups(record, workers)) {
    fill_gaps(record, variables, options.seed);
    groups.push_back(variables.size() == 1
                         ? gaussian_group(variables)
                         : Calibration(record, variables, options.seed, workers).run());
  }
  return {std::move(record), std::move(groups)};
}

}  // namespace detail

/// Learns the joint law of the upper tails of raw data, in which NaN is a gap.
template <typename Derived>
JointLaw fit_joint_law(const Eigen::DenseBase<Derived>& data, const JointLawOptions& options = {}) {
  return detail::learn_joint_law(detail::view(data).template cast<double>(), options);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
