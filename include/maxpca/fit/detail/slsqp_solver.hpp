#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/detail/optimizer.hpp>
#include <maxpca/fit/detail/anchors.hpp>
#include <maxpca/fit/detail/multi_start.hpp>
#include <maxpca/fit/detail/sizes.hpp>
#include <maxpca/fit/loss.hpp>

namespace maxpca::detail {

/// The paper's solver: SLSQP on the analytic subgradient, with W in [0, 1] and B in [0, κ].
class SlsqpSolver final : public LocalSolver {
 public:
  SlsqpSolver(SpectralMeasure<double> measure, const Tiles& tiles, Index rank, Monitor& monitor)
      : measure_(std::move(measure)),
        tiles_(tiles),
        anchors_(tiles),
        rank_(rank),
        half_(rank * measure_.variables()),
        monitor_(monitor),
        upper_(static_cast<std::size_t>(2 * half_), 1.0) {
    std::fill_n(upper_.begin(), half_, kappa());
  }

  Effort effort(const FitOptions& options) const override {
    const Index starts = options.starts.value_or(half_ <= 80 ? 24 : (half_ <= 160 ? 8 : 4));
    return {starts, options.hops.value_or(starts), 2, 0};
  }

  /// Neither kind of start does well at every rank, so they alternate.
  Candidate start(Index index, Random& random) const override {
    constexpr float background =
        0.3F;  // An entry near 0 decides no maximum, so it has no gradient.
    if (index % 2 == 0) return minimize(best_uniform_point(random));
    return minimize(point_of(tiles_.unpack(anchors_.draw(rank_, background, random))));
  }

  Candidate resume(const Factors& factors, Index given_rank, Random& random) const override {
    Factors grown = factors;
    for (Index l = given_rank; l < rank_; ++l) redraw(grown, l, random);
    return minimize(point_of(grown));
  }

  Candidate hop(const Pool& pool, Random& random) const override {
    constexpr double revived = 0.2;  // Smaller entries are raised to this, to give them a gradient.
    Factors factors = pool[random.below(pool.size())].factors;
    if (random.uniform() < 0.5) redraw(factors, random.below(rank_), random);
    Point point = point_of(factors);
    for (double& entry : point) entry = std::max(entry, revived) * (0.7 + 0.6 * random.uniform());
    return minimize(std::move(point));
  }

  Candidate finish(const Candidate& candidate) const override { return candidate; }

 private:
  /// B and then W, column by column.
  using Point = std::vector<double>;

  /// κ = (the d − p smallest scales + the largest) / the smallest, or d − p + 1 for unit scales.
  double kappa() const {
    const Vector<double>& scales = measure_.scales();
    const std::vector<Index> order = largest_first(scales);
    double sum = scales(order.front());
    double smallest = sum;
    for (Index place = 0; place < scales.size(); ++place) {
      const double scale = scales(at(order, place));
      if (place >= rank_) sum += scale;
      if (scale > 0) smallest = scale;
    }
    return sum / smallest;
  }

  Factors factors_at(const double* x) const {
    using Block = Eigen::Map<const Matrix<double>>;
    return {Block(x, measure_.variables(), rank_), Block(x + half_, rank_, measure_.variables())};
  }

  Point point_of(const Factors& factors) const {
    const Model<double> model(factors.decoder, factors.encoder);
    Point point(model.decoder().data(), model.decoder().data() + half_);
    point.insert(point.end(), model.encoder().data(), model.encoder().data() + half_);
    return point;
  }

  double loss_of(const Factors& factors) const {
    monitor_.count_evaluations(1);
    return reconstruction_error(measure_, factors.decoder, factors.encoder);
  }

  /// Draws a component's entries uniformly, and scales its column of B to maximum 1.
  static void redraw(Factors& factors, Index component, Random& random) {
    double top = 0;
    for (Index k = 0; k < factors.variables(); ++k) {
      factors.encoder(component, k) = random.uniform();
      factors.decoder(k, component) = random.uniform();
      top = std::max(top, factors.decoder(k, component));
    }
    for (Index k = 0; k < factors.variables(); ++k) factors.decoder(k, component) /= top;
  }

  Point best_uniform_point(Random& random) const {
    constexpr int draws = 150;
    Candidate best;
    Factors factors = factors_at(upper_.data());
    for (int draw = 0; draw < draws; ++draw) {
      for (Index l = 0; l < rank_; ++l) redraw(factors, l, random);
      const double loss = loss_of(factors);
      if (draw == 0 || loss < best.loss) best = {factors, loss};
    }
    return point_of(best.factors);
  }

  Candidate minimize(Point point) const {
    constexpr int evaluations = 300;
    for (Index j = 0; j < 2 * half_; ++j) at(point, j) = std::min(at(point, j), at(upper_, j));
    const double total = measure_.scales().sum();
    Optimizer optimizer(NLOPT_LD_SLSQP, Point(point.size(), 0.0), upper_);
    const auto objective = [&](const double* x, double* gradient) {
      if (!std::all_of(x, x + 2 * half_, [](double e) { return e >= 0 && e < HUGE_VAL; })) {
        optimizer.stop();  // A degenerate subproblem can give NaN.
        return HUGE_VAL;
      }
      if (!monitor_.proceed()) optimizer.stop();
      const Factors factors = factors_at(x);
      if (gradient != nullptr) {
        const auto slopes = reconstruction_subgradient(measure_, factors.decoder, factors.encoder);
        for (Index j = 0; j < half_; ++j) {
          gradient[j] = slopes.decoder(j) / total;
          gradient[half_ + j] = slopes.encoder(j) / total;
        }
      }
      return loss_of(factors) / total;
    };
    const double value = optimizer.minimize(objective, point, evaluations, 1e-10);
    return {factors_at(point.data()), value * total};
  }

  SpectralMeasure<double> measure_;
  const Tiles& tiles_;
  Anchors anchors_;
  Index rank_;
  Index half_;
  Monitor& monitor_;
  Point upper_;
};

}  // namespace maxpca::detail
