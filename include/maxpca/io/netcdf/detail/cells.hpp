#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/netcdf/detail/packing.hpp>
#include <maxpca/io/records/detail/series.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>

namespace maxpca::io::detail::netcdf {

/// The places at which a variable has a series: its stations, or the cells of its grid.
class Cells {
 public:
  /// A cell is an index along each of `dimensions`, the last running fastest.
  Cells(const File& file, std::vector<int> dimensions)
      : file_(file), dimensions_(std::move(dimensions)) {
    latitude_ = best([&](const Variable& v) {
      return coordinate_rank(v, "north", {"lat", "latitude", "nav_lat"});
    });
    longitude_ = best([&](const Variable& v) {
      return coordinate_rank(v, "east", {"lon", "longitude", "nav_lon"});
    });
    id_ = best([&](const Variable& v) { return id_rank(v); });
    if (latitude_ == nullptr || longitude_ == nullptr) latitude_ = longitude_ = nullptr;
  }

  /// A series without values for each cell, with its name and its position.
  SeriesList series() const {
    SeriesList cells(static_cast<std::size_t>(file_.size(dimensions_)));
    const std::vector<double> latitudes = latitude_ != nullptr
                                              ? spread(*latitude_, values_of(file_, *latitude_))
                                              : std::vector<double>();
    const std::vector<double> longitudes = longitude_ != nullptr
                                               ? spread(*longitude_, values_of(file_, *longitude_))
                                               : std::vector<double>();
    for (std::size_t cell = 0; cell < latitudes.size(); ++cell) {
      if (std::abs(latitudes[cell]) <= 90 && std::abs(longitudes[cell]) <= 360) {
        cells[cell].position = {latitudes[cell], longitudes[cell]};
      }
    }
    // Names must differ, so they take more decimals if need be, and at last the cells' numbers.
    for (const int decimals : {3, 6, -1}) {
      std::vector<std::string> names =
          id_ != nullptr ? spread(*id_, texts_of(*id_, 6)) : std::vector<std::string>(cells.size());
      for (std::size_t cell = 0; id_ == nullptr && cell < latitudes.size(); ++cell) {
        names[cell] =
            "lat" + shown(latitudes[cell], decimals) + "_lon" + shown(longitudes[cell], decimals);
      }
      add_other_dimensions(names);
      for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        cells[cell].station = names[cell] + (decimals < 0 ? "_" + std::to_string(cell + 1) : "");
      }
      const std::set<std::string> distinct(names.begin(), names.end());
      if (distinct.size() == names.size() && (cells.size() == 1 || distinct.count("") == 0)) break;
    }
    return cells;
  }

 private:
  static std::string shown(double value, int decimals) {
    std::string digits = text::fixed(value + 0.0, std::max(decimals, 3));
    if (digits.find('.') != npos) digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') digits.pop_back();
    return digits == "-0" ? "0" : digits;
  }

  /// The dimensions along which a variable has its entries; characters run along one more.
  static std::vector<int> axes_of(const Variable& variable) {
    std::vector<int> axes = variable.dimensions;
    if (variable.type == NC_CHAR && !axes.empty()) axes.pop_back();
    return axes;
  }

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
      const int rank = std::all_of(axes.begin(), axes.end(), is_ours) ? rank_of(variable) : 0;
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
    return (by_units || is_one_of(file_.text(variable, "standard_name"), names) ? 2 : 0) +
           (is_one_of(lower(variable.name), names) ? 1 : 0);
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

  std::vector<std::string> texts_of(const Variable& variable, int decimals) const {
    if (variable.is_text()) return file_.texts(variable);
    std::vector<std::string> texts;
    for (const double value : values_of(file_, variable)) texts.push_back(shown(value, decimals));
    return texts;
  }

  /// The entries along some dimensions, for each cell.
  template <typename Entry>
  std::vector<Entry> spread(const std::vector<int>& axes, const std::vector<Entry>& entries) const {
    std::vector<std::size_t> places{0};
    for (const int dimension : dimensions_) {
      const auto axis = std::find(axes.begin(), axes.end(), dimension);
      const auto stride =
          axis == axes.end() ? 0 : static_cast<std::size_t>(file_.size({axis + 1, axes.end()}));
      const std::size_t length = file_.length(dimension);
      std::vector<std::size_t> finer;
      for (const std::size_t place : places) {
        for (std::size_t i = 0; i < length; ++i) finer.push_back(place + i * stride);
      }
      places = std::move(finer);
    }
    std::vector<Entry> spread_out;
    spread_out.reserve(places.size());
    for (const std::size_t place : places) {
      spread_out.push_back(place < entries.size() ? entries[place] : Entry());
    }
    return spread_out;
  }

  template <typename Entry>
  std::vector<Entry> spread(const Variable& variable, const std::vector<Entry>& entries) const {
    return spread(axes_of(variable), entries);
  }

  /// Adds the likes of "_level850" for each dimension that the names do not tell yet.
  void add_other_dimensions(std::vector<std::string>& names) const {
    for (const int dimension : dimensions_) {
      const bool told = id_ != nullptr ? id_->has(dimension)
                                       : latitude_ != nullptr && (latitude_->has(dimension) ||
                                                                  longitude_->has(dimension));
      if (told || file_.length(dimension) == 1) continue;
      const std::string name = file_.dimension_name(dimension);
      const Variable* coordinate = file_.find(name);
      std::vector<std::string> entries;
      if (coordinate != nullptr && axes_of(*coordinate) == std::vector{dimension}) {
        entries = texts_of(*coordinate, 6);
      }
      while (entries.size() < file_.length(dimension)) {
        entries.push_back(std::to_string(entries.size() + 1));
      }
      entries = spread(std::vector{dimension}, entries);
      for (std::size_t cell = 0; cell < names.size(); ++cell) {
        names[cell] += (names[cell].empty() ? "" : "_") + name + entries[cell];
      }
    }
  }

  const File& file_;
  std::vector<int> dimensions_;
  const Variable* latitude_ = nullptr;
  const Variable* longitude_ = nullptr;
  const Variable* id_ = nullptr;
};

}  // namespace maxpca::io::detail::netcdf
