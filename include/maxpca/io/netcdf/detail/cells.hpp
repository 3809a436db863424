#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/netcdf/detail/packing.hpp>
#include <maxpca/io/records/detail/places.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>

namespace maxpca::io::detail::netcdf {

/// The dimensions along which a variable has its entries; characters run along one more.
inline std::vector<int> axes_of(const Variable& variable) {
  std::vector<int> axes = variable.dimensions;
  if (variable.type == NC_CHAR && !axes.empty()) axes.pop_back();
  return axes;
}

inline std::vector<std::string> texts_of(const File& file, const Variable& variable) {
  if (variable.is_text()) return file.texts(variable);
  std::vector<std::string> texts;
  for (const double value : values_of(file, variable)) {
    texts.push_back(std::isnan(value) ? "" : coordinate_text(value, 6));
  }
  return texts;
}

/// The places at which a variable has a series: its stations, or the cells of its grid.
class Cells {
 public:
  /// A cell is an index along each of `dimensions`, the last running fastest.
  Cells(const File& file, const Variable& values, std::vector<int> dimensions)
      : file_(file),
        values_(values),
        dimensions_(std::move(dimensions)),
        listed_(file.names(values, "coordinates")) {
    latitude_ = best([&](const Variable& v) {
      return coordinate_rank(v, "north", {"lat", "latitude", "nav_lat"});
    });
    longitude_ = best([&](const Variable& v) {
      return coordinate_rank(v, "east", {"lon", "longitude", "nav_lon"});
    });
    id_ = best([&](const Variable& v) { return id_rank(v); });
    if (latitude_ == nullptr || longitude_ == nullptr) latitude_ = longitude_ = nullptr;
  }

  /// Whether the cells' ids or positions change along a dimension.
  bool lie_along(int dimension) const {
    if (id_ != nullptr) return id_->has(dimension);
    return latitude_ != nullptr && (latitude_->has(dimension) || longitude_->has(dimension));
  }

  /// Gives each cell's series its name and its position. It drops those that a file has only
  /// reserved, which have no id or position, and no value.
  void describe(SeriesList& cells) const {
    const auto coordinates = [&](const Variable* own) {
      return own != nullptr ? spread(*own, values_of(file_, *own))
                            : std::vector<double>(cells.size(), NAN);
    };
    const std::vector<double> latitudes = coordinates(latitude_);
    const std::vector<double> longitudes = coordinates(longitude_);
    const std::vector<std::string> ids = id_ != nullptr ? spread(*id_, texts_of(file_, *id_))
                                                        : std::vector<std::string>(cells.size());
    std::vector<std::size_t> used;
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      if (std::abs(latitudes[cell]) <= 90 && std::abs(longitudes[cell]) <= 360) {
        cells[cell].position = {latitudes[cell], longitudes[cell]};
      }
      const std::vector<double>& values = cells[cell].values;
      const bool is_blank =
          id_ != nullptr ? ids[cell].empty() : latitude_ != nullptr && std::isnan(latitudes[cell]);
      if (is_blank &&
          std::all_of(values.begin(), values.end(), [](double x) { return std::isnan(x); })) {
        cells[cell].values.clear();
      } else {
        used.push_back(cell);
      }
    }
    // Names must differ, so they take more decimals if need be, and at last the cells' numbers.
    for (const int decimals : {3, 6, -1}) {
      std::vector<std::string> names = ids;
      for (std::size_t cell = 0; id_ == nullptr && latitude_ != nullptr && cell < cells.size();
           ++cell) {
        names[cell] = Place{latitudes[cell], longitudes[cell]}.name(std::max(decimals, 3));
      }
      add_other_dimensions(names);
      std::set<std::string> distinct;
      for (const std::size_t cell : used) {
        cells[cell].station = names[cell] + (decimals < 0 ? "_" + std::to_string(cell + 1) : "");
        distinct.insert(names[cell]);
      }
      if (distinct.size() == used.size() && (cells.size() == 1 || distinct.count("") == 0)) break;
    }
  }

 private:
  /// The variable over these cells with the highest rank above 0.
  template <typename Rank>
  const Variable* best(Rank rank_of) const {
    const Variable* found = nullptr;
    int highest = 0;
    for (const Variable& variable : file_.variables()) {
      const std::vector<int> axes = axes_of(variable);
      const auto is_ours = [&](int axis) {
        return std::count(dimensions_.begin(), dimensions_.end(), axis) > 0;
      };
      const bool fits = std::all_of(axes.begin(), axes.end(), is_ours) && variable.reaches(values_);
      const int rank = fits ? rank_of(variable) : 0;
      if (rank > highest) found = &variable;
      highest = std::max(highest, rank);
    }
    return found;
  }

  int coordinate_rank(const Variable& variable, const std::string& direction,
                      std::initializer_list<std::string_view> names) const {
    if (!variable.is_number()) return 0;
    const std::string units = lower(file_.text(variable, "units"));
    const bool by_units = starts_with(units, "degree") &&
                          (ends_with(units, direction) || units.back() == direction[0]) &&
                          units != "degree";
    const int rank = (by_units || is_one_of(file_.text(variable, "standard_name"), names) ? 2 : 0) +
                     (is_one_of(lower(variable.name), names) ? 1 : 0);
    // Of several grids in a file, the variable names its own.
    return rank > 0 && std::count(listed_.begin(), listed_.end(), variable.name) > 0 ? rank + 4
                                                                                     : rank;
  }

  int id_rank(const Variable& variable) const {
    if (file_.text(variable, "cf_role") == "timeseries_id") return 4;
    const std::vector<int> axes = axes_of(variable);
    if (axes.size() != 1) return 0;
    const bool is_own = variable.name == file_.dimension_name(axes[0]);
    // The levels or members of a grid are no stations.
    if (latitude_ != nullptr && longitude_ != nullptr &&
        !(latitude_->has(axes[0]) && longitude_->has(axes[0]))) {
      return 0;
    }
    if (variable.is_text()) return is_own ? 3 : names_station(variable.name) ? 2 : 0;
    return names_station(variable.name) && variable.type != NC_FLOAT ? 1 : 0;
  }

  /// A variable's entries for each cell.
  template <typename Entry>
  std::vector<Entry> spread(const Variable& variable, const std::vector<Entry>& entries) const {
    return file_.spread(entries, axes_of(variable), dimensions_);
  }

  /// Adds the likes of "_level850" for each dimension that the names do not tell yet.
  void add_other_dimensions(std::vector<std::string>& names) const {
    for (const int dimension : dimensions_) {
      if (lie_along(dimension) || file_.length(dimension) == 1) continue;
      const std::string name = file_.dimension_name(dimension);
      const Variable* coordinate = file_.find(name, values_);
      std::vector<std::string> entries;
      if (coordinate != nullptr && axes_of(*coordinate) == std::vector{dimension}) {
        entries = texts_of(file_, *coordinate);
      }
      while (entries.size() < file_.length(dimension)) {
        entries.push_back(std::to_string(entries.size() + 1));
      }
      entries = file_.spread(entries, {dimension}, dimensions_);
      for (std::size_t cell = 0; cell < names.size(); ++cell) {
        names[cell] += (names[cell].empty() ? "" : "_") + name + entries[cell];
      }
    }
  }

  const File& file_;
  const Variable& values_;
  std::vector<int> dimensions_;
  std::vector<std::string> listed_;  // The coordinates that the values name.
  const Variable* latitude_ = nullptr;
  const Variable* longitude_ = nullptr;
  const Variable* id_ = nullptr;
};

}  // namespace maxpca::io::detail::netcdf
