#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/form.hpp>
#include <maxpca/law/drivers/samplers/cross_entropy.hpp>

namespace maxpca::detail {

/// The law from which the shared drivers of a box's rows are drawn. It is a mixture of ways. Each
/// driver leads one, in which it is raised for certain, and the last way has no leader. A way
/// learns how often to raise each other driver, so different sets of drivers can bring the box.
class BoxProposal {
 public:
  /// `needs` has for each driver the value at which it meets the bounds of its variables, or 0.
  BoxProposal(const Form& form, Vector<double> needs)
      : needs_(std::move(needs)),
        shares_(Vector<double>::Zero(drivers() + 1)),
        raised_(drivers(), drivers() + 1),
        tilts_(static_cast<std::size_t>(drivers())),
        way_weights_(Vector<double>::Zero(drivers() + 1)),
        raised_weights_(Matrix<double>::Zero(drivers(), drivers() + 1)) {
    constexpr double without_leader = 0.2;
    for (Index l = 0; l < drivers(); ++l) {
      const double reach = form.shares().row(l).maxCoeff();
      shares_(l) = l == 0 || reach > 0 ? 0.1 + reach / 2 : 0;
      raised_.row(l).setConstant(needs_(l) > 0 ? 0.3 : least_raised);
    }
    shares_ *= (1 - without_leader) / shares_.sum();
    shares_(drivers()) = without_leader;
    first_shares_ = shares_;
  }

  /// The same for other bounds.
  BoxProposal moved_to(const Vector<double>& needs) const {
    BoxProposal moved = *this;
    moved.needs_ = needs;
    return moved;
  }

  /// Gives the way of the first driver a good share and its first tilt again. If that driver
  /// brought none of the rows that were learned from, the way no longer reaches its need.
  void renew_first_way() {
    constexpr double renewed = 0.3;
    shares_ *= 1 - renewed;
    shares_(0) += renewed;
    tilts_.front().leading = {};
  }

  /// From a uniform number that chooses the way, and one for each driver.
  void draw(double left, const double* uniforms, double* values) const {
    Index way = 0;
    while (way < drivers() && left >= shares_(way)) left -= shares_(way++);
    left = std::clamp(left / shares_(way), 1e-12, 1 - 1e-12);
    for (Index l = 0; l < drivers(); ++l) {
      const double raised = raised_(l, way);
      const double uniform = uniforms[l];
      values[l] = l == way ? at(tilts_, l).leading.tilt.quantile(left, needs_(l))
                  : uniform < raised
                      ? at(tilts_, l).beside.tilt.quantile(1 - uniform / raised, needs_(l))
                      : gumbel_level((uniform - raised) / (1 - raised));
    }
  }

  /// How much likelier it makes some values of the drivers than the law does.
  double ratio(const double* values) const {
    const Ratios ratios = ratios_at(values);
    double total = 0;
    for (Index way = 0; way <= drivers(); ++way) total += part_of(way, ratios);
    return total;
  }

  /// Divides a row's weight among the ways that may have brought it.
  void explain(const double* values, double weight) {
    const Ratios ratios = ratios_at(values);
    const double total = ratio(values);
    for (Index way = 0; way <= drivers(); ++way) {
      const double own = weight * (part_of(way, ratios) / total);
      way_weights_(way) += own;
      for (Index l = 0; l < drivers(); ++l) {
        const double more = raised_(l, way) * ratios.beside[l];
        const double raised = l == way ? own : own * more / (1 - raised_(l, way) + more);
        raised_weights_(l, way) += raised;
        Tilts& tilts = at(tilts_, l);
        (l == way ? tilts.leading : tilts.beside).seen.add(raised, values[l] - needs_(l));
      }
    }
  }

  /// A step of the cross-entropy method. `prior` is the weight of a few rows.
  void adapt(double prior) {
    constexpr double kept = 0.15;  // Of its first share, so that no way dies out.
    // A way with few rows raises what the others do, but not always. It can then find that its
    // leader stands in for one of those.
    constexpr double most_followed = 0.75;
    // Earlier rows go on counting for a while, so that a rare set of drivers is not forgotten.
    constexpr double memory = 0.4;
    const double total = way_weights_.sum();
    if (!(total > 0)) return;
    const double trust = (1 - kept) * total / (total + prior);
    shares_ = trust / total * way_weights_ + (1 - trust) * first_shares_;
    for (Index l = 0; l < drivers(); ++l) {
      const double usual = std::min(most_followed, raised_weights_.row(l).sum() / total);
      for (Index way = 0; way <= drivers(); ++way) {
        const double share =
            (raised_weights_(l, way) + usual * prior / 2) / (way_weights_(way) + prior / 2);
        raised_(l, way) = std::clamp(share, least_raised, 1 - least_raised);
      }
    }
    for (const auto role : {&Tilts::leading, &Tilts::beside}) {
      WeightedMoments pool;
      for (const Tilts& own : tilts_) pool = pool.with((own.*role).seen, (own.*role).seen.weight);
      for (Tilts& own : tilts_) {
        auto& [tilt, seen] = own.*role;
        tilt.adapt(seen, pool, prior);
        seen = WeightedMoments().with(seen, memory * seen.weight);
      }
    }
    way_weights_ *= memory;
    raised_weights_ *= memory;
  }

 private:
  static constexpr double least_raised = 0.02;

  struct LearnedTilt {
    DriverTilt tilt;
    WeightedMoments seen;
  };

  /// Those of a driver in its own way, and in any other.
  struct Tilts {
    LearnedTilt leading;
    LearnedTilt beside;
  };

  /// How much likelier each tilt makes its driver's value.
  struct Ratios {
    double leading[most_drivers];
    double beside[most_drivers];
  };

  Index drivers() const { return needs_.size(); }

  Ratios ratios_at(const double* values) const {
    Ratios found;
    for (Index l = 0; l < drivers(); ++l) {
      const double natural = gumbel_density(values[l]);
      found.leading[l] = at(tilts_, l).leading.tilt.density(values[l], needs_(l)) / natural;
      found.beside[l] = at(tilts_, l).beside.tilt.density(values[l], needs_(l)) / natural;
    }
    return found;
  }

  /// A way's share, times how much likelier it makes the values.
  double part_of(Index way, const Ratios& ratios) const {
    double part = shares_(way);
    for (Index l = 0; l < drivers(); ++l)
      part *= l == way ? ratios.leading[l] : 1 + raised_(l, way) * (ratios.beside[l] - 1);
    return part;
  }

  Vector<double> needs_;
  Vector<double> shares_;
  Vector<double> first_shares_;
  Matrix<double> raised_;  // How often each driver is raised beside the leader of each way.
  std::vector<Tilts> tilts_;
  Vector<double> way_weights_;     // Those of the rows that each way brought,
  Matrix<double> raised_weights_;  // and of those among them in which a driver was raised.
};

}  // namespace maxpca::detail
