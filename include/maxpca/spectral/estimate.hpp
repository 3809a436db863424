#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/huge_pages.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/detail/rows.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/margins/ranks.hpp>
#include <maxpca/spectral/measure.hpp>
#include <maxpca/spectral/threshold.hpp>

namespace maxpca {

/// How estimate_spectral_measure() chooses the extreme rows.
struct EstimateOptions {
  Threshold threshold;  ///< Which rows are extreme; by default the level √n · ‖(1, …, 1)‖.
  Norm norm = Norm::max;             ///< Measures a row's size.
  Missing missing = Missing::error;  ///< What a NaN means.
  int threads = 0;                   ///< For the ranking; 0 takes all that the hardware has.
};

/// A measure that was estimated from data, and what it came from.
template <typename Scalar>
struct EstimatedMeasure : SpectralMeasure<Scalar> {
  double level;        ///< The level that the threshold came to.
  Norm norm;           ///< The norm by which the rows were measured; each atom has size 1 in it.
  Index observations;  ///< The number of rows, n, without dropped ones.
  std::vector<Index> source_rows;  ///< The row of the data that gave each atom.
  Vector<double> radii;            ///< The norm of that row on the Pareto scale.

  /// The level that all variables must pass together for a row to be extreme.
  double marginal_level() const { return level / detail::norm_of_ones(this->variables(), norm); }
};

namespace detail {

/// Data on the Pareto scale, held as ranks: exact, and half the size of doubles.
class RankedData {
 public:
  template <typename Scalar>
  RankedData(const View<Scalar>& data, int threads)
      : places_(matrix_to_fill<std::int32_t>(data.rows(), data.cols())), counts_(data.cols()) {
    Workers workers(data.size() < 4096 ? 1 : threads);
    workers.for_each(data.cols(), [&](Index k) {
      counts_(k) =
          static_cast<double>(standard_places(data.col(k).data(), data.rows(), &places_(0, k)));
    });
  }

  /// Some rows of the whole, which may repeat, ranked among themselves without sorting again. A
  /// column that is constant in them would be extreme in every row, so it becomes gaps.
  RankedData(const RankedData& whole, const std::vector<Index>& chosen)
      : places_(size_of(chosen), whole.columns()), counts_(whole.columns()) {
    std::vector<std::int32_t> renumbered(static_cast<std::size_t>(whole.rows() + 1));
    for (Index k = 0; k < columns(); ++k) {
      std::fill(renumbered.begin(), renumbered.end(), 0);
      for (const Index row : chosen) ++at(renumbered, whole.places_(row, k));
      renumbered[0] = 0;
      std::int32_t next = 1;
      for (Index place = 1; place <= whole.rows(); ++place) {
        const std::int32_t ties = std::exchange(at(renumbered, place), next);
        next += ties;
      }
      for (Index i = 0; i < rows(); ++i) {
        places_(i, k) = at(renumbered, whole.places_(at(chosen, i), k));
      }
      counts_(k) = varies(k) ? next - 1 : 0;
      lower_idle_ties(places_.col(k).data(), rows(), observed(k));
      if (observed(k) == 0) places_.col(k).setZero();
    }
  }

  Index rows() const { return places_.rows(); }
  Index columns() const { return places_.cols(); }
  Index observed(Index column) const { return static_cast<Index>(counts_(column)); }

  /// The value on a standard scale, and 0 in a gap.
  double value(Index row, Index column, Scale scale) const {
    const std::int32_t place = places_(row, column);
    return place == 0 ? 0 : standard_value(place, counts_(column), scale);
  }

  double operator()(Index row, Index column) const { return value(row, column, Scale::pareto); }

  bool varies(Index column) const { return (places_.col(column).array() > 1).any(); }

  /// Those of the rows on the Pareto scale.
  Vector<double> norms(Norm norm, int threads) const {
    Workers workers(places_.size() < 1 << 18 ? 1 : threads);
    const Index run = std::max<Index>(256, ceil_div(rows(), workers.size()));
    Vector<double> found(rows());
    workers.for_each(ceil_div(rows(), run), [&](Index r) {
      const Index count = std::min(run, rows() - r * run);
      found.segment(r * run, count) = row_norms(
          count, columns(), norm, [&](Index i, Index k) { return (*this)(r * run + i, k); });
    });
    return found;
  }

 private:
  Matrix<std::int32_t> places_;
  Vector<double> counts_;
};

/// The rows above `level`, the largest first. Ties go by content, so that the order of the rows
/// leaves no trace, not even in the rounding of a sum.
template <typename Pareto>
std::vector<Index> exceeding_rows(const Pareto& pareto, Index columns, const Vector<double>& norms,
                                  double level) {
  std::vector<Index> found;
  for (Index i = 0; i < norms.size(); ++i) {
    if (norms(i) > level) found.push_back(i);
  }
  std::vector<Index> rows = sorted_indices(size_of(found), [&](Index first, Index second) {
    const Index a = at(found, first);
    const Index b = at(found, second);
    if (norms(a) != norms(b)) return norms(a) > norms(b);
    for (Index k = 0; k < columns; ++k) {
      if (pareto(a, k) != pareto(b, k)) return pareto(a, k) > pareto(b, k);
    }
    return false;
  });
  for (Index& row : rows) row = at(found, row);
  return rows;
}

/// The measure of the rows above `level`, for values pareto(row, column) that are 0 in a gap.
template <typename Scalar, typename Pareto>
EstimatedMeasure<Scalar> measure_above(const Pareto& pareto, Index columns,
                                       const Vector<double>& norms, Norm norm, double level,
                                       int threads = 1) {
  std::vector<Index> rows = exceeding_rows(pareto, columns, norms, level);
  require(!rows.empty(), "the threshold must leave at least one row, but no norm is above ", level,
          ": the largest is ", norms.maxCoeff());
  Matrix<Scalar> atoms = matrix_to_fill<Scalar>(size_of(rows), columns);
  Mask observed(atoms.rows(), columns);
  Vector<double> radii(atoms.rows());
  for (Index i = 0; i < atoms.rows(); ++i) radii(i) = norms(at(rows, i));
  Workers(atoms.size() < 1 << 16 ? 1 : threads).for_each(columns, [&](Index k) {
    for (Index i = 0; i < atoms.rows(); ++i) {
      const double value = pareto(at(rows, i), k);
      atoms(i, k) = static_cast<Scalar>(value / radii(i));
      observed(i, k) = value > 0;
    }
  });
  const auto weight = static_cast<Scalar>(level / static_cast<double>(norms.size()));
  const Vector<Scalar> weights = Vector<Scalar>::Constant(atoms.rows(), weight);
  return {{std::move(atoms), weights, std::move(observed)},
          level,
          norm,
          norms.size(),
          std::move(rows),
          std::move(radii)};
}

template <typename Scalar, typename Pareto>
EstimatedMeasure<Scalar> measure_of(const Pareto& pareto, Index rows, Index columns,
                                    const EstimateOptions& options) {
  const Vector<double> norms = row_norms(rows, columns, options.norm, std::cref(pareto));
  return measure_above<Scalar>(pareto, columns, norms, options.norm,
                               options.threshold.level_for(norms, columns, options.norm));
}

/// The rows that Missing::drop_rows keeps.
template <typename Scalar>
std::vector<Index> rows_to_keep(const View<Scalar>& data) {
  std::vector<Index> rows = complete_rows<Scalar>(data);
  require(rows.size() >= 2, "dropping incomplete rows must leave at least 2, but leaves ",
          rows.size(), " of ", data.rows(), "; mask the gaps instead");
  return rows;
}

/// Ranks values that are known to be finite or gaps. Each column must vary.
template <typename Scalar>
RankedData rank_finite(const View<Scalar>& data, int threads) {
  require(data.rows() >= 2 && data.cols() >= 1,
          "the data must have at least 2 rows and 1 column, got ", data.rows(), " x ", data.cols());
  check_rankable_rows(data.rows());
  RankedData ranked(data, threads);
  for (Index k = 0; k < data.cols(); ++k)
    check_varies(ranked.varies(k), ranked.observed(k) == 0, k);
  return ranked;
}

/// Checks the data and ranks it, with any gaps masked.
template <typename Scalar>
RankedData rank_data(const View<Scalar>& data, const EstimateOptions& options) {
  check_data<Scalar>(data, options.missing);
  return rank_finite<Scalar>(data, options.threads);
}

template <typename Scalar>
EstimatedMeasure<Scalar> estimate(const View<Scalar>& data, EstimateOptions options) {
  if (options.missing != Missing::drop_rows) {
    return measure_of<Scalar>(rank_data<Scalar>(data, options), data.rows(), data.cols(), options);
  }
  check_data<Scalar>(data, options.missing);
  const std::vector<Index> kept = rows_to_keep<Scalar>(data);
  options.missing = Missing::error;
  auto measure = estimate<Scalar>(select_rows<Scalar>(data, kept), options);
  for (Index& row : measure.source_rows) row = at(kept, row);
  return measure;
}

}  // namespace detail

/// The peaks-over-threshold estimator: each row x of the data on the Pareto scale with ‖x‖ > s
/// gives the atom x / ‖x‖, of weight s / n. The atoms come in order of decreasing ‖x‖.
/// With Missing::mask, ranks and norms are taken over the observed cells.
template <typename Derived>
EstimatedMeasure<typename Derived::Scalar> estimate_spectral_measure(
    const Eigen::DenseBase<Derived>& data, const EstimateOptions& options = {}) {
  return detail::estimate<typename Derived::Scalar>(detail::view(data), options);
}

/// Estimates the measure with the options given one by one; see EstimateOptions.
template <typename Derived>
EstimatedMeasure<typename Derived::Scalar> estimate_spectral_measure(
    const Eigen::DenseBase<Derived>& data, Threshold threshold, Norm norm = Norm::max,
    Missing missing = Missing::error) {
  return estimate_spectral_measure(data, EstimateOptions{threshold, norm, missing});
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
