#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <filesystem>
#include <ostream>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/risk/level_table.hpp>
#include <maxpca/station.hpp>

namespace maxpca::io {

/// Writes a table of return levels as CSV, with a row for each variable and period. Its columns are
/// variable, return_period, level, low and high. Throws an Error if the stream fails.
MAXPCA_INLINE void write_levels(std::ostream& out, const LevelTable& table);

/// Writes return levels as a NetCDF map, with the variables level, low and high.
///
/// If the stations are the cells of a grid of latitudes and longitudes, the dimensions are
/// return_period, lat and lon. Otherwise they are return_period and station, and each station has
/// its name and its position. It needs netCDF-C, as read_dataset() does. Throws an Error if no
/// variable has a position, or the file cannot be written.
MAXPCA_INLINE void write_level_map(const std::filesystem::path& path, const LevelTable& table,
                                   const std::vector<Station>& stations);

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/level_files.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
