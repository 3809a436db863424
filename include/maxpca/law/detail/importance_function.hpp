#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/detail/curve.hpp>
#include <maxpca/detail/normal.hpp>
#include <maxpca/law/detail/event.hpp>

namespace maxpca::detail {

/// Measures how far a row of normal scores has come toward an event: by its sum, or else by how far
/// the last of the levels needed is passed. The event happens where that is above `goal`. A row has
/// a score for each of the event's variables, in their order.
class ImportanceFunction {
 public:
  /// A term of a sum, as a function of the score at a place.
  struct Addend {
    Index place;
    Curve value;
  };

  /// With addends, their sum must also be above `level`.
  ImportanceFunction(Event event, std::vector<Addend> addends, double level)
      : event_(std::move(event)), addends_(std::move(addends)), goal_(has_sum() ? level : 0) {
    for (Index j = 0; j < size_of(event_.constraints); ++j) {
      const Constraint& own = at(event_.constraints, j);
      if (own.counted) counted_.push_back({j, normal_level(*own.counted), HUGE_VAL});
      if (own.is_bounded()) {
        bounds_.push_back({j, normal_level(own.passes), normal_level(own.stays)});
      }
    }
  }

  /// Turns a row of scores into another.
  using RowMap = std::function<void(const double* scores, double* mapped)>;

  /// The function whose value in a row is the greatest that this one has in the row's images.
  /// `event` must hold in every row of which an image has this function's event.
  ImportanceFunction best_of(std::vector<RowMap> maps, Event event) const {
    ImportanceFunction best = *this;
    best.maps_ = std::move(maps);
    best.event_ = std::move(event);
    return best;
  }

  /// One that ranks rows as this does, but of some rising `variables` that include all that it
  /// reads. It counts the levels of a box, so a sampler also draws rows that fall short of them.
  ImportanceFunction unbounded_among(std::vector<Index> variables) const {
    Event event{std::move(variables), {}};
    event.constraints.resize(event.variables.size());
    const auto place_of = [&](Index own) { return event.place_of(at(event_.variables, own)); };
    for (const Bound& bound : bounds_)
      at(event.constraints, place_of(bound.place)).counted =
          at(event_.constraints, bound.place).passes;
    event.needed = size_of(bounds_);
    std::vector<Addend> addends = addends_;
    for (Addend& addend : addends) addend.place = place_of(addend.place);
    return {std::move(event), std::move(addends), goal_};
  }

  const Event& event() const { return event_; }
  bool has_sum() const { return !addends_.empty(); }
  /// Whether the event only asks each variable to lie in an interval.
  bool is_box() const { return event_.needed == 0 && !has_sum(); }
  double goal() const { return goal_; }

  /// −∞ for a row that breaks a condition beside the count or the sum.
  double operator()(const double* scores) const {
    return maps_.empty() ? value_of(scores) : value_of(best_image(scores).data());
  }

  /// The sum, in which no variable counts for more than it does at the score `cap`, or −`cap`.
  double sum(const double* scores, double cap) const {
    double total = 0;
    for (const Addend& addend : addends_) {
      total += addend.value(std::clamp(scores[addend.place], -cap, cap));
    }
    return total;
  }

  /// Adds the terms of that sum, times a weight, to one total each.
  void add_terms(const double* scores, double cap, double weight, Vector<double>& totals) const {
    for (Index t = 0; t < size_of(addends_); ++t)
      totals(t) +=
          weight * at(addends_, t).value(std::clamp(scores[at(addends_, t).place], -cap, cap));
  }

  /// Divides a row of the event among its variables: evenly among those that pass the event's
  /// levels, or for a sum by how far each term is above its median.
  Vector<double> parts(const double* scores) const {
    const std::vector<double> image = maps_.empty() ? std::vector<double>() : best_image(scores);
    if (!maps_.empty()) scores = image.data();
    Vector<double> found = Vector<double>::Zero(size_of(event_.variables));
    for (const auto& [place, value] : addends_) {
      found(place) = std::max(0.0, value(scores[place]) - value(0));
    }
    for (const Bound& level : counted_)
      found(level.place) =
          scores[level.place] > level.low ? at(event_.constraints, level.place).weight : 0;
    if (is_box()) {
      for (const Bound& bound : bounds_) found(bound.place) = bound.low > -HUGE_VAL ? 1 : 0;
    }
    if (!(found.sum() > 0)) found.setOnes();
    return found / found.sum();
  }

  /// For each variable, how much its rise furthers the event.
  Vector<double> direction() const {
    constexpr double high = 2.5;  // A term's rise is measured up to this score,
    constexpr double widest = 6;  // or over this range if it is flat there.
    Vector<double> result = Vector<double>::Zero(size_of(event_.variables));
    for (const Bound& level : counted_) result(level.place) = 1;
    for (const auto& [place, value] : addends_) {
      const double rise = value(high) - value(0);
      result(place) = rise != 0 ? rise : (value(widest) - value(-widest)) / widest;
    }
    if (is_box()) {
      for (const Bound& bound : bounds_) result(bound.place) = bound.low > -HUGE_VAL ? 1 : -1;
    }
    const double largest = result.cwiseAbs().maxCoeff();
    return largest > 0 ? Vector<double>(result / largest) : Vector<double>::Ones(result.size());
  }

 private:
  struct Bound {
    Index place;
    double low;
    double high;
  };

  double value_of(const double* scores) const {
    double slack = HUGE_VAL;
    for (const Bound& bound : bounds_) {
      slack = std::min({slack, scores[bound.place] - bound.low, bound.high - scores[bound.place]});
    }
    if (is_box()) return slack;
    if (slack <= 0) return -HUGE_VAL;
    if (event_.needed == 0) return sum(scores, HUGE_VAL);
    if (event_.needed_weight > 0) return weighted_excess(scores);
    std::vector<double> excesses;
    excesses.reserve(counted_.size());
    for (const Bound& level : counted_) excesses.push_back(scores[level.place] - level.low);
    std::nth_element(excesses.begin(), excesses.begin() + event_.needed - 1, excesses.end(),
                     std::greater<>());
    return at(excesses, event_.needed - 1);
  }

  /// That of the level with which the passed ones, the furthest first, reach the weight.
  double weighted_excess(const double* scores) const {
    std::vector<std::pair<double, double>> levels;
    levels.reserve(counted_.size());
    for (const Bound& level : counted_)
      levels.emplace_back(scores[level.place] - level.low,
                          at(event_.constraints, level.place).weight);
    std::sort(levels.begin(), levels.end(), std::greater<>());
    double left = event_.needed_weight;
    for (const auto& [excess, weight] : levels) {
      if ((left -= weight) <= 0) return excess;
    }
    return -HUGE_VAL;
  }

  std::vector<double> best_image(const double* scores) const {
    std::vector<double> best;
    std::vector<double> image(event_.variables.size());
    double greatest = -HUGE_VAL;
    for (const RowMap& map : maps_) {
      map(scores, image.data());
      const double value = value_of(image.data());
      if (!best.empty() && !(value > greatest)) continue;
      greatest = value;
      best = image;
    }
    return best;
  }

  Event event_;
  std::vector<Addend> addends_;
  double goal_;
  std::vector<Bound> bounds_;
  std::vector<Bound> counted_;
  std::vector<RowMap> maps_;
};

/// Rows of normal scores, a column each, with the weights that make them a sample of a law.
struct WeightedScores {
  Matrix<double> scores;
  Vector<double> weights;
};

}  // namespace maxpca::detail
