#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/symmetric_eigen.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/drivers/learning/noise.hpp>

namespace maxpca::detail {

/// The weights that give the leading principal components of some scores, each of length 1.
inline Matrix<double> leading_patterns(const Matrix<double>& correlation) {
  constexpr double least_variance = 0.05;
  const Spectrum<double> spectrum = symmetric_eigen(correlation);
  const Index count =
      count_where(spectrum.values, [](double value) { return value > least_variance; });
  Matrix<double> patterns =
      spectrum.vectors.leftCols(std::min({most_patterns, count, correlation.cols() / 2}));
  for (Index k = 0; k < patterns.cols(); ++k) {
    for (double& weight : entries(patterns.col(k))) {
      weight = std::round(1e6 * weight / std::sqrt(spectrum.values(k))) / 1e6;
    }
  }
  return patterns;
}

/// How alike the anchors are: the mean of the correlation of their scores, and of that of the upper
/// halves alone. An anchor counts as no more like itself than like its closest.
inline Matrix<double> similarities(const Matrix<double>& scores) {
  Matrix<double> upper = scores;
  for (Index a = 0; a < upper.cols(); ++a) {
    Vector<double> rises = scores.col(a);
    for (double& score : entries(rises)) score = score > 0 ? score * score : 0;
    upper.col(a) = standardised(rises).normalized();
  }
  Matrix<double> alike = column_products(scores, scores) + column_products(upper, upper);
  for (double& entry : entries(alike)) entry = std::clamp(entry / 2, 0.0, 0.999);
  for (Index a = 0; a < alike.cols(); ++a) {
    alike(a, a) = 0;
    alike(a, a) = alike.col(a).maxCoeff();
  }
  return alike;
}

/// The first shares of the regional drivers, a row for each anchor. Each driver is centred on the
/// anchor that best stands for those not yet stood for, until another would add little.
inline Matrix<double> regional_shares(const Matrix<double>& scores) {
  constexpr Index most = 10;
  constexpr double least_gain = 0.02;  // Of all that could be stood for.
  constexpr double sharpness = 4;
  Matrix<double> alike = similarities(scores);
  const Index anchors = alike.cols();
  Vector<double> covered = Vector<double>::Zero(anchors);
  std::vector<Index> centres;
  while (size_of(centres) < std::min(most, (anchors + 1) / 2)) {
    Vector<double> gains = Vector<double>::Zero(anchors);
    double whole = 0;
    for (Index a = 0; a < anchors; ++a) {
      whole += alike(a, a) * alike(a, a);
      for (Index b = 0; b < anchors; ++b)
        gains(a) += std::max(0.0, alike(b, a) * alike(b, a) - covered(b));
    }
    const Index centre = largest_first(gains).front();
    if (!centres.empty() && gains(centre) <= least_gain * whole) break;
    centres.push_back(centre);
    for (Index b = 0; b < anchors; ++b)
      covered(b) = std::max(covered(b), alike(b, centre) * alike(b, centre));
  }
  // Among few anchors, those that stand apart are centres too.
  constexpr double own_centre = 0.9;
  while (anchors <= few_anchors && size_of(centres) <= anchors / 2) {
    for (const Index centre : centres) covered(centre) = 1;
    const Index apart = largest_first(covered).back();
    centres.push_back(apart);
    alike(apart, apart) = std::max(alike(apart, apart), own_centre);
    for (Index b = 0; b < anchors; ++b)
      covered(b) = std::max(covered(b), alike(b, apart) * alike(b, apart));
  }
  Matrix<double> shares(anchors, size_of(centres));
  for (Index a = 0; a < anchors; ++a) {
    for (Index l = 0; l < shares.cols(); ++l)
      shares(a, l) = std::pow(1 - alike(a, at(centres, l)), -sharpness);
    shares.row(a) /= shares.row(a).sum();
  }
  return shares;
}

/// Other first shares, for so many drivers. Each is centred on the anchor that is least like the
/// centres before it. A gauge below two rivers stands best for all, but as a centre it joins them.
inline Matrix<double> distant_shares(const Matrix<double>& scores, Index count) {
  constexpr double sharpness = 3;
  constexpr double least = 1e-9;
  Matrix<double> alike = similarities(scores);
  for (Index a = 0; a < alike.rows(); ++a) alike(a, a) = 1;
  Matrix<double> shares(alike.rows(), count);
  Vector<double> covered(alike.rows());
  // A tie goes to the anchor that is least like all others.
  for (Index a = 0; a < alike.rows(); ++a) covered(a) = 1e-3 * alike.col(a).sum();
  for (Index l = 0; l < count; ++l) {
    const Index centre = largest_first(covered).back();
    for (Index a = 0; a < alike.rows(); ++a) {
      covered(a) = std::max(covered(a), alike(a, centre));
      shares(a, l) = std::pow(alike(a, centre), sharpness) + least;
    }
  }
  for (Index a = 0; a < alike.rows(); ++a) shares.row(a) /= shares.row(a).sum();
  return shares;
}

}  // namespace maxpca::detail
