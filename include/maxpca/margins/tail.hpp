#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/detail/optimizer.hpp>

namespace maxpca {

/// How a tail was fitted. All but the first are fallbacks.
enum class TailFit {
  likelihood,  ///< By maximum likelihood.
  too_few,     ///< Fewer than 10 excesses: exponential, with their mean.
  tied,        ///< Fewer than 10 different excesses: exponential, with their mean.
  irregular,   ///< No maximum at a shape above −1: uniform, to one spacing beyond the largest.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(TailFit fit) {
  constexpr const char* names[] = {"likelihood", "too_few", "tied", "irregular"};
  return names[static_cast<int>(fit)];
}

/// The generalised Pareto law of excesses: P(Y > y) = (1 + shape · y / scale)^(−1 / shape).
struct ParetoTail {
  double shape = 0;  ///< The tail index ξ: above 0 the tail is heavy, and below 0 it has an end.
  double scale = 1;  ///< It is positive, and in the units of the excesses.
  /// Whether it is the maximum likelihood fit, or which fallback.
  TailFit fit = TailFit::likelihood;

  /// −log P(Y > excess); infinite beyond the end point of a negative shape.
  double hazard(double excess) const {
    if (shape == 0) return excess / scale;
    const double stretch = shape * excess / scale;
    return stretch > -1 ? std::log1p(stretch) / shape : HUGE_VAL;
  }

  /// The inverse of `hazard`.
  double excess(double hazard) const {
    const double power = shape * hazard;
    if (std::abs(power) > 0.01) return scale * (std::exp(power) - 1) / shape;  // Twice as fast.
    return scale * (shape == 0 ? hazard : std::expm1(power) / shape);
  }
};

namespace detail {

/// The likelihood with all but one parameter maximised in closed form (Grimshaw, 1993): for
/// θ = shape / scale, the best shape is the mean of log(1 + θ y). Its argument is
/// u = log(1 + θ · max y), which is free of units and of bounds.
class TailProfile {
 public:
  explicit TailProfile(const std::vector<double>& excesses)
      : excesses_(excesses), largest_(*std::max_element(excesses.begin(), excesses.end())) {}

  ParetoTail tail_at(double u) const {
    const double theta = std::expm1(u) / largest_;
    double sum = 0;
    std::size_t j = 0;
    // One logarithm serves eight factors, where they are not so near 1 as to lose digits.
    for (; std::abs(u) > 0.1 && j + 8 <= excesses_.size(); j += 8) {
      double product = 1;
      for (std::size_t i = j; i < j + 8; ++i) product *= 1 + theta * excesses_[i];
      sum += std::log(product);
    }
    for (; j < excesses_.size(); ++j)
      sum += theta == 0 ? excesses_[j] : std::log1p(theta * excesses_[j]);
    const double mean = sum / static_cast<double>(excesses_.size());
    return theta == 0 ? ParetoTail{0, mean} : ParetoTail{mean, mean / theta};
  }

  /// The negative log-likelihood of an excess, but for a constant.
  double cost(double u) const {
    const ParetoTail tail = tail_at(u);
    return std::log(tail.scale / largest_) + tail.shape;
  }

  /// The best local maximum. The likelihood grows without bound at shapes below −1, so a grid
  /// brackets the maximum before NLopt closes in.
  std::optional<ParetoTail> maximum() const {
    constexpr double spacing = 0.14;  // The grid then runs from −14 to 44, and is finest near 0.
    std::vector<double> grid;
    std::vector<double> costs;
    for (int step = -24; step <= 32; ++step) {
      grid.push_back(std::sinh(spacing * step));
      costs.push_back(cost(grid.back()));
    }
    std::size_t best = 0;
    for (std::size_t j = 1; j + 1 < grid.size(); ++j) {
      const bool dip = costs[j] <= costs[j - 1] && costs[j] < costs[j + 1];
      if (dip && (best == 0 || costs[j] < costs[best])) best = j;
    }
    if (best == 0) return std::nullopt;
    std::vector<double> u{grid[best]};
    Optimizer(NLOPT_LN_COBYLA, {grid[best - 1]}, {grid[best + 1]})
        .minimize([&](const double* x, double*) { return cost(*x); }, u, 200, 1e-9);
    const ParetoTail tail = tail_at(u[0]);
    return tail.shape > -1 ? std::optional(tail) : std::nullopt;
  }

 private:
  const std::vector<double>& excesses_;
  double largest_;
};

}  // namespace detail

/// Fits the law to positive excesses over a threshold. `fit` in the result says if it fell back.
inline ParetoTail fit_pareto_tail(std::vector<double> excesses) {
  constexpr Index fewest = 10;
  detail::require(!excesses.empty(), "a tail needs at least one excess");
  for (const double y : excesses) {
    detail::require(y > 0 && std::isfinite(y), "excesses must be positive and finite, got ", y);
  }
  std::sort(excesses.begin(), excesses.end());
  const detail::TailProfile profile(excesses);
  Index different = 1;
  for (std::size_t j = 1; j < excesses.size(); ++j) different += excesses[j] != excesses[j - 1];

  if (different < fewest) {
    ParetoTail exponential = profile.tail_at(0);
    exponential.fit = detail::size_of(excesses) < fewest ? TailFit::too_few : TailFit::tied;
    return exponential;
  }
  const double end = excesses.back() * (1 + 1 / static_cast<double>(excesses.size()));
  return profile.maximum().value_or(ParetoTail{-1, end, TailFit::irregular});
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
