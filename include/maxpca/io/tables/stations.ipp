#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <maxpca/io/detail/spelling.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>
#include <maxpca/io/tables/detail/label_cells.hpp>
#include <maxpca/io/tables/stations.hpp>
#include <maxpca/text.hpp>

namespace maxpca::io {

namespace detail {

/// The columns that matter, whatever their letter case, and however they are spelt. Of several that
/// could name the stations, it is the one that names the most `variables`.
inline TableOptions station_columns(const std::string& bytes,
                                    const std::set<std::string>& variables) {
  TableOptions options;
  options.header = true;
  const Table plain = parse_table(bytes, options);
  std::vector<std::string> headers = plain.names;
  for (const LabelColumn& label : plain.labels) headers.push_back(label.name);

  options.columns = {"lat", "lon"};
  std::vector<std::string> downstream;
  for (const std::string& header : headers) {
    const std::string name = lower(header);
    if (is_one_of(name, {"latitude", "dec_lat_va", "gauge_lat"})) options.columns[0] = header;
    if (is_one_of(name, {"longitude", "long", "lng", "dec_long_va", "gauge_lon"}))
      options.columns[1] = header;
    if (name == "downstream") downstream = {header};
    if (names_station(name) || name == "variable") {
      options.labels.insert(name == "name" ? options.labels.begin() : options.labels.end(), header);
    }
  }
  std::string best = options.labels.empty() ? "name" : options.labels[0];
  std::ptrdiff_t most = 0;
  const Table named = parse_table(bytes, options);
  for (const std::string& header : options.labels) {
    const std::vector<std::string> cells = label_cells(named, lower(header));
    const auto count = std::count_if(cells.begin(), cells.end(), [&](const std::string& cell) {
      return variables.count(cell) > 0;
    });
    if (count > most) best = header;
    most = std::max(most, count);
  }
  options.labels = downstream;
  options.labels.insert(options.labels.begin(), best);
  return options;
}

/// A station without coordinates is left out.
inline std::vector<Station> stations_of(const Table& table, const std::string& key,
                                        Spellings spelt) {
  const std::vector<std::string> names = label_cells(table, lower(key));
  const std::vector<std::string> downstream = label_cells(table, "downstream");
  const auto fail = [&](std::size_t row, const std::string& fault) {
    throw Error("line " + std::to_string(table.lines[row]) + ": " + fault);
  };
  std::vector<Station> stations;
  std::map<std::string, std::optional<std::size_t>> places;
  for (std::size_t row = 0; row < names.size(); ++row) {
    const auto position = table.values.row(static_cast<Eigen::Index>(row));
    const auto [place, is_new] = places.try_emplace(spelt(names[row]));
    if (!is_new) fail(row, "'" + names[row] + "' is there twice");
    if (position.hasNaN()) continue;
    if (std::abs(position(0)) > 90 || std::abs(position(1)) > 360) {
      fail(row, "'" + names[row] + "' needs a latitude and a longitude in degrees");
    }
    place->second = stations.size();
    stations.push_back({place->first, position(0), position(1), std::nullopt});
  }
  for (std::size_t row = 0; row < names.size(); ++row) {
    const std::string& next = downstream[row];
    if (const auto found = places.find(spelt(next)); found != places.end()) {
      if (const auto own = places.at(spelt(names[row]))) stations[*own].downstream = found->second;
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
  const std::set<std::string> wanted(variables.begin(), variables.end());
  std::vector<Station> stations =
      detail::naming_side_table(input.name() + " (name, lat, lon and optionally downstream)", [&] {
        const TableOptions columns = detail::station_columns(bytes, wanted);
        return detail::stations_of(parse_table(bytes, columns), columns.labels[0],
                                   detail::Spellings(variables));
      });
  const auto is_wanted = [&](const Station& station) { return wanted.count(station.name) > 0; };
  if (wanted.empty() || std::any_of(stations.begin(), stations.end(), is_wanted)) return stations;
  throw Error(input.name() + " names none of the variables: " + text::listed(variables, 4));
}

}  // namespace maxpca::io
