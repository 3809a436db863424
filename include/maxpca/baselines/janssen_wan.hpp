#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/random.hpp>
#include <maxpca/spectral/law.hpp>

namespace maxpca {

/// Janßen and Wan (2020): spherical k-means of the atoms, with the dissimilarity 1 − cos(angle).
/// It is the best of `starts` runs of Lloyd's algorithm from k-means++ seeds.
template <typename Scalar>
class JanssenWan {
 public:
  /// Clusters the atoms. Throws std::invalid_argument if the measure has gaps, or fewer atoms than
  /// `clusters`.
  JanssenWan(const SpectralMeasure<Scalar>& measure, Index clusters, std::uint64_t seed = 1,
             Index starts = 50) {
    detail::check_complete(measure, "spherical k-means");
    detail::require(clusters >= 1 && clusters <= measure.size(),
                    "the number of clusters must be between 1 and the number of atoms (",
                    measure.size(), "), got ", clusters);
    detail::check_at_least(starts, 1, "the number of starts");
    const Matrix<Scalar> points = unit_columns(measure.atoms().transpose());
    const Vector<Scalar> weights = measure.weights() / measure.weights().sum();
    for (Index start = 0; start < starts; ++start) {
      detail::Random random(seed, detail::Stream::cluster, start);
      Clustering found = lloyd(points, weights, seeds(points, weights, clusters, random));
      if (found.cost < best_.cost) best_ = std::move(found);
    }
    sort_by_share();
  }

  /// A prototypical extreme event in each column, of Euclidean norm 1; the largest cluster first.
  const Matrix<Scalar>& centers() const { return best_.centers; }

  /// Each cluster's share of the measure's weight.
  const Vector<Scalar>& shares() const { return best_.shares; }

  /// The weighted mean of 1 − cos(angle to the nearest centre).
  Scalar dissimilarity() const { return best_.cost; }

  /// The nearest centre of each row.
  template <typename Derived>
  std::vector<Index> assign(const Eigen::DenseBase<Derived>& observations) const {
    const Matrix<Scalar> rows = detail::view(observations);
    detail::check_columns(rows.cols(), centers().rows(), "the observations");
    detail::check_non_negative<Scalar>(rows, "the observations");
    return nearest(centers(), rows.transpose()).first;
  }

  /// Entry k − 1 is the dissimilarity with k clusters.
  static Vector<Scalar> elbow(const SpectralMeasure<Scalar>& measure, Index most_clusters,
                              std::uint64_t seed = 1) {
    detail::check_at_least(most_clusters, 1, "the number of clusters");
    Vector<Scalar> curve(most_clusters);
    for (Index k = most_clusters; k >= 1; --k) {
      curve(k - 1) = JanssenWan(measure, k, seed).dissimilarity();
    }
    return curve;
  }

 private:
  struct Clustering {
    Matrix<Scalar> centers;
    Vector<Scalar> shares;
    Scalar cost = std::numeric_limits<Scalar>::infinity();
  };

  static Matrix<Scalar> unit_columns(Matrix<Scalar> columns) {
    for (Index j = 0; j < columns.cols(); ++j) columns.col(j).normalize();
    return columns;
  }

  /// Each point's nearest centre, and its dissimilarity if the point has norm 1.
  static std::pair<std::vector<Index>, Vector<Scalar>> nearest(const Matrix<Scalar>& centers,
                                                               const Matrix<Scalar>& points) {
    const Matrix<Scalar> cosines = detail::column_products(centers, points);
    std::vector<Index> labels(static_cast<std::size_t>(points.cols()));
    Vector<Scalar> distances(points.cols());
    for (Index i = 0; i < points.cols(); ++i) {
      distances(i) = std::max(Scalar(0), 1 - cosines.col(i).maxCoeff(&detail::at(labels, i)));
    }
    return {std::move(labels), std::move(distances)};
  }

  static Matrix<Scalar> seeds(const Matrix<Scalar>& points, const Vector<Scalar>& weights,
                              Index clusters, detail::Random& random) {
    Matrix<Scalar> centers(points.rows(), clusters);
    Vector<Scalar> chances = weights;
    for (Index c = 0; c < clusters; ++c) {
      centers.col(c) = points.col(detail::WeightedChoice(chances)(random));
      chances = chances.cwiseMin(weights.cwiseProduct(nearest(centers.col(c), points).second));
    }
    return centers;
  }

  static Clustering lloyd(const Matrix<Scalar>& points, const Vector<Scalar>& weights,
                          Matrix<Scalar> centers) {
    for (Clustering last;;) {
      const auto [labels, distances] = nearest(centers, points);
      const Scalar cost = weights.dot(distances);
      if (!(cost < last.cost)) return last;
      last = {centers, Vector<Scalar>::Zero(centers.cols()), cost};
      Matrix<Scalar> sums = Matrix<Scalar>::Zero(centers.rows(), centers.cols());
      for (Index i = 0; i < points.cols(); ++i) {
        sums.col(detail::at(labels, i)) += weights(i) * points.col(i);
        last.shares(detail::at(labels, i)) += weights(i);
      }
      for (Index c = 0; c < centers.cols(); ++c) {
        if (last.shares(c) > 0) centers.col(c) = sums.col(c).normalized();
      }
    }
  }

  void sort_by_share() {
    const Clustering unsorted = best_;
    Index next = 0;
    for (const Index c : detail::largest_first(unsorted.shares)) {
      best_.centers.col(next) = unsorted.centers.col(c);
      best_.shares(next++) = unsorted.shares(c);
    }
  }

  Clustering best_;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
