#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/detail/label_cells.hpp>
#include <maxpca/io/tables/stations.hpp>
#include <maxpca/text.hpp>

namespace maxpca::io {

namespace detail {

/// The columns that matter, whatever their letter case, and however the coordinates are spelt.
inline TableOptions station_columns(const std::string& bytes) {
  TableOptions options;
  options.header = true;
  options.labels = {"name"};
  const Table whole = parse_table(bytes, options);
  std::vector<std::string> headers = whole.names;
  for (const LabelColumn& label : whole.labels) headers.push_back(label.name);

  options.columns = {"lat", "lon"};
  for (const std::string& header : headers) {
    const std::string name = lower(header);
    if (name == "latitude") options.columns[0] = header;
    if (name == "longitude" || name == "long" || name == "lng") options.columns[1] = header;
    if (name == "downstream") options.labels.push_back(header);
  }
  return options;
}

inline std::vector<Station> stations_of(const Table& table) {
  const std::vector<std::string> names = label_cells(table, "name");
  const std::vector<std::string> downstream = label_cells(table, "downstream");
  const auto fail = [&](std::size_t row, const std::string& fault) {
    throw Error("line " + std::to_string(table.lines[row]) + ": " + fault);
  };
  std::vector<Station> stations;
  std::map<std::string, std::size_t> places;
  for (std::size_t row = 0; row < names.size(); ++row) {
    const auto position = table.values.row(static_cast<Eigen::Index>(row));
    if (!(std::abs(position(0)) <= 90 && std::abs(position(1)) <= 360)) {
      fail(row, "'" + names[row] + "' needs a latitude and a longitude in degrees");
    }
    if (!places.emplace(names[row], row).second) fail(row, "'" + names[row] + "' is there twice");
    stations.push_back({names[row], position(0), position(1), std::nullopt});
  }
  for (std::size_t row = 0; row < names.size(); ++row) {
    const std::string& next = downstream[row];
    if (const auto found = places.find(next); found != places.end()) {
      stations[row].downstream = found->second;
    } else if (!is_one_of(lower(next), {"", "na", "n/a", "nan", "-"})) {
      fail(row, "the downstream station '" + next + "' is not in the file");
    }
  }
  return stations;
}

}  // namespace detail

MAXPCA_INLINE std::vector<Station> read_stations(const Input& input,
                                                 const std::vector<std::string>& variables) {
  const std::string bytes = input.bytes();
  std::vector<Station> stations = detail::naming(
      input.name() + " (name, lat, lon and optionally downstream)",
      [&] { return detail::stations_of(parse_table(bytes, detail::station_columns(bytes))); });
  const std::set<std::string> wanted(variables.begin(), variables.end());
  const auto is_wanted = [&](const Station& station) { return wanted.count(station.name) > 0; };
  if (wanted.empty() || std::any_of(stations.begin(), stations.end(), is_wanted)) return stations;
  throw Error(input.name() + " names none of the variables: " + text::listed(variables, 4));
}

}  // namespace maxpca::io
