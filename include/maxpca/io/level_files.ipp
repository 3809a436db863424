#pragma once

#include <filesystem>
#include <ostream>
#include <vector>

#include <maxpca/io/atomic_file.hpp>
#include <maxpca/io/level_files.hpp>
#include <maxpca/io/tables/csv_writer.hpp>

#ifdef MAXPCA_WITH_NETCDF
#include <maxpca/io/netcdf/detail/level_map.hpp>
#endif

namespace maxpca::io {

MAXPCA_INLINE void write_levels(std::ostream& out, const LevelTable& table) {
  Table rows;
  rows.names = {"return_period", "level", "low", "high"};
  rows.labels = {{"variable", LabelKind::text, {}}};
  rows.values.resize(table.levels.size(), 4);
  for (Index row = 0; row < table.levels.size(); ++row) {
    const Index p = row % table.levels.rows();
    const Index k = row / table.levels.rows();
    rows.labels.front().cells.push_back(maxpca::detail::at(table.variables, k));
    rows.values(row, 0) = maxpca::detail::at(table.periods, p);
    rows.values(row, 1) = table.levels(p, k);
    rows.values(row, 2) = table.low(p, k);
    rows.values(row, 3) = table.high(p, k);
  }
  write_csv(out, rows);
}

MAXPCA_INLINE void write_level_map([[maybe_unused]] const std::filesystem::path& path,
                                   [[maybe_unused]] const LevelTable& table,
                                   [[maybe_unused]] const std::vector<Station>& stations) {
#ifdef MAXPCA_WITH_NETCDF
  write_atomically(path, detail::netcdf::LevelMap(table, stations).bytes());
#else
  throw Error("a map is a NetCDF file, but this build lacks netCDF-C and MAXPCA_WITH_NETCDF");
#endif
}

}  // namespace maxpca::io
