#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/rows.hpp>
#include <maxpca/risk/damage.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca::detail {

/// A variable's loss as a function of its value, on the side that its margin describes.
class DamageCurve {
 public:
  using Point = std::pair<double, double>;

  /// There is at least one point, a level with its loss.
  DamageCurve(Index variable, const std::map<double, double>& points)
      : variable_(variable), points_(points.begin(), points.end()) {
    for (const auto& point : points_) greatest_ = std::max(greatest_, point.second);
  }

  Index variable() const { return variable_; }
  double greatest() const { return greatest_; }
  const std::vector<Point>& points() const { return points_; }

  /// Up to this value there is no loss. It is −∞ if even the mildest value has one.
  double threshold() const {
    const auto first = std::find_if(points_.begin(), points_.end(),
                                    [](const Point& point) { return point.second > 0; });
    return first == points_.begin() ? -HUGE_VAL : (first - 1)->first;
  }

  /// The value beyond which the loss no longer changes.
  double end() const { return points_.back().first; }

  double operator()(double value) const {
    const auto next = std::upper_bound(points_.begin(), points_.end(), Point{value, HUGE_VAL});
    if (next == points_.begin()) return next->second;
    const auto [level, loss] = *(next - 1);
    if (next == points_.end()) return loss;
    return loss + (next->second - loss) * ((value - level) / (next->first - level));
  }

 private:
  Index variable_;
  std::vector<Point> points_;
  double greatest_ = 0;
};

/// The curves of those variables of a model that can have a loss. The model must outlive them.
class DamageCurves {
 public:
  DamageCurves(const JointModel& fitted, const std::vector<DamagePoint>& points) : fitted_(fitted) {
    const std::map<std::string, Points> named = checked(points);
    for (Index k = 0; k < size_of(fitted.variables); ++k) {
      auto own = named.find(name(k));
      if (own == named.end()) own = named.find("*");
      if (own == named.end()) {
        without_.push_back(name(k));
        continue;
      }
      std::map<double, double> oriented;
      for (const auto& [level, point] : own->second)
        oriented[fitted.margins.sign(k) * level] = point->loss;
      if (DamageCurve curve(k, oriented); curve.greatest() > 0) curves_.push_back(std::move(curve));
    }
    require(!curves_.empty(), "the damage curves have no loss above 0");
  }

  const std::vector<DamageCurve>& all() const { return curves_; }

  /// The most that a row can cost.
  double greatest() const {
    double sum = 0;
    for (const DamageCurve& curve : curves_) sum += curve.greatest();
    return sum;
  }

  /// A row in which none of these is passed has no loss.
  std::vector<NamedLevel> thresholds() const {
    constexpr double mildest = -1e300;
    std::vector<NamedLevel> levels;
    levels.reserve(curves_.size());
    for (const DamageCurve& curve : curves_) {
      const Index k = curve.variable();
      levels.push_back({name(k), fitted_.margins.sign(k) * std::max(curve.threshold(), mildest)});
    }
    return levels;
  }

  /// The mean loss of the record's own rows.
  double mean_in_record() const {
    double mean = 0;
    for (const DamageCurve& curve : curves_) {
      const std::vector<double>& record = fitted_.margins[curve.variable()].record();
      for (const double value : record) mean += curve(value) / static_cast<double>(record.size());
    }
    return mean;
  }

  std::vector<Note> notes() const {
    std::vector<std::string> always;
    std::vector<std::string> passed;
    for (const DamageCurve& curve : curves_) {
      const Margin& margin = fitted_.margins[curve.variable()];
      if (curve(margin.level(0.5)) > 0) {
        always.push_back(name(curve.variable()));
      } else if (count_above(margin.record(), curve.end()) * 20 > size_of(margin.record())) {
        passed.push_back(name(curve.variable()));
      }
    }
    std::vector<Note> found;
    note_variables(found, NoteKind::no_damage, "there is no damage curve for ", without_,
                   ", and so no loss");
    note_variables(found, NoteKind::ordinary_level, "an ordinary row has a loss at ", always,
                   "; a curve is constant beyond its points, so let it begin with a loss of 0, and "
                   "check its units");
    note_variables(found, NoteKind::ordinary_level, "the whole damage curve of ", passed,
                   " lies among common values, so larger events cost no more; check its units");
    return found;
  }

 private:
  using Points = std::map<double, const DamagePoint*>;

  const std::string& name(Index k) const { return at(fitted_.variables, k); }

  std::map<std::string, Points> checked(const std::vector<DamagePoint>& points) const {
    const std::set<std::string> known(fitted_.variables.begin(), fitted_.variables.end());
    const auto place_of = [&](const DamagePoint& point) {
      return point.place.empty()
                 ? join({"row ", &point - points.data() + 1, " of the damage curves"})
                 : point.place;
    };
    std::map<std::string, Points> named;
    for (const DamagePoint& point : points) {
      const std::string place = place_of(point) + ": ";
      const char* own = point.variable.c_str();
      if (point.variable != "*" && known.count(point.variable) == 0) {
        refuse({place.c_str(), "the model has no variable '", own, "'; it has ",
                text::listed(fitted_.variables).c_str()});
      }
      require(std::isfinite(point.level), place.c_str(), "the level of ", own,
              " must be a finite number, got ", point.level);
      require(point.loss >= 0 && point.loss < 1e150, place.c_str(), "the loss of ", own,
              " must be a finite number and not negative, got ", point.loss);
      const auto [first, is_new] = named[point.variable].emplace(point.level, &point);
      require(is_new, place.c_str(), "the level ", point.level, " of ", own,
              " is given twice, first in ", place_of(*first->second).c_str());
    }
    return named;
  }

  JointModel fitted_;
  std::vector<DamageCurve> curves_;
  std::vector<std::string> without_;
};

}  // namespace maxpca::detail
