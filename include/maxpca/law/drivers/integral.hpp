#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/group_box.hpp>
#include <maxpca/law/drivers/law.hpp>

namespace maxpca::detail {

/// Finds the chance of an event that divides into a few boxes. A box's chance is the product of
/// those of its groups.
class DriverIntegral final : public EventIntegral {
 public:
  /// Null if the boxes are too many or too wide.
  static std::unique_ptr<EventIntegral> of(const DriverLaw& law, const Event& event,
                                           double precision, Workers& workers) {
    std::vector<Pattern> patterns;
    Pattern pattern;
    if (!divide(event, event.needed, pattern, patterns)) return nullptr;
    for (const auto& entry : law.by_group(event.variables)) {
      if (size_of(entry.second) > most_bounded) return nullptr;
    }
    return std::make_unique<DriverIntegral>(law, event, std::move(patterns), precision, workers);
  }

  /// What a box asks of a variable's counted level.
  enum class Counted { free, passed, not_passed };
  using Pattern = std::vector<Counted>;

  DriverIntegral(const DriverLaw& law, const Event& event, std::vector<Pattern> patterns,
                 double precision, Workers& workers)
      : patterns_(std::move(patterns)), boxes_(patterns_.size()) {
    for (const auto& [number, places] : law.by_group(event.variables)) {
      Group& group = groups_.emplace_back(
          Group{law.among(items_at(event.variables, places), workers), places, {}});
      group.products = group.law.products(workers);
      std::vector<Matrix<double>> correlations;
      for (const BatchProducts& own : group.products) correlations.push_back(own.correlation({}));
      for (Index b = 0; b < size_of(patterns_); ++b) {
        const std::vector<Constraint> bounds = items_at(box_of(event, at(patterns_, b)), places);
        std::vector<Index> bounded = bounded_places(bounds);
        if (bounded.empty()) continue;
        at(boxes_, b).emplace_back(size_of(groups_) - 1, group.law, std::move(bounded), bounds,
                                   correlations, precision, workers);
      }
    }
  }

  double pilot(const Event& /*event*/) const override { return std::min(1.0, box_pilots().sum()); }

  Estimate precise(double precision, std::uint64_t seed, Workers& workers) const override {
    const Vector<double> pilots = box_pilots();
    double sum = 0;
    double error = 0;
    for (Index b = 0; b < pilots.size(); ++b) {
      const double own = GroupBox::precision_for(precision, pilots(b), pilots.sum()) /
                         std::sqrt(std::max<Index>(1, size_of(at(boxes_, b))));
      Estimate box{1, 0};
      for (const Factor& factor : at(boxes_, b)) {
        const Estimate found = factor.box.precise(own, seed = mix(seed + 1), workers);
        box = {box.value * found.value, std::hypot(box.error, found.error)};
      }
      sum += box.value;
      error = std::hypot(error, box.value * box.error);
    }
    return {std::min(1.0, sum), sum > 0 ? error / sum : 0};
  }

  double rough(const Event& event, const CopulaReplicate& replicate) const override {
    Vector<double> chances = Vector<double>::Ones(size_of(boxes_));
    for (Index g = 0; g < size_of(groups_); ++g) {
      const Group& group = at(groups_, g);
      std::optional<GroupBox::Replicate> moved;
      if (!replicate.is_fitted() && group.law.size() > 1) {
        const auto [parent, stratum] = group.law.stratum_of(replicate);
        moved = {parent, stratum, at(group.products, parent).correlation(replicate), nullptr,
                 std::nullopt};
        if (at(group.law.forms(), parent).is_single()) {
          moved->dependence = &group.law.dependence(stratum);
        } else {
          moved->form = group.law.replicate(replicate).form;
        }
      }
      for (Index b = 0; b < chances.size(); ++b) {
        for (const Factor& factor : at(boxes_, b)) {
          if (factor.group != g) continue;
          chances(b) *=
              factor.box.rough(items_at(box_of(event, at(patterns_, b)), group.places), moved);
        }
      }
    }
    return std::min(1.0, chances.sum());
  }

 private:
  /// With more, importance sampling is quicker. This many hold "at least 3 of 6".
  static constexpr std::size_t most_boxes = 20;
  /// "Any" of more variables is sampled well however rare it is.
  static constexpr std::size_t most_for_any = 4;

  struct Group {
    GroupLaw law;
    std::vector<Index> places;            ///< Of its variables in the event.
    std::vector<BatchProducts> products;  ///< For each form.
  };

  struct Factor {
    Factor(Index number, const GroupLaw& law, std::vector<Index> places,
           const std::vector<Constraint>& bounds, const std::vector<Matrix<double>>& correlations,
           double precision, Workers& workers)
        : group(number), box(law, std::move(places), bounds, correlations, precision, workers) {}

    Index group;
    GroupBox box;
  };

  Vector<double> box_pilots() const {
    Vector<double> pilots = Vector<double>::Ones(size_of(boxes_));
    for (Index b = 0; b < pilots.size(); ++b) {
      for (const Factor& factor : at(boxes_, b)) pilots(b) *= factor.box.pilot();
    }
    return pilots;
  }

  /// Branches on whether each further variable passes its counted level, until enough have. It
  /// gives up, with false, at too many boxes.
  static bool divide(const Event& event, Index needed, Pattern pattern,
                     std::vector<Pattern>& found) {
    const auto is_counted = [](const Constraint& own) { return own.counted.has_value(); };
    const auto first = event.constraints.begin();
    const auto last = event.constraints.end();
    const Index left = std::count_if(first + size_of(pattern), last, is_counted);
    if (left < needed) return true;
    if (needed == 0 || needed == left) {
      for (auto own = first + size_of(pattern); own != last; ++own) {
        pattern.push_back(needed > 0 && is_counted(*own) ? Counted::passed : Counted::free);
      }
      found.push_back(std::move(pattern));
      return found.size() <= (event.needed == 1 ? most_for_any : most_boxes);
    }
    if (left > static_cast<Index>(most_boxes)) return false;
    while (!is_counted(at(event.constraints, size_of(pattern)))) pattern.push_back(Counted::free);
    pattern.push_back(Counted::passed);
    if (!divide(event, needed - 1, pattern, found)) return false;
    pattern.back() = Counted::not_passed;
    return divide(event, needed, pattern, found);
  }

  /// A level that is no longer counted is sure to be passed.
  static std::vector<Constraint> box_of(const Event& event, const Pattern& pattern) {
    std::vector<Constraint> bounds;
    for (Index j = 0; j < size_of(pattern); ++j) {
      const Constraint& own = at(event.constraints, j);
      const double counted = own.counted.value_or(1);
      bounds.push_back(
          {at(pattern, j) == Counted::passed ? std::min(own.passes, counted) : own.passes,
           at(pattern, j) == Counted::not_passed ? std::max(own.stays, counted) : own.stays,
           std::nullopt});
    }
    return bounds;
  }

  std::vector<Pattern> patterns_;
  std::deque<Group> groups_;  // The boxes refer to them.
  std::vector<std::deque<Factor>> boxes_;
};

}  // namespace maxpca::detail
