#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <limits>
#include <vector>

#include <maxpca/detail/check.hpp>

namespace maxpca {

/// The default of every `tolerance` in this library's algebra: an entry counts as attained when it
/// is missed by no more than this share of itself. Being relative, it holds at any scale.
template <typename Scalar>
inline constexpr double span_tolerance = 1024.0 * std::numeric_limits<Scalar>::epsilon();

namespace detail {

inline void check_tolerance(double tolerance) {
  require(tolerance >= 0 && tolerance < 1, "the tolerance must be at least 0 and below 1, got ",
          tolerance);
}

template <typename Scalar>
void check_target(const View<Scalar>& basis, const View<Scalar>& target) {
  check_non_negative<Scalar>(basis, "the basis");
  check_non_negative<Scalar>(target, "the target");
  require(target.rows() == basis.rows(), "the target must have the basis's ", basis.rows(),
          " rows, got ", target.rows());
}

/// The largest x with x · vector ≤ target, and 0 for a zero vector, which any x would suit.
template <typename Scalar>
Scalar largest_multiple(const Scalar* vector, const Scalar* target, Index size) {
  constexpr Scalar unbounded = std::numeric_limits<Scalar>::infinity();
  Scalar multiple = unbounded;
  for (Index i = 0; i < size; ++i) {
    if (vector[i] > 0) multiple = std::min(multiple, target[i] / vector[i]);
  }
  return multiple == unbounded ? 0 : multiple;
}

/// What the vectors added so far attain of a target from below.
template <typename Scalar>
class Cover {
 public:
  Cover(const Scalar* target, Index size, double tolerance)
      : target_(target), attained_(Vector<Scalar>::Zero(size)), share_(1 - tolerance) {}

  void add(const Scalar* vector) {
    const Scalar multiple = largest_multiple(vector, target_, attained_.size());
    for (Index i = 0; i < attained_.size(); ++i) {
      attained_(i) = std::max(attained_(i), multiple * vector[i]);
    }
  }

  /// The first entry that is not attained, or −1.
  Index first_missed() const {
    for (Index i = 0; i < attained_.size(); ++i) {
      if (static_cast<double>(attained_(i)) < share_ * static_cast<double>(target_[i])) return i;
    }
    return -1;
  }

 private:
  const Scalar* target_;
  Vector<Scalar> attained_;
  double share_;
};

/// A column that no others generate, and that attains entry `row` of column `target`.
///
/// A column is such a generator exactly when, scaled to 1 in some row, no other column scaled
/// likewise lies below it (Butkovič, Schneider and Sergeev). Of those below the target, the one
/// with the least sum is therefore a generator.
template <typename Scalar>
Index generator_below(const View<Scalar>& vectors, Index target, Index row, double tolerance) {
  Index best = target;
  double least_sum = std::numeric_limits<double>::infinity();
  for (Index k = 0; k < vectors.cols(); ++k) {
    if (vectors(row, k) == 0) continue;
    const auto scaled = [&](Index i, Index column) {
      return static_cast<double>(vectors(i, column)) / static_cast<double>(vectors(row, column));
    };
    double sum = 0;
    Index i = 0;
    for (; i < vectors.rows() && scaled(i, k) * (1 - tolerance) <= scaled(i, target); ++i) {
      sum += scaled(i, k);
    }
    if (i == vectors.rows() && sum < least_sum * (1 - tolerance)) {
      best = k;
      least_sum = sum;
    }
  }
  return best;
}

/// The columns that generate all others, or `limit` + 1 of them as soon as that many are found.
template <typename Scalar>
std::vector<Index> generators(const View<Scalar>& vectors, double tolerance, Index limit) {
  std::vector<Index> found;
  for (Index k = 0; k < vectors.cols() && size_of(found) <= limit; ++k) {
    Cover<Scalar> cover(vectors.col(k).data(), vectors.rows(), tolerance);
    for (const Index generator : found) cover.add(vectors.col(generator).data());
    for (Index row = cover.first_missed(); row >= 0 && size_of(found) <= limit;
         row = cover.first_missed()) {
      const Index next = generator_below<Scalar>(vectors, k, row, tolerance);
      // At the very edge of the tolerance, rounding can name a generator again.
      found.push_back(std::count(found.begin(), found.end(), next) == 0 ? next : k);
      cover.add(vectors.col(found.back()).data());
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace detail

/// The largest x with `basis ⋄ x ≤ target`: x_l = min_i target_i / basis_il, for each column of
/// `target`. A zero column of the basis gets 0.
template <typename Basis, typename Target>
Matrix<typename Basis::Scalar> residuate(const Eigen::DenseBase<Basis>& basis,
                                         const Eigen::DenseBase<Target>& target) {
  using Scalar = typename Basis::Scalar;
  const auto vectors = detail::view(basis);
  const auto targets = detail::view(target);
  detail::check_target<Scalar>(vectors, targets);
  Matrix<Scalar> multiples(vectors.cols(), targets.cols());
  for (Index j = 0; j < targets.cols(); ++j) {
    for (Index l = 0; l < vectors.cols(); ++l) {
      multiples(l, j) =
          detail::largest_multiple(vectors.col(l).data(), targets.col(j).data(), vectors.rows());
    }
  }
  return multiples;
}

/// Whether each column of `target` lies in the ∨-span of the columns of `basis`, which is so
/// exactly when the residuation attains it.
template <typename Basis, typename Target>
bool in_span(const Eigen::DenseBase<Basis>& basis, const Eigen::DenseBase<Target>& target,
             double tolerance = span_tolerance<typename Basis::Scalar>) {
  using Scalar = typename Basis::Scalar;
  const auto vectors = detail::view(basis);
  const auto targets = detail::view(target);
  detail::check_target<Scalar>(vectors, targets);
  detail::check_tolerance(tolerance);
  for (Index j = 0; j < targets.cols(); ++j) {
    detail::Cover<Scalar> cover(targets.col(j).data(), targets.rows(), tolerance);
    for (Index l = 0; l < vectors.cols(); ++l) cover.add(vectors.col(l).data());
    if (cover.first_missed() >= 0) return false;
  }
  return true;
}

/// The fewest columns whose ∨-span holds all columns, in increasing order. The set is unique but
/// for columns that are multiples of one another, of which the first is taken.
template <typename Derived>
std::vector<Index> generating_set(const Eigen::DenseBase<Derived>& vectors,
                                  double tolerance = span_tolerance<typename Derived::Scalar>) {
  using Scalar = typename Derived::Scalar;
  const auto columns = detail::view(vectors);
  detail::check_non_negative<Scalar>(columns, "the vectors");
  detail::check_tolerance(tolerance);
  return detail::generators<Scalar>(columns, tolerance, columns.cols());
}

/// Whether the columns are ∨-independent: none lies in the ∨-span of the others.
template <typename Derived>
bool is_independent(const Eigen::DenseBase<Derived>& vectors,
                    double tolerance = span_tolerance<typename Derived::Scalar>) {
  return detail::size_of(generating_set(vectors, tolerance)) == vectors.cols();
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
