#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/io/netcdf/detail/packing.hpp>

// The layouts of section 9.3 of the CF conventions in which the values of all stations stand in one
// row.
namespace maxpca::io::detail::netcdf {

struct Owners {
  int dimension;                      ///< That of the stations.
  std::vector<std::size_t> stations;  ///< That of each value, or npos for padding.
};

/// Each station has a run of values. A count that was never written is 0.
inline Owners owners_by_count(const File& file, const Variable& counts, std::size_t total) {
  Owners owners{counts.dimensions[0], {}};
  std::size_t station = 0;
  for (const double count : values_of(file, counts)) {
    if (count < 0 || count > static_cast<double>(total - owners.stations.size())) {
      throw Error(counts.name + " counts more values than there are");
    }
    owners.stations.insert(owners.stations.end(),
                           std::isnan(count) ? 0 : static_cast<std::size_t>(count), station++);
  }
  return owners;
}

inline Owners owners_by_index(const File& file, const Variable& indices, int dimension) {
  Owners owners{dimension, {}};
  const double stations = file.size({dimension});
  for (const double index : values_of(file, indices)) {
    if (index < 0 || index >= stations)
      throw Error(indices.name + " points to a station that is not there");
    owners.stations.push_back(std::isnan(index) ? npos : static_cast<std::size_t>(index));
  }
  return owners;
}

/// For a variable of one dimension. It has none if it is a single series.
inline std::optional<Owners> owners_of(const File& file, const Variable& values) {
  const int row = values.dimensions[0];
  for (const Variable& link : file.variables()) {
    if (!link.is_number() || link.dimensions.size() != 1) continue;
    if (file.dimension_named(file.text(link, "sample_dimension"), link) == row) {
      return owners_by_count(file, link, file.length(row));
    }
    const int stations = file.dimension_named(file.text(link, "instance_dimension"), link);
    if (link.has(row) && stations >= 0) return owners_by_index(file, link, stations);
  }
  return std::nullopt;
}

}  // namespace maxpca::io::detail::netcdf
