#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/form.hpp>
#include <maxpca/law/drivers/samplers/cross_entropy.hpp>

namespace maxpca::detail {

/// The law from which the drivers of one form are drawn, so that a rare event becomes common. It is
/// a mixture of the ways in which the event may come about. A way raises one driver, shared or
/// local, and moves the normals in one direction. Beside that, each shared driver is raised now and
/// then, since an event may need several.
///
/// The form's first variables are bounded, and are drawn within their bounds by other means. The
/// rest are free. The directions are: along each driver's footprint, along all free variables, and
/// along each of them.
class Proposal {
 public:
  struct Way {
    Index driver;     ///< Negative for none. The local one is that of the direction's variable.
    Index direction;  ///< Negative for none.
    double share;
  };

  /// What was drawn for a row.
  struct Row {
    const double* drivers;
    const double* own;    ///< The free variables' own drivers.
    const double* along;  ///< How far the normals lie along each direction.
  };

  /// `needs` has for each driver the value at which it meets the bounds of its variables, or 0.
  /// `rises` says for each free variable whether it furthers the event. `ordinary` is the first
  /// share of the rows that follow no way.
  Proposal(const Form& form, Vector<double> needs, const Vector<double>& rises, double ordinary,
           bool raises_locals = true)
      : drivers_(form.drivers()),
        free_(rises.size()),
        needs_(std::move(needs)),
        tilts_(static_cast<std::size_t>(3 * drivers_ + free_)),
        shifts_(Vector<double>::Constant(free_ > 0 ? drivers_ + 1 + free_ : 0, first_shift)),
        raised_(drivers_) {
    constexpr double minor =
        0.08;  // With less of a variable, a shared driver has no way for it alone.
    const Index bounded = form.size() - free_;
    const auto moving = static_cast<double>(count_where(rises, [](double r) { return r != 0; }));
    ways_.push_back({-1, -1, 0});
    if (moving > 0) ways_.push_back({-1, drivers_, 0.3});
    for (Index l = 0; l < drivers_; ++l) {
      raised_(l) = needs_(l) > 0 ? 0.3 : least_raised;
      const double reach = form.shares().row(l).maxCoeff();
      if (l == 0 || reach > 0) ways_.push_back({l, moving > 0 ? l : -1, 0.1 + reach / 2});
    }

    for (Index j = 0; j < free_; ++j) {
      for (Index l = 0; l < drivers_ + (raises_locals ? 1 : 0) && rises(j) != 0; ++l) {
        const double share = form.shares()(l, bounded + j);
        if (share > (l < drivers_ ? minor : 0))
          ways_.push_back({l, drivers_ + 1 + j, share / moving});
      }
    }
    double total = 0;
    for (const Way& way : ways_) total += way.share;
    for (Way& way : ways_) way.share *= (1 - ordinary) / total;
    ways_.front().share = ordinary;
    for (const Way& way : ways_) first_shares_.push_back(way.share);
    sum_shares();
  }

  /// One whose last directions are neighbourhoods of some centres, and which raises no local
  /// driver.
  static Proposal along_areas(const Form& centres, double ordinary) {
    return {centres, Vector<double>::Zero(centres.drivers()), Vector<double>::Ones(centres.size()),
            ordinary, false};
  }

  /// The same for other bounds.
  Proposal moved_to(const Vector<double>& needs) const {
    Proposal moved = *this;
    moved.needs_ = needs;
    return moved;
  }

  /// The way that a uniform number chooses. What is left of the number is uniform again.
  const Way& way(double& uniform) const {
    const Index w = std::upper_bound(ends_.begin(), ends_.end() - 1, uniform) - ends_.begin();
    uniform = std::clamp(1 - (at(ends_, w) - uniform) / at(ways_, w).share, 1e-12, 1 - 1e-12);
    return at(ways_, w);
  }

  double shift(const Way& way) const { return shifts_(way.direction); }

  /// The value of the way's driver, at a uniform number.
  double raised(const Way& way, double uniform) const {
    return at(tilts_, tilt_of(way)).quantile(uniform, need_of(way));
  }

  /// The shared drivers of a way, from what was left of its uniform number and from one for each.
  void draw(const Way& way, double left, const double* uniforms, double* drivers) const {
    for (Index l = 0; l < drivers_; ++l) {
      const double uniform = uniforms[l];
      drivers[l] = l == way.driver ? raised(way, left)
                   : uniform < raised_(l)
                       ? at(tilts_, l).quantile(1 - uniform / raised_(l), needs_(l))
                       : gumbel_level((uniform - raised_(l)) / (1 - raised_(l)));
    }
  }

  /// How much likelier it makes a row than the law does.
  double ratio(const Row& row) const {
    double total = 0;
    visit(row, [&](Index, double part) { total += part; });
    return total;
  }

  /// What the rows of an event say of each parameter.
  struct Evidence {
    Vector<double> ways;
    std::vector<WeightedMoments> tilts;
    std::vector<WeightedMoments> shifts;
    Vector<double> beside;  ///< For each driver, the weight of the rows whose way is not its own.
  };

  Evidence no_evidence() const {
    return {Vector<double>::Zero(size_of(ways_)), std::vector<WeightedMoments>(tilts_.size()),
            std::vector<WeightedMoments>(static_cast<std::size_t>(shifts_.size())),
            Vector<double>::Zero(drivers_)};
  }

  /// Divides a row's weight among the ways that may have brought it.
  void explain(const Row& row, double weight, Evidence& evidence) const {
    Vector<double> parts(size_of(ways_));
    visit(row, [&](Index w, double part) { parts(w) = part; });
    const double total = parts.sum();
    Vector<double> beside = Vector<double>::Constant(drivers_, weight);
    for (Index w = 0; w < parts.size(); ++w) {
      const Way& way = at(ways_, w);
      const double own = weight * (parts(w) / total);
      evidence.ways(w) += own;
      if (way.direction >= 0) at(evidence.shifts, way.direction).add(own, row.along[way.direction]);
      if (way.driver < 0) continue;
      at(evidence.tilts, tilt_of(way)).add(own, value_of(way, row) - need_of(way));
      if (way.driver < drivers_) beside(way.driver) -= own;
    }
    for (Index l = 0; l < drivers_; ++l) {
      const double value = row.drivers[l];
      const double raised = raised_(l) * at(tilts_, l).density(value, needs_(l));
      const double own = std::max(0.0, beside(l));
      evidence.beside(l) += own;
      at(evidence.tilts, l)
          .add(own * raised / (raised + (1 - raised_(l)) * gumbel_density(value)),
               value - needs_(l));
    }
  }

  /// A step of the cross-entropy method (Rubinstein, 1997). A parameter that explains few rows
  /// follows the others of its kind, since its way may yet matter further out. `prior` is the
  /// weight of a few rows.
  void adapt(const Evidence& evidence, double prior) {
    constexpr double kept = 0.15;  // Of its first share, so that no way dies out.
    const double total = evidence.ways.sum();
    if (!(total > 0)) return;
    const double trust = (1 - kept) * total / (total + prior);
    const Vector<double> earned = pooled_ways(evidence.ways, prior);
    for (Index w = 0; w < size_of(ways_); ++w) {
      at(ways_, w).share = trust * earned(w) / total + (1 - trust) * at(first_shares_, w);
    }
    sum_shares();
    for (Index l = 0; l < drivers_; ++l) {
      const double share =
          (at(evidence.tilts, l).weight + prior * raised_(l)) / (evidence.beside(l) + prior);
      raised_(l) = std::clamp(share, least_raised, 1 - least_raised);
    }
    for (Index kind = 0; kind < 4; ++kind) {
      const Index end = kind < 3 ? (kind + 1) * drivers_ : size_of(tilts_);
      const WeightedMoments pool = pooled(evidence.tilts, kind * drivers_, end);
      for (Index t = kind * drivers_; t < end; ++t)
        at(tilts_, t).adapt(at(evidence.tilts, t), pool, prior);
    }
    for (const bool variables : {false, true}) {
      const Index first = variables ? drivers_ + 1 : 0;
      const Index end = variables ? shifts_.size() : std::min(drivers_ + 1, shifts_.size());
      const WeightedMoments pool = pooled(evidence.shifts, first, end);
      for (Index d = first; d < end; ++d) {
        const WeightedMoments typical = pool.with({1, shifts_(d), 0}, prior);
        shifts_(d) = at(evidence.shifts, d).with(typical, prior).mean();
      }
    }
  }

 private:
  static constexpr double first_shift = 1;
  static constexpr double least_raised = 0.02;

  /// A logistic law for a raised driver, whose tails are heavier than those of any that it stands
  /// in for. Its location counts from the driver's need.
  struct Tilt {
    static constexpr double least_scale = 0.7;
    static constexpr double scale_for_deviation = 0.6;  // It is 0.55 for the logistic law itself.

    double location = 1.5;
    double scale = 1.5;

    double quantile(double uniform, double need) const {
      return std::max(least_gumbel, need + location + scale * std::log(uniform / (1 - uniform)));
    }

    double density(double value, double need) const {
      const double fall = std::exp(-std::abs(value - need - location) / scale);
      return fall / (scale * (1 + fall) * (1 + fall));
    }

    void adapt(const WeightedMoments& own, const WeightedMoments& pool, double prior) {
      const double deviation = scale / scale_for_deviation;
      const WeightedMoments before{1, location, location * location + deviation * deviation};
      const WeightedMoments all = own.with(pool.with(before, prior), prior);
      location = all.mean();
      scale = std::max(least_scale, scale_for_deviation * all.deviation());
    }
  };

  static WeightedMoments pooled(const std::vector<WeightedMoments>& moments, Index first,
                                Index end) {
    WeightedMoments pool;
    for (Index t = first; t < end; ++t) pool = pool.with(at(moments, t), at(moments, t).weight);
    return pool;
  }

  /// The ways for single variables may outnumber the rows. So those by local drivers share their
  /// weight, as do those by shared ones, the more so the fewer rows each has.
  Vector<double> pooled_ways(Vector<double> weights, double prior) const {
    for (const bool is_local : {false, true}) {
      std::vector<Index> kind;
      double weight = 0;
      double first = 0;
      for (Index w = 0; w < size_of(ways_); ++w) {
        const Way& way = at(ways_, w);
        if (way.direction <= drivers_ || (way.driver == drivers_) != is_local) continue;
        kind.push_back(w);
        weight += weights(w);
        first += at(first_shares_, w);
      }
      const double own = weight / (weight + prior * static_cast<double>(kind.size()));
      for (const Index w : kind)
        weights(w) = own * weights(w) + (1 - own) * weight * at(first_shares_, w) / first;
    }
    return weights;
  }

  /// The tilts are: each shared driver's beside a way, for an area, and for one variable; and then
  /// each local one's.
  Index tilt_of(const Way& way) const {
    if (way.driver == drivers_) return 3 * drivers_ + way.direction - drivers_ - 1;
    return (way.direction > drivers_ ? 2 : 1) * drivers_ + way.driver;
  }

  double need_of(const Way& way) const { return way.driver < drivers_ ? needs_(way.driver) : 0; }

  double value_of(const Way& way, const Row& row) const {
    return way.driver < drivers_ ? row.drivers[way.driver] : row.own[way.direction - drivers_ - 1];
  }

  void sum_shares() {
    ends_.clear();
    double end = 0;
    for (const Way& way : ways_) ends_.push_back(end += way.share);
  }

  /// Calls take(way, its share times how much likelier it makes the row).
  template <typename Take>
  void visit(const Row& row, Take take) const {
    double mixed[most_drivers];     // Each shared driver's density beside a way,
    double variable[most_drivers];  // and the ratio to it in a way for one variable.
    double ordinary = 1;
    for (Index l = 0; l < drivers_; ++l) {
      const double value = row.drivers[l];
      const double natural = gumbel_density(value);
      mixed[l] = (1 - raised_(l)) * natural + raised_(l) * at(tilts_, l).density(value, needs_(l));
      ordinary *= mixed[l] / natural;
      variable[l] =
          free_ > 0 ? at(tilts_, 2 * drivers_ + l).density(value, needs_(l)) / mixed[l] : 0;
    }
    Index direction = -1;
    double moved = 1;
    for (Index w = 0; w < size_of(ways_); ++w) {
      const Way& way = at(ways_, w);
      if (way.direction != direction) {
        direction = way.direction;
        moved = std::exp(shifts_(direction) * (row.along[direction] - shifts_(direction) / 2));
      }
      double part = way.share * moved;
      if (way.driver >= 0 && way.driver < drivers_ && direction > drivers_) {
        part *= variable[way.driver];
      } else if (way.driver >= 0) {
        const double value = value_of(way, row);
        part *= at(tilts_, tilt_of(way)).density(value, need_of(way)) /
                (way.driver < drivers_ ? mixed[way.driver] : gumbel_density(value));
      }
      take(w, ordinary * part);
    }
  }

  Index drivers_;
  Index free_;
  Vector<double> needs_;
  std::vector<Way> ways_;
  std::vector<double> first_shares_;
  std::vector<double> ends_;  // Of the ways' parts of the unit interval.
  std::vector<Tilt> tilts_;
  Vector<double> shifts_;
  Vector<double> raised_;  // How often each shared driver is raised beside a way.
};

}  // namespace maxpca::detail
