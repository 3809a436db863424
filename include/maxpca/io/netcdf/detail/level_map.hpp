#pragma once

#include <cstddef>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/netcdf/detail/new_file.hpp>
#include <maxpca/risk/level_table.hpp>
#include <maxpca/station.hpp>

namespace maxpca::io::detail::netcdf {

/// Lays return levels out on a grid or along stations, by the CF conventions.
class LevelMap {
 public:
  LevelMap(const LevelTable& table, const std::vector<Station>& stations) : table_(table) {
    std::map<std::string, const Station*> by_name;
    for (const Station& station : stations) by_name[station.name] = &station;
    std::set<std::pair<double, double>> positions;
    bool has_any = false;
    for (const std::string& name : table.variables) {
      const Station* own = by_name[name];
      has_any = has_any || own != nullptr;
      latitudes_.push_back(own != nullptr ? own->latitude : maxpca::detail::gap);
      longitudes_.push_back(own != nullptr ? own->longitude : maxpca::detail::gap);
      if (own != nullptr) positions.emplace(own->latitude, own->longitude);
    }
    if (!has_any)
      throw Error("a map needs latitudes and longitudes, but the model's variables have none");
    for (const Station& station : stations) {
      rows_.emplace(station.latitude, 0);
      columns_.emplace(station.longitude, 0);
    }
    // Scattered stations each have a latitude and a longitude of their own, and cells share them.
    const bool are_shared = rows_.size() + columns_.size() <= stations.size() + 1;
    is_grid_ = are_shared && positions.size() == table.variables.size();
  }

  std::string bytes() {
    NewFile file({{"Conventions", "CF-1.8"}, {"title", "Return levels"}, {"source", "maxpca"}});
    // A coordinate must rise.
    std::map<double, Index> periods;
    for (Index p = 0; p < table_.levels.rows(); ++p)
      periods[maxpca::detail::at(table_.periods, p)] = p;
    std::vector<int> dimensions{file.dimension("return_period", periods.size())};
    file.add("return_period", dimensions, keys_of(periods),
             {{"long_name", "return period"}, {"units", "year"}});
    const std::vector<std::size_t> cells =
        is_grid_ ? add_grid(file, dimensions) : add_stations(file, dimensions);
    const std::size_t size = is_grid_ ? rows_.size() * columns_.size() : cells.size();
    const auto add = [&](const char* name, const char* meaning, const Matrix<double>& figures) {
      std::vector<double> values;
      for (const auto& [period, p] : periods) {
        const std::size_t first = values.size();
        values.resize(first + size, maxpca::detail::gap);
        for (std::size_t k = 0; k < cells.size(); ++k)
          values[first + cells[k]] = figures(p, static_cast<Index>(k));
      }
      file.add(name, dimensions, std::move(values),
               {{"long_name", meaning}, {"coordinates", is_grid_ ? "" : "lat lon name"}}, true);
    };
    add("level", "return level", table_.levels);
    add("low", "lower end of the interval of the return level", table_.low);
    add("high", "upper end of the interval of the return level", table_.high);
    return file.bytes();
  }

 private:
  static std::vector<double> keys_of(const std::map<double, Index>& places) {
    std::vector<double> keys;
    keys.reserve(places.size());
    for (const auto& entry : places) keys.push_back(entry.first);
    return keys;
  }

  static void add_positions(NewFile& file, int rows, std::vector<double> latitudes, int columns,
                            std::vector<double> longitudes) {
    file.add("lat", {rows}, std::move(latitudes),
             {{"standard_name", "latitude"}, {"units", "degrees_north"}});
    file.add("lon", {columns}, std::move(longitudes),
             {{"standard_name", "longitude"}, {"units", "degrees_east"}});
  }

  /// Returns each variable's place among the cells.
  std::vector<std::size_t> add_grid(NewFile& file, std::vector<int>& dimensions) {
    dimensions.push_back(file.dimension("lat", rows_.size()));
    dimensions.push_back(file.dimension("lon", columns_.size()));
    add_positions(file, dimensions[1], keys_of(rows_), dimensions[2], keys_of(columns_));
    for (auto* axis : {&rows_, &columns_}) {
      Index place = 0;
      for (auto& entry : *axis) entry.second = place++;
    }
    std::vector<std::size_t> cells;
    for (std::size_t k = 0; k < latitudes_.size(); ++k) {
      cells.push_back(static_cast<std::size_t>(
          rows_[latitudes_[k]] * maxpca::detail::size_of(columns_) + columns_[longitudes_[k]]));
    }
    return cells;
  }

  std::vector<std::size_t> add_stations(NewFile& file, std::vector<int>& dimensions) const {
    const int along = dimensions.emplace_back(file.dimension("station", latitudes_.size()));
    add_positions(file, along, latitudes_, along, longitudes_);
    file.add("name", along, table_.variables, {{"long_name", "variable"}, {"_Encoding", "utf-8"}});
    std::vector<std::size_t> cells(latitudes_.size());
    std::iota(cells.begin(), cells.end(), 0);
    return cells;
  }

  const LevelTable& table_;
  std::vector<double> latitudes_;  // For each variable.
  std::vector<double> longitudes_;
  std::map<double, Index> rows_;  // The places of the different latitudes.
  std::map<double, Index> columns_;
  bool is_grid_ = false;
};

}  // namespace maxpca::io::detail::netcdf
