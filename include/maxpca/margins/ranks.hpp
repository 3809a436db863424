#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include <maxpca/detail/check.hpp>
#include <maxpca/detail/radix_sort.hpp>

namespace maxpca {

/// What to do about gaps, which are NaN.
enum class Missing {
  error,      ///< Throw.
  mask,       ///< Use every observed cell.
  drop_rows,  ///< Use only the complete rows.
};

/// A standard scale for the margins. Both have the tail 1/x.
enum class Scale {
  pareto,   ///< n / (n + 1 − R) for the rank R among n values. The estimator uses this one.
  frechet,  ///< −1 / log(R / (n + 1)).
};

namespace detail {

inline constexpr double gap = std::numeric_limits<double>::quiet_NaN();

/// The value on `scale` of the `place`-th largest of `count` values, where place = n + 1 − R.
inline double standard_value(double place, double count, Scale scale) {
  return scale == Scale::pareto ? count / place : -1 / std::log1p(-place / (count + 1));
}

/// The inverse of standard_value.
inline double place_of(double value, double count, Scale scale) {
  return scale == Scale::pareto ? count / value : -std::expm1(-1 / value) * (count + 1);
}

inline void check_rankable_rows(Index rows) {
  require(rows <= std::numeric_limits<std::int32_t>::max(),
          "the data must have fewer than 2^31 rows, got ", rows);
}

template <typename Scalar>
void check_data(const View<Scalar>& data, Missing missing) {
  check_rankable_rows(data.rows());
  if (missing == Missing::error) {
    check_entries<Scalar>(data, "the data", "finite (Missing::mask allows gaps)",
                          [](Scalar value) { return std::isfinite(value); });
  } else {
    check_entries<Scalar>(data, "the data", "finite or a gap",
                          [](Scalar value) { return !std::isinf(value); });
  }
}

inline void check_keeps_rows(Missing missing) {
  require(missing != Missing::drop_rows,
          "a transform of the margins keeps every row: pass Missing::mask or Missing::error");
}

inline void check_varies(bool varies, bool empty, Index column) {
  require(varies, "every column must have two different values, but column ", column,
          " (counting from 0) is ", empty ? "empty" : "constant");
}

/// Writes each value's place: 1 plus the number of larger values, so that tied values share the
/// highest rank, and 0 for a gap. Returns the number of observed values.
template <typename Scalar>
Index rank_column(const Scalar* values, Index rows, std::int32_t* places) {
  const FallingOrder<Scalar> order(values, static_cast<std::size_t>(rows));
  std::fill_n(places, rows, 0);
  std::int32_t place = 1;
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (!order.is_tied(i)) place = static_cast<std::int32_t>(i + 1);
    places[order.row(i)] = place;
  }
  return size_of(order);
}

/// Whether a tie for the least of `count` values, from `place` on, holds over four fifths of them,
/// as the zeros of a dry stream do. Its highest rank would make it extreme, so it takes its lowest.
inline bool is_idle_tie(Index place, Index count) { return place > 1 && 5 * (place - 1) < count; }

inline void lower_idle_ties(std::int32_t* places, Index rows, Index count) {
  // Most columns soon show a place that is too late for such a tie.
  const auto is_too_late = [&](Index place) { return place > 1 && !is_idle_tie(place, count); };
  if (std::any_of(places, places + rows, is_too_late)) return;
  const std::int32_t last = rows == 0 ? 0 : *std::max_element(places, places + rows);
  if (is_idle_tie(last, count))
    std::replace(places, places + rows, last, static_cast<std::int32_t>(count));
}

/// The places that the standard scales take.
template <typename Scalar>
Index standard_places(const Scalar* values, Index rows, std::int32_t* places) {
  const Index count = rank_column(values, rows, places);
  lower_idle_ties(places, rows, count);
  return count;
}

template <typename Scalar>
Matrix<Scalar> standardize(const View<Scalar>& data, Scale scale, Missing missing) {
  check_keeps_rows(missing);
  check_data<Scalar>(data, missing);
  Matrix<Scalar> result(data.rows(), data.cols());
  std::vector<std::int32_t> places(static_cast<std::size_t>(data.rows()));
  for (Index k = 0; k < data.cols(); ++k) {
    const auto count =
        static_cast<double>(standard_places(data.col(k).data(), data.rows(), places.data()));
    for (Index i = 0; i < data.rows(); ++i) {
      const std::int32_t place = at(places, i);
      result(i, k) = static_cast<Scalar>(place == 0 ? gap : standard_value(place, count, scale));
    }
  }
  return result;
}

}  // namespace detail

/// Each column on the Pareto scale, n / (n + 1 − R). Tied values share the highest rank, unless
/// they are the least and over four fifths of all, as the zeros of a dry stream are: those have the
/// lowest. With Missing::mask a column is ranked among its observed values, and a gap stays NaN.
template <typename Derived>
Matrix<typename Derived::Scalar> to_pareto(const Eigen::DenseBase<Derived>& data,
                                           Missing missing = Missing::error) {
  return detail::standardize<typename Derived::Scalar>(detail::view(data), Scale::pareto, missing);
}

/// Each column on the Fréchet scale, −1 / log(R / (n + 1)); otherwise as to_pareto.
template <typename Derived>
Matrix<typename Derived::Scalar> to_frechet(const Eigen::DenseBase<Derived>& data,
                                            Missing missing = Missing::error) {
  return detail::standardize<typename Derived::Scalar>(detail::view(data), Scale::frechet, missing);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
