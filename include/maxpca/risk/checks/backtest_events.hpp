#pragma once

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include <maxpca/law/detail/count_events.hpp>
#include <maxpca/risk/backtest_kinds.hpp>

namespace maxpca::detail {

struct BacktestEvent : CountEvent {
  EventKind kind;
};

/// Events of each kind among the columns of `scores`, each once. A variable's neighbours are those
/// most correlated with it, and the less correlated half of all are far from it.
inline std::vector<BacktestEvent> backtest_events(const Matrix<double>& scores, Random random) {
  constexpr int turns = 5;
  const Index width = scores.cols();
  std::vector<BacktestEvent> events;
  std::set<std::tuple<EventKind, std::vector<Index>, Index>> seen;
  const auto add = [&](EventKind kind, std::vector<Index> variables, Index needed) {
    std::sort(variables.begin(), variables.end());
    if (seen.emplace(kind, variables, needed).second)
      events.push_back({{std::move(variables), needed}, kind});
  };
  const auto around_one = [&] {
    return largest_first(transposed_times(scores, scores.col(random.below(width))));
  };
  const auto neighbourhood = [&](Index size) {
    std::vector<Index> order = around_one();
    order.resize(static_cast<std::size_t>(std::min(size, width)));
    return order;
  };
  for (int turn = 0; turn < turns; ++turn) {
    for (const Index size : {2, 3, 5})
      add(EventKind::near_sites, neighbourhood(size), std::min(size, width));
    for (const Index others : {1, 1, 2}) {
      const std::vector<Index> order = around_one();
      const Index distant = width - width / 2;
      std::vector<Index> variables{order.front()};
      for (const Index j : random_subset(distant, std::min(others, distant), random)) {
        variables.push_back(at(order, width / 2 + j));
      }
      add(EventKind::far_sites, variables, size_of(variables));
    }
  }
  for (const Index size : {8, 8, 16, 40}) {
    const std::vector<Index> area = neighbourhood(size);
    add(EventKind::any, area, 1);
    for (const Index part : {5, 2})
      add(EventKind::many, area, std::max<Index>(2, size_of(area) / part));
  }
  return events;
}

}  // namespace maxpca::detail
