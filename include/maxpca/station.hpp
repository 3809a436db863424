#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/detail/check.hpp>

namespace maxpca {

/// Where a variable was measured. It belongs to the variable of the same name.
struct Station {
  std::string name;  ///< The name of its variable.
  double latitude;   ///< In degrees north.
  double longitude;  ///< In degrees east.
  /// The next station on its river, as a place in the list of stations.
  std::optional<std::size_t> downstream = {};
};

namespace detail {

inline void check_stations(const std::vector<Station>& stations) {
  for (const Station& station : stations) {
    require(std::abs(station.latitude) <= 90 && std::abs(station.longitude) <= 360, "the station ",
            station.name.c_str(), " needs a latitude and a longitude in degrees");
    require(!station.downstream || *station.downstream < stations.size(), "the station below ",
            station.name.c_str(), " is not in the list of stations");
  }
}

}  // namespace detail
}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
