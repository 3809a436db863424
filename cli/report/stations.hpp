#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cli::report {

struct Station {
  std::string name;
  double latitude;
  double longitude;
  std::optional<std::size_t> downstream;  ///< A place in the list of stations.
};

/// Reads a table with the columns name, lat, lon and, optionally, downstream.
std::vector<Station> read_stations(const std::string& path);

}  // namespace cli::report
