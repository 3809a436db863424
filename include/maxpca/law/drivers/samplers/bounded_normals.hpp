#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/detail/batch_products.hpp>
#include <maxpca/law/detail/stepwise_normals.hpp>
#include <maxpca/law/drivers/counts/form_levels.hpp>

namespace maxpca::detail {

/// Draws the first variables of a form within their bounds, given the shared drivers. Each is drawn
/// given the earlier ones, and the chances of doing so are multiplied (Genz, 1992).
///
/// A variable gets there by its normal or by its local driver. Each step tries both, integrates
/// over the local driver exactly, and goes on with one of the two in proportion to its chance.
class BoundedNormals {
 public:
  /// The most variables that a sampler of rows gives to it.
  static constexpr Index widest = BatchProducts::widest;

  /// What was drawn for one row.
  struct Row {
    double innovations[most_bounded];  ///< The independent normals behind the correlated ones.
    double normals[most_bounded];
    /// How much the log of each step's chance rises with its normal's mean. It is only set on
    /// demand.
    double forces[most_bounded];
  };

  /// `root` is the lower Cholesky factor of the normals' correlations.
  BoundedNormals(const Form& form, const std::vector<Constraint>& bounds,
                 const Matrix<double>& root)
      : form_(form), root_(root), needs_(Vector<double>::Zero(form.drivers())) {
    constexpr double least_share = 0.02;  // A replicate may give the first driver about this much.
    for (Index j = 0; j < size_of(bounds); ++j) {
      const Constraint& own = at(bounds, j);
      spans_.push_back(
          {form.latent(j, own.passes), form.latent(j, std::min(own.stays, own.passes))});
      const double severity = std::max(form.typical_severity(j, own.passes, 1),
                                       form.typical_severity(j, own.stays, -1));
      for (Index l = 0; l < form.drivers() && severity > 0; ++l) {
        const double share = std::max(form.shares()(l, j), l == 0 ? least_share : 0);
        if (share > 0) needs_(l) = std::max(needs_(l), severity - std::log(share));
      }
    }
    if (size() > few && !form.is_single()) tabulate_levels(bounds);
  }

  Index size() const { return size_of(spans_); }
  /// For each driver, the value at which it typically meets the bounds of its variables, or 0.
  const Vector<double>& needs() const { return needs_; }

  /// The first driver's least share in any of the variables.
  double common_share() const {
    double least = 1;
    for (Index j = 0; j < size(); ++j) least = std::min(least, form_.shares()(0, j));
    return least;
  }

  /// The driver that comes nearest to its need, or their number if none comes near.
  Index leading(const double* drivers) const {
    Index found = form_.drivers();
    double nearest = -3;
    for (Index l = 0; l < form_.drivers(); ++l) {
      if (needs_(l) == 0 || drivers[l] - needs_(l) <= nearest) continue;
      nearest = drivers[l] - needs_(l);
      found = l;
    }
    return found;
  }

  /// An unbiased estimate of the bounds' chance given the drivers, from two uniform numbers for
  /// each variable. The innovations lean by `leanings`, for the sake of the later variables (Botev,
  /// 2017).
  double draw(const double* drivers, const double* leanings, const double* uniforms, Row& row,
              bool with_forces = false) const {
    double chance = 1;
    double exponent = 0;
    float limits[most_bounded];
    if (levels_) levels_->limits(0, drivers, no_local_.data(), limits);
    StepwiseRoot::Carried carried;
    for (Index j = 0; j < size(); ++j) {
      const double deviation = root_.deviation(j);
      const double mean = deviation * leanings[j] + root_.mean(j, row.innovations, carried);
      const Normal law{mean, deviation};
      const double* own = uniforms + 2 * j;
      Step step;
      if (!levels_ || !at(spans_, j).is_high_level()) {
        step = draw_one(j, drivers, normal_bounds(j, drivers), law, own, with_forces);
      } else if (mean - limits[j] < well_within * deviation) {
        step = draw_one(j, drivers, {limits[j], HUGE_VAL}, law, own, with_forces);
      } else {
        step = draw_free(j, drivers, limits[j], law, own[0]);
      }
      chance *= step.chance;
      if (!(chance > 0)) return 0;
      row.innovations[j] = leanings[j] + step.standard;
      row.normals[j] = mean + deviation * step.standard;
      row.forces[j] = step.force;
      exponent += leanings[j] * (leanings[j] / 2 - row.innovations[j]);
    }
    return std::exp(exponent + std::log(chance));
  }

  /// Completes a variable of a drawn row with its local driver, at a uniform number.
  Form::Cause cause(Index j, const double* drivers, double normal, double uniform) const {
    if (!form_.has_local(j)) return form_.cause(j, drivers);
    const auto [rarer, likelier] = local_range(j, drivers, normal);
    return form_.cause(j, drivers, gumbel_level(rarer + uniform * (likelier - rarer)));
  }

  /// The leanings that suit some mean forces.
  Vector<double> leanings(const Vector<double>& forces) const {
    Vector<double> found = Vector<double>::Zero(size());
    for (Index j = 0; j < size(); ++j) {
      for (Index i = 0; i < j; ++i) found(i) += root_.upper()(i, j) * forces(j);
    }
    return found;
  }

 private:
  /// Among more variables, most are well within their bounds once the first few are. A normal whose
  /// mean is so many deviations within is drawn freely, which adds little to the error.
  static constexpr Index few = 32;
  static constexpr double well_within = 3;

  struct Span {
    double low;
    double high;

    bool is_high_level() const { return low > 0 && high == HUGE_VAL; }
  };

  struct Normal {
    double mean;
    double deviation;

    double standard(double value) const { return (value - mean) / deviation; }
  };

  struct Step {
    double chance = 0;
    double standard = 0;  ///< The normal that was drawn, in deviations from its mean.
    double force = 0;
  };

  void tabulate_levels(const std::vector<Constraint>& bounds) {
    Matrix<double> chances(size(), 1);
    for (Index j = 0; j < size(); ++j) chances(j) = at(bounds, j).passes;
    levels_.emplace(form_.among(all_indices(size())), chances);
    no_local_.setConstant(round_up(size(), column_unit), -HUGE_VALF);
  }

  Step draw_free(Index j, const double* drivers, double limit, Normal law, double uniform) const {
    const double standard = -quick_normal_level(uniform);
    const double normal = law.mean + law.deviation * standard;
    return {normal > limit ? 1 : local_chance(j, drivers, normal), standard};
  }

  /// Those of a variable's normal, at the severity of the shared drivers.
  Span normal_bounds(Index j, const double* drivers) const {
    const double severity = form_.cause(j, drivers).severity;
    return {form_.normal(j, at(spans_, j).low, severity),
            form_.normal(j, at(spans_, j).high, severity)};
  }

  Step draw_one(Index j, const double* drivers, Span bounds, Normal law, const double* uniforms,
                bool with_force) const {
    const Span& span = at(spans_, j);
    const Span normals{law.standard(bounds.low), law.standard(bounds.high)};
    const CutDraw within = draw_within(normals.low, normals.high, uniforms[0]);
    Step step{within.mass, within.value};
    if (with_force && within.mass > 0) {
      const double fall = normal_density(normals.low) -
                          (normals.high < HUGE_VAL ? normal_density(normals.high) : 0);
      step.force = fall / within.mass / law.deviation;
    }
    if (!form_.has_local(j)) return step;
    if (step.chance > 0 && (span.high < HUGE_VAL || span.low < 0)) {
      step.chance *= local_chance(j, drivers, law.mean + law.deviation * step.standard);
    }
    if (span.low <= 0 && span.high >= 0) return step;
    // A normal that seldom falls short is raised in only some rows, and then counts for more.
    constexpr double always = 0.05;
    const double tried = std::min(1.0, (1 - within.mass) / always);
    if (uniforms[1] >= tried) return step;
    Step raised =
        draw_raised(j, drivers, law, span.low > 0 ? normals.low : normals.high, uniforms[0]);
    raised.chance /= tried;
    const double total = step.chance + raised.chance;
    if (uniforms[1] * total < tried * raised.chance) step = raised;
    step.chance = total;
    return step;
  }

  /// A normal that falls short of the bounds by itself, which begin at `edge`. It is drawn near
  /// where it and the local driver are likeliest to get there together.
  Step draw_raised(Index j, const double* drivers, Normal law, double edge, double uniform) const {
    constexpr double most_shift = 12;  // A table of the normal law reaches well beyond this.
    const Response& response = form_.response(j);
    const double sign = at(spans_, j).low > 0 ? 1 : -1;
    double likeliest = law.standard(response.likeliest_normal(sign, law.mean, law.deviation));
    if (sign * likeliest > sign * edge) likeliest = edge;
    const double distance = std::abs(law.mean + law.deviation * likeliest + response.offset());
    const double shift = sign * std::min(most_shift, law.deviation / (response.scale() * distance));
    const double zero = law.standard(-response.offset());
    const CutNormal short_of(std::min(zero, edge) - shift, std::max(zero, edge) - shift);
    if (short_of.mass() == 0) return {};
    const double standard = shift + short_of.quantile(uniform);
    return {short_of.mass() * std::exp(shift * (shift / 2 - standard)) *
                local_chance(j, drivers, law.mean + law.deviation * standard),
            standard, shift / law.deviation};
  }

  /// The values of the local driver that keep a variable within its bounds, as the chances of
  /// passing the largest and the least of them.
  std::pair<double, double> local_range(Index j, const double* drivers, double normal) const {
    const Response& response = form_.response(j);
    const double log_share = form_.log_share(form_.drivers(), j);
    const auto reaching = [&](double latent) {
      return std::isinf(latent) ? HUGE_VAL : response.severity(latent, normal);
    };
    const auto chance = [&](double needed) {
      return needed < HUGE_VAL ? gumbel_tail(needed - log_share) : 0;
    };
    // A rising severity takes the value away from 0: first into the bounds, and then beyond them.
    const Span& span = at(spans_, j);
    const bool rises = normal + response.offset() > 0;
    const double near = rises ? span.low : span.high;
    const double enters = (rises ? near > 0 : near < 0) ? reaching(near) : -HUGE_VAL;
    const bool is_within = enters <= form_.cause(j, drivers).severity;
    return {chance(reaching(rises ? span.high : span.low)), is_within ? 1 : chance(enters)};
  }

  double local_chance(Index j, const double* drivers, double normal) const {
    const auto [rarer, likelier] = local_range(j, drivers, normal);
    return std::max(0.0, likelier - rarer);
  }

  const Form& form_;
  StepwiseRoot root_;
  std::vector<Span> spans_;
  Vector<double> needs_;
  std::optional<FormLevels> levels_;  // Only for more than a few variables.
  Vector<float> no_local_;
};

/// How far the bounded normals lean, which depends on the driver that leads a row.
class Leanings {
 public:
  Leanings(Index variables, Index drivers)
      : leanings_(Matrix<double>::Zero(variables + 1, drivers + 1)), sums_(leanings_) {}

  const double* of(Index leading) const { return &leanings_(0, leading); }

  void explain(Index leading, const double* forces, double weight) {
    for (Index j = 0; j < size(); ++j) sums_(j, leading) += weight * forces[j];
    sums_(size(), leading) += weight;
  }

  /// Moves toward the mean forces of the rows since the last step. `prior` is the weight of a few
  /// rows. The forces of many variables add up to a step that overshoots by far, and its rows then
  /// weigh so little that their way would be given up. So a step has a greatest length.
  void adapt(const BoundedNormals& bounded, double prior) {
    constexpr double first_step = 0.7;
    constexpr double growth = 0.25;
    for (Index l = 0; l < sums_.cols(); ++l) {
      const double weight = sums_(size(), l) + prior;
      const Vector<double> learned = bounded.leanings(sums_.col(l).head(size()));
      auto leanings = leanings_.col(l).head(size());
      const Vector<double> step = (learned - sums_(size(), l) * leanings) / weight;
      const double longest = std::max(first_step, growth * leanings.norm());
      leanings += step / std::max(1.0, step.norm() / longest);
    }
    sums_.setZero();
  }

 private:
  Index size() const { return sums_.rows() - 1; }

  Matrix<double> leanings_;
  Matrix<double> sums_;  // Of the weighted forces, and in the last row of the weights.
};

}  // namespace maxpca::detail
