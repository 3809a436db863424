#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The minimum over t ≥ 0 of a piecewise linear function that is level at 0. It has too many kinks
/// to sort them all, so it is first taken on a logarithmic grid, and then exactly around the best
/// node.
class KinkedLine {
 public:
  struct Kink {
    double at;
    double change;  ///< Of the slope.
  };

  /// The best t up to `highest`; the present one unless another is better by more than `margin`.
  static double minimum(Entries<Kink> kinks, double present, double highest, double margin) {
    const std::int64_t first = cell_of(highest) - cells;
    const auto cell = [&](double t) {
      return std::clamp<std::int64_t>(cell_of(t) - first, 0, cells);
    };
    // Up to a node, the function is t · Σ change − Σ change · at.
    std::array<Kink, cells + 1> sums{};
    double at_present = 0;
    for (const Kink& kink : kinks) {
      Kink& sum = sums[static_cast<std::size_t>(cell(kink.at))];
      sum.at += kink.change * kink.at;
      sum.change += kink.change;
      at_present += kink.change * std::max(0.0, present - kink.at);
    }
    Kink total{0, 0};
    std::int64_t best_cell = 0;
    double least = 0;
    for (std::int64_t c = 0; c < cells; ++c) {
      Kink& sum = sums[static_cast<std::size_t>(c)];
      const Kink before = total;
      total = {total.at + sum.at, total.change + sum.change};
      sum = before;
      const double value = total.change * begin_of(first + c + 1) - total.at;
      if (value < least) {
        least = value;
        best_cell = c;
      }
    }

    Kink* const near = std::remove_if(kinks.begin(), kinks.end(), [&](const Kink& kink) {
      return static_cast<std::uint64_t>(cell(kink.at) - best_cell) > 1;
    });
    std::sort(kinks.begin(), near, [](Kink a, Kink b) { return a.at < b.at; });
    double best = least < 0 ? begin_of(first + best_cell + 1) : 0;
    total = sums[static_cast<std::size_t>(best_cell)];
    for (const Kink* kink = kinks.begin(); kink != near && kink->at <= highest; ++kink) {
      if (const double value = total.change * kink->at - total.at; value < least) {
        least = value;
        best = kink->at;
      }
      total = {total.at + kink->change * kink->at, total.change + kink->change};
    }
    return least < at_present - margin ? best : present;
  }

 private:
  // The leading bits of a double give 8 cells for each doubling.
  static constexpr int dropped_bits = 49;
  static constexpr std::int64_t cells = 160;

  static std::int64_t cell_of(double t) {
    std::int64_t bits = 0;
    std::memcpy(&bits, &t, sizeof bits);
    return bits >> dropped_bits;
  }

  static double begin_of(std::int64_t cell) {
    const std::int64_t bits = std::max<std::int64_t>(cell, 0) << dropped_bits;
    double t = 0;
    std::memcpy(&t, &bits, sizeof t);
    return t;
  }
};

/// Looks for the x ≥ 0 with the least Σ_j weight_j · |max_l basis_jl · x_l − target_j|, by exact
/// moves of one entry at a time. With B as the basis it finds a row's codes, and with the codes a
/// row of B. An object serves one thread.
class MaxRegression {
 public:
  explicit MaxRegression(const Matrix<double>& basis)
      : basis_(basis),
        later_(basis.rows(), basis.cols()),
        terms_(static_cast<std::size_t>(basis.cols())),
        peaks_(basis.cols()) {
    for (Index l = 0; l < basis.cols(); ++l) {
      for (Index j = 0; j < basis.rows(); ++j) {
        if (basis(j, l) > 1e-150) at(terms_, l).push_back({j, 1 / basis(j, l)});
      }
      peaks_(l) = basis.col(l).maxCoeff();
    }
    kinks_.resize(static_cast<std::size_t>(2 * basis.rows()));
  }

  /// Improves x, which gets no worse, and returns its error. A gap has the weight 0.
  double improve(const Vector<double>& target, const Vector<double>& weights, Vector<double>& x) {
    constexpr int most_sweeps = 12;
    constexpr double stalled = 0.998;  // A sweep that leaves this share of the error is the last.
    const double size = weights.dot(target);
    const double top = target.maxCoeff();
    double error = HUGE_VAL;
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      later_.col(x.size() - 1).setZero();
      for (Index l = x.size() - 1; l > 0; --l) {
        later_.col(l - 1) = later_.col(l).cwiseMax(x(l) * basis_.col(l));
      }
      rebuilt_.setZero(basis_.rows());
      for (Index l = 0; l < x.size(); ++l) {
        if (!at(terms_, l).empty()) {
          x(l) = KinkedLine::minimum(kinks(l, target, weights), x(l), 64 * top / peaks_(l),
                                     1e-12 * size);
        }
        rebuilt_ = rebuilt_.cwiseMax(x(l) * basis_.col(l));
      }
      const double before = std::exchange(error, weights.dot((rebuilt_ - target).cwiseAbs()));
      if (error >= stalled * before) break;
    }
    return error;
  }

  /// The largest x that rebuilds no observed entry too high. It is exact where any x is.
  Vector<double> from_below(const Vector<double>& target, const Vector<double>& weights) const {
    Vector<double> x(basis_.cols());
    for (Index l = 0; l < x.size(); ++l) {
      x(l) = HUGE_VAL;
      for (const auto [j, inverse] : at(terms_, l)) {
        if (weights(j) > 0) x(l) = std::min(x(l), target(j) * inverse);
      }
      if (x(l) == HUGE_VAL) x(l) = 0;
    }
    return x;
  }

 private:
  struct Term {
    Index row;
    double inverse;
  };

  /// As x_l grows, it takes a row over, and then passes that row's target.
  Entries<KinkedLine::Kink> kinks(Index l, const Vector<double>& target,
                                  const Vector<double>& weights) {
    KinkedLine::Kink* next = kinks_.data();
    for (const auto [j, inverse] : at(terms_, l)) {
      const double rest = std::max(rebuilt_(j), later_(j, l));
      const double slope = weights(j) * basis_(j, l);
      *next++ = {rest * inverse, -slope};
      *next++ = {std::max(rest, target(j)) * inverse, 2 * slope};
    }
    return {kinks_.data(), next - kinks_.data()};
  }

  const Matrix<double>& basis_;
  Matrix<double> later_;  // What the entries after each rebuild.
  std::vector<std::vector<Term>> terms_;
  Vector<double> peaks_;
  Vector<double> rebuilt_;
  std::vector<KinkedLine::Kink> kinks_;
};

}  // namespace maxpca::detail
