#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cstdint>
#include <optional>

#include <maxpca/baselines/cooley_thibaud.hpp>
#include <maxpca/baselines/drees_sabourin.hpp>
#include <maxpca/baselines/janssen_wan.hpp>
#include <maxpca/fit/model.hpp>

namespace maxpca {

/// How far a method's reconstructions r_i are from the atoms a_i, by three criteria. Each is the
/// one that one of the methods minimises, so no method is judged on another's terms alone.
struct Scores {
  double absolute;  ///< Σ weight_i ‖r_i − a_i‖₁: the loss of max-stable PCA.
  double squared;   ///< The mean of ‖r_i − a_i‖₂²: that of Drees and Sabourin.
  double angular;   ///< The mean of 1 − cos(r_i, a_i): that of Janßen and Wan.
};

/// The three baselines as they were fitted, and their scores beside those of max-stable PCA.
template <typename Scalar>
struct Comparison {
  DreesSabourin<Scalar> drees_sabourin;  ///< Linear PCA of the atoms.
  CooleyThibaud<Scalar> cooley_thibaud;  ///< PCA of the tail pairwise dependence matrix.
  JanssenWan<Scalar> janssen_wan;        ///< Spherical k-means, with as many clusters as the rank.
  Scores max_stable_scores;              ///< They judge the max-stable model's reconstruction.
  Scores drees_sabourin_scores;  ///< They judge each atom's projection on the linear components.
  Scores cooley_thibaud_scores;  ///< They judge its reconstruction, taken back to the atoms' scale.
  Scores janssen_wan_scores;     ///< They judge each atom's projection on its cluster's centre.

  /// The scores of an Analysis that uses Codes::best. Its `max_stable_scores` are then those of a
  /// separate fit with Codes::encoder.
  std::optional<Scores> best_codes_scores = {};
};

namespace detail {

template <typename Scalar>
Scores score(const SpectralMeasure<Scalar>& measure, const Matrix<Scalar>& rebuilt) {
  Scores scores{0, 0, 0};
  const double total = measure.weights().sum();
  for (Index i = 0; i < measure.size(); ++i) {
    const Vector<double> a = measure.atoms().row(i).template cast<double>();
    const Vector<double> r = rebuilt.row(i).template cast<double>();
    const double weight = measure.weights()(i);
    scores.absolute += weight * (r - a).cwiseAbs().sum();
    scores.squared += weight / total * (r - a).squaredNorm();
    scores.angular += weight / total * std::max(0.0, 1 - r.normalized().dot(a.normalized()));
  }
  return scores;
}

/// The method is not homogeneous, so it rebuilds the extreme rows at their true size.
template <typename Scalar>
Matrix<Scalar> rebuild_atoms(const CooleyThibaud<Scalar>& method, const View<Scalar>& data,
                             const EstimatedMeasure<Scalar>& measure, Index rank) {
  const auto count = static_cast<double>(data.rows());
  const auto to_pareto_scale = [count](Scalar z) {
    const double place = place_of(z, count, Scale::frechet);
    return static_cast<Scalar>(standard_value(place, count, Scale::pareto));
  };
  const Matrix<Scalar> extremes = select_rows<Scalar>(to_frechet(data), measure.source_rows);
  const Matrix<Scalar> rebuilt = method.reconstruct(extremes.cwiseSqrt(), rank).cwiseAbs2();
  return measure.radii.cwiseInverse().template cast<Scalar>().asDiagonal() *
         rebuilt.unaryExpr(to_pareto_scale);
}

template <typename Scalar>
Matrix<Scalar> rebuild_atoms(const JanssenWan<Scalar>& method, Matrix<Scalar> atoms) {
  Index i = 0;
  for (const Index cluster : method.assign(atoms)) {
    const auto center = method.centers().col(cluster);
    atoms.row(i) = center.dot(atoms.row(i)) * center.transpose();
    ++i;
  }
  return atoms;
}

}  // namespace detail

/// Runs the three baselines at the model's rank on data without gaps, and scores all four methods
/// on the same extreme rows. Cooley–Thibaud fits on as many rows, chosen by its own norm.
template <typename Derived>
Comparison<typename Derived::Scalar> compare_baselines(const Eigen::DenseBase<Derived>& data,
                                                       const Model<typename Derived::Scalar>& model,
                                                       Threshold threshold = {},
                                                       Norm norm = Norm::max,
                                                       std::uint64_t seed = 1) {
  using Scalar = typename Derived::Scalar;
  const auto values = detail::view(data);
  const auto measure = estimate_spectral_measure(values, threshold, norm);
  const Index rank = model.rank();
  const DreesSabourin<Scalar> linear(measure);
  const CooleyThibaud<Scalar> pairwise(values, measure.size());
  const JanssenWan<Scalar> clusters(measure, std::min(rank, measure.size()), seed);
  const auto score = [&](const Matrix<Scalar>& rebuilt) { return detail::score(measure, rebuilt); };
  return {linear,
          pairwise,
          clusters,
          score(model.reconstruct(measure.atoms())),
          score(linear.reconstruct(measure.atoms(), rank)),
          score(detail::rebuild_atoms<Scalar>(pairwise, values, measure, rank)),
          score(detail::rebuild_atoms<Scalar>(clusters, measure.atoms()))};
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
