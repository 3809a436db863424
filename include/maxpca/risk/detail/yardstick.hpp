#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include <maxpca/risk/detail/possible_laws.hpp>

namespace maxpca::detail {

/// Measures how far a row of normal scores has come toward an event: by its sum, or else by how far
/// the last of the levels needed is passed. The event happens where that is above `goal`.
class Yardstick {
 public:
  /// The margins of a sum are tabulated at scores that lie `spacing` apart.
  Yardstick(const LawSlice& slice, const Query& query, const PossibleLaw& law, double spacing)
      : goal_(query.terms.empty() ? 0 : query.above) {
    const Event event = slice.event(law.revised(query));
    needed_ = event.needed;
    for (Index j = 0; j < slice.size(); ++j) {
      const Demand& demand = at(event.demands, j);
      if (demand.counted) counted_.push_back({j, normal_level(*demand.counted), HUGE_VAL});
      if (demand.is_bounded()) {
        bounds_.push_back({j, normal_level(demand.passes), normal_level(demand.stays)});
      }
    }
    for (const Term& term : query.terms) {
      const PossibleMargin margin = law.margin(term.variable);
      const auto value = [&](double score) {
        return std::clamp(term.weight * margin.level(normal_tail(score)), -1e250, 1e250);
      };
      addends_.push_back(
          {slice.place_of(term.variable), Curve(-6, severity_reach, spacing, value)});
    }
  }

  double goal() const { return goal_; }

  /// −∞ for a row that breaks a condition beside the count or the sum.
  double operator()(const double* scores) const {
    double slack = HUGE_VAL;
    for (const Bound& bound : bounds_) {
      slack = std::min({slack, scores[bound.place] - bound.low, bound.high - scores[bound.place]});
    }
    if (needed_ == 0 && addends_.empty()) return slack;
    if (slack <= 0) return -HUGE_VAL;
    if (needed_ == 0) return sum(scores, HUGE_VAL);
    std::vector<double> excesses;
    excesses.reserve(counted_.size());
    for (const Bound& level : counted_) excesses.push_back(scores[level.place] - level.low);
    std::nth_element(excesses.begin(), excesses.begin() + needed_ - 1, excesses.end(),
                     std::greater<>());
    return at(excesses, needed_ - 1);
  }

  /// The sum, in which no variable counts for more than it does at the score `cap`.
  double sum(const double* scores, double cap) const {
    double total = 0;
    for (const Addend& addend : addends_) {
      total += addend.value(std::min(cap, scores[addend.place]));
    }
    return total;
  }

  /// For each variable, how much its rise furthers the event.
  Vector<double> direction(Index size) const {
    Vector<double> result = Vector<double>::Zero(size);
    for (const Bound& level : counted_) result(level.place) = 1;
    for (const Addend& addend : addends_) {
      const double rise = addend.value(2.5) - addend.value(0);
      result(addend.place) = rise != 0 ? rise : (addend.value(6) - addend.value(-6)) / 6;
    }
    if (needed_ == 0 && addends_.empty()) {
      for (const Bound& bound : bounds_) result(bound.place) = bound.low > -HUGE_VAL ? 1 : -1;
    }
    const double largest = result.cwiseAbs().maxCoeff();
    return largest > 0 ? Vector<double>(result / largest) : Vector<double>::Ones(size);
  }

 private:
  struct Bound {
    Index place;
    double low;
    double high;
  };

  struct Addend {
    Index place;
    Curve value;
  };

  double goal_;
  Index needed_ = 0;
  std::vector<Bound> bounds_;
  std::vector<Bound> counted_;
  std::vector<Addend> addends_;
};

}  // namespace maxpca::detail
