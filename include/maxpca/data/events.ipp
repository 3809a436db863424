#pragma once

#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/detail/windows.hpp>
#include <maxpca/data/events.hpp>

namespace maxpca {

MAXPCA_INLINE Dataset decluster(Dataset series, Duration window, Side side) {
  return decluster(std::move(series), window, side, {});
}

MAXPCA_INLINE Dataset decluster(Dataset series, Duration window, Side side,
                                const std::vector<std::string>& low) {
  detail::check_consistent(series);
  const detail::Sides sides = detail::sides_of(series.names, side, low);
  const std::vector<EventWindow> windows = detail::windows_of(series, window, [&] {
    return detail::rows_by_severity<double>(detail::oriented(series.values, sides));
  });
  detail::keep_events(series, windows, sides, window);
  return series;
}

}  // namespace maxpca
