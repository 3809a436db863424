#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/event.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/query/query.hpp>

namespace maxpca::detail {

/// Whether a query needs all of so many levels that an interval's integrals would take long.
inline bool is_wide_box(const Query& query) {
  constexpr Index wide = 64;
  return query.is_box() && query.count(Role::event) > wide;
}

/// The same query with a few of its event's levels, which mostly decide whether all are passed.
/// Each further one is the least likely to pass where the earlier ones just do, as judged by the
/// closest of those.
inline Query with_few_levels(const JointModel& fitted, Query query, Workers& workers) {
  constexpr Index few = 32;
  std::vector<Limit> levels;
  std::vector<Limit> kept;
  std::vector<Index> variables;
  for (const Limit& limit : query.limits) {
    (limit.role == Role::event ? levels : kept).push_back(limit);
    if (limit.role == Role::event) variables.push_back(limit.variable);
  }
  const Matrix<double> scores = scores_of(fitted.law->residuals(), variables, workers);
  Vector<double> heights(size_of(levels));
  for (Index j = 0; j < heights.size(); ++j)
    heights(j) = std::clamp(normal_level(at(levels, j).chance), -score_reach, score_reach);
  Vector<double> shortfalls = heights;  // In deviations of each variable, given that one.
  for (query.needed = 0; query.needed < few; ++query.needed) {
    const double* first = shortfalls.data();
    const Index next = std::max_element(first, first + shortfalls.size()) - first;
    kept.push_back(at(levels, next));
    shortfalls(next) = -HUGE_VAL;
    workers.for_each(heights.size(), [&](Index j) {
      const double r =
          std::clamp(dot_of(&scores(0, j), &scores(0, next), scores.rows()), 0.0, 1 - 1e-9);
      shortfalls(j) =
          std::min(shortfalls(j), (heights(j) - r * heights(next)) / std::sqrt(1 - r * r));
    });
  }
  query.limits = std::move(kept);
  return query;
}

}  // namespace maxpca::detail
