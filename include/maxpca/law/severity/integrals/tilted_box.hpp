#pragma once

#include <algorithm>
#include <cmath>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/stepwise_normals.hpp>
#include <maxpca/law/severity/integrals/box_tree.hpp>

namespace maxpca::detail {

/// The chance of a box, however small. Each variable is drawn within its interval given the earlier
/// ones, and the chances of doing so are multiplied (Genz, 1992). The draws lean toward values that
/// make the later intervals likely, which keeps the relative error small (Botev, 2017).
class TiltedBox {
 public:
  /// A normal law that stands in for the normals within the box, at one severity.
  struct Approximation {
    double chance;         ///< Of the box, roughly.
    Vector<double> tilts;  ///< The normals' mean within the box is their correlation times this.
  };

  TiltedBox(const Box& box, const Severity& severity, const Matrix<double>& correlation)
      : severity_(severity) {
    const auto lower = [&](Index a, Index b) {
      return at(box.spans, a).low > at(box.spans, b).low;
    };
    for (const Index j : sorted_indices(size_of(box.places), lower)) {
      box_.places.push_back(at(box.places, j));
      box_.spans.push_back(at(box.spans, j));
    }
    correlation_.resize(size(), size());
    for (Index cell = 0; cell < correlation_.size(); ++cell) {
      correlation_(cell) = correlation(place(cell % size()), place(cell / size()));
    }
    root_ = StepwiseRoot(cholesky(correlation_));
  }

  Index size() const { return size_of(box_.places); }
  Index place(Index j) const { return at(box_.places, j); }

  /// By expectation propagation (Minka, 2001): each interval is stood in for by a normal factor,
  /// which is fitted in turn given the others.
  Approximation approximation(double severity) const {
    const double effect = severity_.effect(severity);
    Matrix<double> covariance = correlation_;
    Vector<double> mean = Vector<double>::Zero(size());
    Vector<double> precisions = mean;
    Vector<double> shifts = mean;
    Vector<double> link(size());
    // A smaller change of a variance is left out. Among many variables each takes long.
    const double idle = size() > 100 ? 3e-3 : 1e-4;
    double chance = 1;
    for (int sweep = 0; sweep < 3; ++sweep) {
      for (Index j = 0; j < size(); ++j) {
        const double variance = std::max(covariance(j, j), 1e-14);
        const double free_variance = 1 / std::max(1 / variance - precisions(j), 1.0);
        const double free_mean = free_variance * (mean(j) / variance - shifts(j));
        const double deviation = std::sqrt(free_variance);
        const Span span = standard_span(j, effect, free_mean, deviation);
        const CutNormal cut(span.low, span.high);
        if (sweep == 0) chance *= cut.mass();
        if (cut.mass() == 0) return {0, Vector<double>::Zero(size())};
        const CutNormal::Moments moments = cut.moments();
        const double new_mean = free_mean + deviation * moments.mean;
        const double new_variance = free_variance * moments.variance;
        precisions(j) = 1 / new_variance - 1 / free_variance;
        shifts(j) = new_mean / new_variance - free_mean / free_variance;
        // Only the covariances' lower triangle is kept.
        for (Index i = 0; i < size(); ++i)
          link(i) = (i < j ? covariance(j, i) : covariance(i, j)) / variance;
        mean += (new_mean - mean(j)) * link;
        if (std::abs(new_variance - variance) < idle * variance) continue;
        add_outer_product(new_variance - variance, {link.data(), size()}, covariance.data(),
                          size());
      }
    }
    return {chance, shifts - precisions.cwiseProduct(mean)};
  }

  /// How far each draw leans, for the sake of the later variables.
  Vector<double> tilt(const Approximation& approximation) const {
    const Matrix<double>& upper = root_.upper();
    return times(upper, approximation.tilts) - upper.diagonal().cwiseProduct(approximation.tilts);
  }

  /// An unbiased estimate of the box's chance given the severity. `point` has a uniform number for
  /// each variable, and is overwritten.
  double weight(double severity, const Vector<double>& tilt, double* point) const {
    const double effect = severity_.effect(severity);
    double chance = 1;
    double exponent = 0;
    StepwiseRoot::Carried carried;
    for (Index j = 0; j < size(); ++j) {
      const double mean = root_.deviation(j) * tilt(j) + root_.mean(j, point, carried);
      const Span span = standard_span(j, effect, mean, root_.deviation(j));
      const CutDraw cut = draw_within(span.low, span.high, point[j]);
      chance *= cut.mass;
      if (chance == 0) return 0;
      point[j] = tilt(j) + cut.value;
      exponent += tilt(j) * (tilt(j) / 2 - point[j]);
    }
    return std::exp(exponent + std::log(chance));
  }

  /// The normals of a point that `weight` has overwritten with a positive result, each at its
  /// place.
  Vector<double> normals(const double* point) const {
    Vector<double> result(size());
    StepwiseRoot::Carried carried;
    for (Index j = 0; j < size(); ++j)
      result(place(j)) = root_.mean(j, point, carried) + root_.deviation(j) * point[j];
    return result;
  }

 private:
  /// A variable's interval, in deviations from a mean.
  Span standard_span(Index j, double effect, double mean, double deviation) const {
    const Span& span = at(box_.spans, j);
    return {(severity_.normal(span.low, effect) - mean) / deviation,
            (severity_.normal(span.high, effect) - mean) / deviation};
  }

  Severity severity_;
  Box box_;
  Matrix<double> correlation_;
  StepwiseRoot root_;
};

}  // namespace maxpca::detail
