#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <maxpca/spectral/estimate.hpp>

namespace maxpca {

/// The rows `first` to `last` of a series, which hold one event.
struct EventWindow {
  Index first;
  Index peak;
  Index last;
};

template <typename Scalar>
struct Declustered {
  Matrix<Scalar>
      events;  ///< Each variable's maximum in each window; NaN if it has only gaps there.
  std::vector<EventWindow> windows;  ///< In order of time.
};

namespace detail {

/// The rows, the most extreme first: by their highest rank in any variable, then by all ranks.
template <typename Scalar>
std::vector<Index> rows_by_severity(const View<Scalar>& series) {
  const RankedData ranked(series, 1);
  std::vector<bool> varies;
  for (Index k = 0; k < series.cols(); ++k) varies.push_back(ranked.varies(k));
  const auto pareto = [&](Index i, Index k) { return at(varies, k) ? ranked(i, k) : 0; };
  const Vector<double> peaks = row_norms(series.rows(), series.cols(), Norm::max, pareto);
  const Vector<double> sums = row_norms(series.rows(), series.cols(), Norm::sum, pareto);
  return sorted_indices(series.rows(), [&](Index a, Index b) {
    return peaks(a) != peaks(b) ? peaks(a) > peaks(b) : sums(a) > sums(b);
  });
}

inline std::vector<EventWindow> cut_windows(const std::vector<Index>& by_severity, Index window,
                                            const std::vector<std::int64_t>& days) {
  const Index rows = size_of(by_severity);
  const auto joins_next = [&](Index row) {
    return row >= 0 && row + 1 < rows && (days.empty() || at(days, row) == at(days, row + 1) - 1);
  };
  std::vector<bool> taken(by_severity.size());
  std::vector<EventWindow> windows;
  for (const Index peak : by_severity) {
    if (at(taken, peak)) continue;
    EventWindow event{peak, peak, peak};
    const auto is_full = [&] { return event.last - event.first + 1 == window; };
    for (bool grew = true; grew && !is_full();) {
      const bool later = joins_next(event.last) && !at(taken, event.last + 1);
      event.last += later;
      const bool earlier = !is_full() && joins_next(event.first - 1) && !at(taken, event.first - 1);
      event.first -= earlier;
      grew = later || earlier;
    }
    std::fill(taken.begin() + event.first, taken.begin() + event.last + 1, true);
    if (is_full() || !(joins_next(event.first - 1) || joins_next(event.last))) {
      windows.push_back(event);
    }
  }
  std::sort(windows.begin(), windows.end(),
            [](const EventWindow& a, const EventWindow& b) { return a.first < b.first; });
  return windows;
}

}  // namespace detail

/// Turns a daily series into nearly independent events, after Asadi, Davison and Engelke (2015):
/// take the most extreme day that is still free, lay `window` days around it as evenly as free days
/// allow, and keep each variable's maximum there. Days left beside a larger event, too few for a
/// window, are its flanks and form no event.
///
/// `days` numbers each row's day, and no window spans a break in it; a stretch between two breaks
/// that is shorter than the window is one event. Without `days`, the rows are consecutive. Gaps are
/// allowed.
template <typename Derived>
Declustered<typename Derived::Scalar> decluster(const Eigen::DenseBase<Derived>& series,
                                                Index window,
                                                const std::vector<std::int64_t>& days = {}) {
  using Scalar = typename Derived::Scalar;
  const auto values = detail::view(series);
  detail::check_at_least(window, 1, "the window");
  detail::check_at_least(values.rows(), 1, "the number of rows");
  detail::check_data<Scalar>(values, Missing::mask);
  detail::require(days.empty() || detail::size_of(days) == values.rows(),
                  "there must be a day for each row (", values.rows(), "), got ", days.size());
  for (std::size_t row = 1; row < days.size(); ++row) {
    detail::require(days[row] > days[row - 1], "the days must increase, but row ", row,
                    " (counting from 0) is not later than the one before");
  }

  Declustered<Scalar> result;
  result.windows = detail::cut_windows(detail::rows_by_severity<Scalar>(values), window, days);
  result.events.setConstant(detail::size_of(result.windows), values.cols(),
                            static_cast<Scalar>(detail::gap));
  for (Index k = 0; k < values.cols(); ++k) {
    for (Index e = 0; e < result.events.rows(); ++e) {
      const EventWindow& event = detail::at(result.windows, e);
      for (Index i = event.first; i <= event.last; ++i) {
        result.events(e, k) = std::fmax(result.events(e, k), values(i, k));
      }
    }
  }
  return result;
}

}  // namespace maxpca
