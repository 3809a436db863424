#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/spectral/estimate.hpp>

namespace maxpca {

/// The rows `first` to `last` of a series, which hold one event.
struct EventWindow {
  Index first;  ///< Its first row, counting from 0.
  Index peak;   ///< Its most extreme row, around which the window was laid.
  Index last;   ///< Its last row, which belongs to it.
};

/// The events that decluster() made of a series, and the rows that each came from.
template <typename Scalar>
struct Declustered {
  /// A row for each window, with each variable's maximum there; NaN if it has only gaps there.
  Matrix<Scalar> events;
  std::vector<EventWindow> windows;  ///< In order of time.
};

namespace detail {

/// The rows, the most extreme first: by their maxima on the Pareto scale, then by their sums.
inline std::vector<Index> rows_by_severity(const Vector<double>& peaks,
                                           const Vector<double>& sums) {
  return sorted_indices(peaks.size(), [&](Index a, Index b) {
    return peaks(a) != peaks(b) ? peaks(a) > peaks(b) : sums(a) > sums(b);
  });
}

template <typename Scalar>
std::vector<Index> rows_by_severity(const View<Scalar>& series) {
  const RankedData ranked(series, 1);
  std::vector<bool> varies;
  for (Index k = 0; k < series.cols(); ++k) varies.push_back(ranked.varies(k));
  const auto pareto = [&](Index i, Index k) { return at(varies, k) ? ranked(i, k) : 0; };
  return rows_by_severity(row_norms(series.rows(), series.cols(), Norm::max, pareto),
                          row_norms(series.rows(), series.cols(), Norm::sum, pareto));
}

/// Divides the rows at increasing times into events.
class WindowCutter {
 public:
  WindowCutter(const std::vector<std::int64_t>& times, std::int64_t window)
      : times_(times), window_(window), owners_(times.size(), nobody) {}

  /// Lays a window around a row, unless an event has that row already.
  void cut_around(Index peak) {
    if (at(owners_, peak) != nobody) return;
    EventWindow event{peak, peak, peak};
    while (true) {
      const bool later = is_free(event.last + 1) && apart(event.first, event.last + 1) < window_;
      const bool earlier = is_free(event.first - 1) && apart(event.first - 1, event.last) < window_;
      if (!later && !earlier) break;
      const bool nearer =
          later && (!earlier || apart(peak, event.last + 1) <= apart(event.first - 1, peak));
      nearer ? ++event.last : --event.first;
    }
    const Index owner = host_of(event).value_or(size_of(events_));
    if (owner == size_of(events_)) events_.push_back(event);
    at(events_, owner).first = std::min(at(events_, owner).first, event.first);
    at(events_, owner).last = std::max(at(events_, owner).last, event.last);
    std::fill(owners_.begin() + event.first, owners_.begin() + event.last + 1, owner);
  }

  /// In order of time.
  std::vector<EventWindow> events() const {
    std::vector<EventWindow> sorted;
    for (Index row = 0; row < size_of(owners_); row = sorted.back().last + 1)
      sorted.push_back(at(events_, at(owners_, row)));
    return sorted;
  }

 private:
  static constexpr Index nobody = -1;

  bool has(Index row) const { return row >= 0 && row < size_of(owners_); }
  bool is_free(Index row) const { return has(row) && at(owners_, row) == nobody; }
  std::int64_t apart(Index a, Index b) const { return std::abs(at(times_, b) - at(times_, a)); }

  /// The larger event of which a short one is a flank: that with the nearer peak, if all of the
  /// flank lies within a window of it.
  std::optional<Index> host_of(const EventWindow& flank) const {
    std::optional<Index> host;
    std::int64_t nearest = window_;
    for (const auto& [beside, far] :
         {std::pair{flank.first - 1, flank.last}, {flank.last + 1, flank.first}}) {
      if (!has(beside) || is_free(beside) || 3 * apart(beside, far) > window_) continue;
      const Index peak = at(events_, at(owners_, beside)).peak;
      if (apart(peak, far) >= window_ || apart(peak, flank.peak) >= nearest) continue;
      nearest = apart(peak, flank.peak);
      host = at(owners_, beside);
    }
    return host;
  }

  const std::vector<std::int64_t>& times_;
  std::int64_t window_;
  std::vector<Index> owners_;
  std::vector<EventWindow> events_;
};

/// `window` and the increasing `times` have the same unit.
inline std::vector<EventWindow> cut_windows(const std::vector<Index>& by_severity,
                                            std::int64_t window,
                                            const std::vector<std::int64_t>& times) {
  WindowCutter cutter(times, window);
  for (const Index row : by_severity) cutter.cut_around(row);
  return cutter.events();
}

/// A row for each window, with each variable's maximum there.
template <typename Scalar>
Matrix<Scalar> maxima_in(const View<Scalar>& values, const std::vector<EventWindow>& windows) {
  Matrix<Scalar> maxima =
      Matrix<Scalar>::Constant(size_of(windows), values.cols(), static_cast<Scalar>(gap));
  for (Index k = 0; k < values.cols(); ++k) {
    for (Index e = 0; e < maxima.rows(); ++e) {
      for (Index i = at(windows, e).first; i <= at(windows, e).last; ++i)
        maxima(e, k) = std::fmax(maxima(e, k), values(i, k));
    }
  }
  return maxima;
}

template <typename Scalar>
Declustered<Scalar> decluster_in_time(const View<Scalar>& values, std::int64_t window,
                                      const std::vector<std::int64_t>& times) {
  check_at_least(values.rows(), 1, "the number of rows");
  check_data<Scalar>(values, Missing::mask);
  std::vector<EventWindow> windows = cut_windows(rows_by_severity<Scalar>(values), window, times);
  return {maxima_in<Scalar>(values, windows), std::move(windows)};
}

}  // namespace detail

/// Turns a daily series into nearly independent events, after Asadi, Davison and Engelke (2015):
/// take the most extreme day that is still free, lay `window` days around it as evenly as free days
/// allow, and keep each variable's maximum there. Where that leaves at most a third of a window
/// beside a larger event, those days are its flank and join it. So every row belongs to an event,
/// and lies less than a window from its peak.
///
/// `days` numbers each row's day; without it, the rows are consecutive. Gaps are allowed.
template <typename Derived>
Declustered<typename Derived::Scalar> decluster(const Eigen::DenseBase<Derived>& series,
                                                Index window,
                                                const std::vector<std::int64_t>& days = {}) {
  const auto values = detail::view(series);
  detail::check_at_least(window, 1, "the window");
  detail::require(days.empty() || detail::size_of(days) == values.rows(),
                  "there must be a day for each row (", values.rows(), "), got ", days.size());
  for (std::size_t row = 1; row < days.size(); ++row) {
    detail::require(days[row] > days[row - 1], "the days must increase, but row ", row,
                    " (counting from 0) is not later than the one before");
  }
  std::vector<std::int64_t> times = days;
  while (detail::size_of(times) < values.rows()) times.push_back(detail::size_of(times));
  return detail::decluster_in_time<typename Derived::Scalar>(values, window, times);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
