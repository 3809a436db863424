#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/fit/detail/multi_start.hpp>
#include <maxpca/fit/result.hpp>

namespace maxpca::detail {

/// The component of `other` that is most like a column of B, by Σ min / Σ max over some variables:
/// that similarity, and the component's leading variable. Small entries do not count, since a
/// search leaves those that win no maximum wherever they happen to be.
inline std::pair<double, Index> counterpart(const Vector<double>& column, const Factors& other,
                                            const std::vector<Index>& variables) {
  const double noticeable = column.maxCoeff() / 3;
  std::pair<double, Index> best{0, 0};
  for (Index l = 0; l < other.rank(); ++l) {
    Index leader = 0;
    const double scale = other.encoder.row(l).maxCoeff(&leader);
    double both = 0;
    double either = 0;
    for (const Index k : variables) {
      const auto [less, more] = std::minmax({column(k), scale * other.decoder(k, l)});
      if (more < noticeable) continue;
      both += less;
      either += more;
    }
    if (both > best.first * either) best = {both / either, leader};
  }
  return best;
}

/// Sets the components of a search's final model against the others that it met.
inline std::vector<Firmness> firmness_of(const Model<double>& model, const Outcome& outcome) {
  constexpr double equally_well = 1.005;
  if (outcome.best_starts.size() < 2) return {};
  std::vector<Firmness> all;
  for (Index l = 0; l < model.rank(); ++l) {
    const Vector<double> column = model.decoder().col(l);
    Firmness& firmness = all.emplace_back();
    for (const Candidate& start : outcome.best_starts) {
      firmness.recurrence += counterpart(column, start.factors, outcome.variables).first /
                             static_cast<double>(outcome.best_starts.size());
    }
    constexpr double same_component = 0.5;  // With less similarity, the rival has another one.
    std::vector<Index>& leaders = firmness.other_leaders;
    for (const Candidate& rival : outcome.best) {
      if (rival.loss > equally_well * outcome.best.front().loss) break;
      const auto [similarity, leader] = counterpart(column, rival.factors, outcome.variables);
      if (similarity < same_component || leader == model.leading_variable(l)) continue;
      if (std::count(leaders.begin(), leaders.end(), leader) == 0) leaders.push_back(leader);
    }
  }
  return all;
}

}  // namespace maxpca::detail
