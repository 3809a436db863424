#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/form.hpp>
#include <maxpca/law/drivers/samplers/cross_entropy.hpp>

namespace maxpca::detail {

/// The law from which the shared drivers of a box's rows are drawn. It is a mixture of ways. Each
/// driver leads one, in which it is raised for certain, and the last way has no leader. A way
/// learns how often and how far to raise each driver, so different sets of drivers can bring the
/// box.
///
/// A raised driver follows a logistic law around the way's height for it. Its scale is the same in
/// all ways, so that one exponential serves them all.
class BoxProposal {
 public:
  /// `needs` has for each driver the value at which it meets the bounds of its variables, or 0.
  BoxProposal(const Form& form, Vector<double> needs)
      : needs_(std::move(needs)),
        scales_(Vector<double>::Constant(drivers(), first_scale)),
        ways_(static_cast<std::size_t>(drivers() + 1)) {
    constexpr double without_leader = 0.2;
    double total = 0;
    for (Index w = 0; w < drivers(); ++w) {
      const double reach = form.shares().row(w).maxCoeff();
      total += at(ways_, w).share = w == 0 || reach > 0 ? 0.1 + reach / 2 : 0;
    }
    for (Index w = 0; w <= drivers(); ++w) {
      Way& way = at(ways_, w);
      way.first_share = way.share =
          w < drivers() ? way.share * (1 - without_leader) / total : without_leader;
      for (Index l = 0; l < drivers(); ++l)
        way.raises.push_back({l == w ? 1 : needs_(l) > 0 ? 0.3 : least_chance});
    }
  }

  /// The same for other bounds.
  BoxProposal moved_to(const Vector<double>& needs) const {
    BoxProposal moved = *this;
    moved.needs_ = needs;
    return moved;
  }

  /// Gives the way of the first driver a good share and its first height again. If that driver
  /// brought none of the rows that were learned from, the way no longer reaches its need.
  void renew_first_way() {
    constexpr double renewed = 0.3;
    for (Way& way : ways_) way.share *= 1 - renewed;
    ways_.front().share += renewed;
    ways_.front().raises.front() = {1};
  }

  /// From a uniform number that chooses the way, and one for each driver.
  void draw(double left, const double* uniforms, double* values) const {
    Index w = 0;
    while (w < drivers() && left >= at(ways_, w).share) left -= at(ways_, w++).share;
    left = std::clamp(left / at(ways_, w).share, 1e-12, 1 - 1e-12);
    for (Index l = 0; l < drivers(); ++l) {
      const Raise& raise = at(at(ways_, w).raises, l);
      const double uniform = l == w ? 1 - left : uniforms[l];
      values[l] = uniform < raise.chance
                      ? std::max(least_gumbel,
                                 needs_(l) + scales_(l) * std::log(raise.odds *
                                                                   (raise.chance / uniform - 1)))
                      : gumbel_level((uniform - raise.chance) / (1 - raise.chance));
    }
  }

  /// How much likelier it makes some values of the drivers than the law does.
  double ratio(const double* values) const { return ratio_at(Point(values, needs_, scales_)); }

  /// Divides a row's weight among the ways that may have brought it.
  void explain(const double* values, double weight) {
    const Point point(values, needs_, scales_);
    const double total = ratio_at(point);
    for (Way& way : ways_) {
      const double own = weight * (part_of(way, point) / total);
      way.weight += own;
      for (Index l = 0; l < drivers() && own > 0; ++l) {
        Raise& raise = at(way.raises, l);
        const double raised = point.if_raised(l, raise);
        raise.seen.add(own * raised / (1 - raise.chance + raised), values[l] - needs_(l));
      }
    }
  }

  /// A step of the cross-entropy method. `prior` is the weight of a few rows.
  void adapt(double prior) {
    constexpr double kept = 0.15;  // Of its first share, so that no way dies out.
    double total = 0;
    for (const Way& way : ways_) total += way.weight;
    if (!(total > 0)) return;
    for (Index l = 0; l < drivers(); ++l) adapt_driver(l, total, prior);
    const double trust = (1 - kept) * total / (total + prior);
    for (Way& way : ways_) {
      way.share = trust * way.weight / total + (1 - trust) * way.first_share;
      way.weight *= memory;
    }
  }

 private:
  static constexpr double least_chance = 0.02;
  static constexpr double first_scale = 1.5;
  /// Earlier rows go on counting for a while, so that a rare set of drivers is not forgotten.
  static constexpr double memory = 0.4;

  /// How a way treats one driver.
  struct Raise {
    double chance;
    double odds = std::exp(1.0);  ///< That a raised value is above the driver's need.
    WeightedMoments seen = {};    ///< Of its raised values in the way's rows.
  };

  struct Way {
    double share = 0;
    double first_share = 0;
    std::vector<Raise> raises;
    double weight = 0;  ///< Of its rows.
  };

  /// What all ways need of some values of the drivers.
  class Point {
   public:
    Point(const double* values, const Vector<double>& needs, const Vector<double>& scales) {
      for (Index l = 0; l < needs.size(); ++l) {
        falls_[l] = std::exp((needs(l) - values[l]) / scales(l));
        inverse_densities_[l] = 1 / gumbel_density(values[l]) / scales(l);
      }
    }

    /// The chance of a raise, times how much likelier it makes the driver's value.
    double if_raised(Index l, const Raise& raise) const {
      const double odds = raise.odds * falls_[l];
      return raise.chance * inverse_densities_[l] * odds / ((1 + odds) * (1 + odds));
    }

   private:
    double falls_[most_drivers];
    double inverse_densities_[most_drivers];
  };

  Index drivers() const { return needs_.size(); }

  /// A way's share, times how much likelier it makes the values.
  double part_of(const Way& way, const Point& point) const {
    double part = way.share;
    for (Index l = 0; l < drivers(); ++l) {
      const Raise& raise = at(way.raises, l);
      part *= 1 - raise.chance + point.if_raised(l, raise);
    }
    return part;
  }

  double ratio_at(const Point& point) const {
    double total = 0;
    for (const Way& way : ways_) total += part_of(way, point);
    return total;
  }

  /// A way with few rows treats a driver as the others do, but sometimes leaves it out. It can then
  /// find that its leader stands in for that one.
  void adapt_driver(Index l, double total, double prior) {
    constexpr double most_followed = 0.75;
    constexpr double least_scale = 0.8;
    constexpr double scale_for_deviation = 0.65;  // It is 0.55 for the logistic law itself.
    WeightedMoments pool;
    for (const Way& way : ways_)
      pool = pool.with(at(way.raises, l).seen, at(way.raises, l).seen.weight);
    const double usual = std::min(most_followed, pool.weight / total);
    const double before = scales_(l);
    const double seen = pool.weight > 0 ? scale_for_deviation * pool.deviation() : 0;
    scales_(l) = std::max(
        least_scale,
        std::sqrt((pool.weight * seen * seen + prior * before * before) / (pool.weight + prior)));
    const double few = prior / 2;
    for (Way& way : ways_) {
      Raise& raise = at(way.raises, l);
      if (raise.chance < 1) {
        raise.chance = std::clamp((raise.seen.weight + few * usual) / (way.weight + few),
                                  least_chance, 1 - least_chance);
      }
      const WeightedMoments typical = pool.with({1, before * std::log(raise.odds), 0}, few);
      raise.odds = std::exp(raise.seen.with(typical, few).mean() / scales_(l));
      raise.seen = WeightedMoments().with(raise.seen, memory * raise.seen.weight);
    }
  }

  Vector<double> needs_;
  Vector<double> scales_;
  std::vector<Way> ways_;
};

}  // namespace maxpca::detail
