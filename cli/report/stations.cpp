#include "report/stations.hpp"

#include <cmath>
#include <map>
#include <stdexcept>

#include <maxpca/io/tables/table.hpp>

namespace cli::report {
namespace {

namespace io = maxpca::io;

/// The columns that matter, whatever their letter case, and however the coordinates are spelt.
io::TableOptions station_columns(const std::string& bytes) {
  io::TableOptions options;
  options.header = true;
  options.labels = {"name"};
  const io::Table whole = io::parse_table(bytes, options);
  std::vector<std::string> headers = whole.names;
  for (const io::LabelColumn& label : whole.labels) headers.push_back(label.name);

  options.columns = {"lat", "lon"};
  for (const std::string& header : headers) {
    const std::string name = io::detail::lower(header);
    if (name == "latitude") options.columns[0] = header;
    if (name == "longitude" || name == "long" || name == "lng") options.columns[1] = header;
    if (name == "downstream") options.labels.push_back(header);
  }
  return options;
}

std::vector<std::string> cells_of(const io::Table& table, const std::string& name) {
  for (const io::LabelColumn& label : table.labels) {
    if (io::detail::lower(label.name) == name) return label.cells;
  }
  return std::vector<std::string>(table.lines.size());
}

std::vector<Station> stations_of(const io::Table& table) {
  const std::vector<std::string> names = cells_of(table, "name");
  const std::vector<std::string> downstream = cells_of(table, "downstream");
  const auto fail = [&](std::size_t row, const std::string& fault) {
    throw io::Error("line " + std::to_string(table.lines[row]) + ": " + fault);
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
    } else if (!io::detail::is_one_of(io::detail::lower(next), {"", "na", "n/a", "nan", "-"})) {
      fail(row, "the downstream station '" + next + "' is not in the file");
    }
  }
  return stations;
}

}  // namespace

std::vector<Station> read_stations(const std::string& path) {
  const std::string bytes = io::detail::read_bytes(std::filesystem::path(path));
  try {
    return stations_of(io::parse_table(bytes, station_columns(bytes)));
  } catch (const io::Error& error) {
    throw io::Error(path + " (name, lat, lon and optionally downstream): " + error.what());
  }
}

}  // namespace cli::report
