#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/law/detail/record.hpp>

namespace maxpca::detail {

/// At least `needed` of some variables pass their levels.
struct CountEvent {
  std::vector<Index> variables;
  Index needed;
};

/// Events of the kind that users ask about, among the columns of `scores`: all, or half, of 2, 3, 5
/// or 8 variables. By turns these are a variable with its nearest, and any.
inline std::vector<CountEvent> typical_events(const Matrix<double>& scores, int turns,
                                              Random& random) {
  std::set<std::vector<Index>> sets;
  for (const Index wanted : {2, 3, 5, 8}) {
    const Index size = std::min(wanted, scores.cols());
    for (int turn = 0; turn < turns; ++turn) {
      std::vector<Index> set = random_subset(scores.cols(), size, random);
      if (turn % 2 == 0) {
        set = largest_first(transposed_times(scores, scores.col(set.front())));
        set.resize(static_cast<std::size_t>(size));
      }
      std::sort(set.begin(), set.end());
      sets.insert(std::move(set));
    }
  }
  std::vector<CountEvent> events;
  for (const std::vector<Index>& set : sets) {
    events.push_back({set, size_of(set)});
    if (set.size() > 2) events.push_back({set, (size_of(set) + 1) / 2});
  }
  return events;
}

/// The most variables that a group's law is calibrated on.
inline constexpr Index most_calibrated = 32;

/// The variables of a group on which its law is calibrated. From a large group it takes a few at
/// random, each with its nearest, so that both near and far pairs are among them.
inline std::vector<Index> calibration_variables(const JointRecord& record,
                                                const std::vector<Index>& group, Random& random) {
  if (size_of(group) <= most_calibrated) return group;
  const std::vector<Index> anchors = random_subset(size_of(group), 4, random);
  std::vector<Index> anchor_variables = anchors;
  for (Index& j : anchor_variables) j = at(group, j);
  const Matrix<double> anchor_scores = scores_of(record, anchor_variables);
  Matrix<double> closeness(size_of(group), size_of(anchors));
  for (Index j = 0; j < size_of(group); ++j) {
    closeness.row(j) = transposed_times(anchor_scores, scores_of(at(record, at(group, j))));
  }
  std::set<Index> chosen;
  for (Index a = 0; a < size_of(anchors); ++a) {
    for (const Index j : largest_first(closeness.col(a))) {
      if (size_of(chosen) < (a + 1) * most_calibrated / size_of(anchors))
        chosen.insert(at(group, j));
    }
  }
  return {chosen.begin(), chosen.end()};
}

/// How often events happened in each batch of rows. A cell is an event at a level, and cells are
/// numbered level by level.
struct ObservedCounts {
  /// `observed` has each cell's chance of being passed, or NaN for a gap.
  ObservedCounts(const Matrix<double>& observed, const std::vector<CountEvent>& events,
                 const std::vector<double>& chances) {
    const Index rows = observed.rows();
    const Batches batches(rows);
    counts.setZero(size_of(events) * size_of(chances), batches.count());
    exposures = counts;
    Vector<double> passed(observed.cols());
    for (Index i = 0; i < rows; ++i) {
      for (Index level = 0; level < size_of(chances); ++level) {
        for (Index j = 0; j < passed.size(); ++j) {
          passed(j) = std::isnan(observed(i, j))             ? gap
                      : observed(i, j) <= at(chances, level) ? 1
                                                             : 0;
        }
        if (count_where(passed, [](double one) { return one == 1; }) == 0) continue;
        for (Index p = 0; p < size_of(events); ++p) {
          const CountEvent& event = at(events, p);
          double passes = 0;
          for (const Index j : event.variables) passes += passed(j);
          if (std::isnan(passes)) continue;
          const Index cell = level * size_of(events) + p;
          counts(cell, batches.of(i)) += passes >= static_cast<double>(event.needed);
          exposures(cell, batches.of(i)) += passes / static_cast<double>(event.variables.size());
        }
      }
    }
  }

  Matrix<double> counts;  ///< Among the rows in which the event's variables are all observed.

  /// How often one of its variables passed in those rows, on average. Counts are set against this
  /// and not against the rows, so that ties, gaps and resampling do not pass for dependence.
  Matrix<double> exposures;
};

}  // namespace maxpca::detail
