#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/input.hpp>
#include <maxpca/io/tables/table.hpp>
#include <maxpca/station.hpp>

namespace maxpca::io {

/// Reads a table with the columns name, lat, lon and, optionally, downstream. They may be called
/// station, latitude and longitude too. A station without coordinates is left out. If `variables`
/// are given, it must name at least one of them.
///
///     floods.stations = maxpca::io::read_stations("stations.csv", floods.names);
MAXPCA_INLINE std::vector<Station> read_stations(const Input& input,
                                                 const std::vector<std::string>& variables = {});

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/tables/stations.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
