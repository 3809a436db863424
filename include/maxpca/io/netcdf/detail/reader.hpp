#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

#include <maxpca/io/input.hpp>
#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/quantities.hpp>

#ifdef MAXPCA_WITH_NETCDF
#include <maxpca/io/netcdf/detail/series.hpp>
#endif

namespace maxpca::io::detail {

inline bool is_netcdf(std::string_view bytes) {
  return take(bytes, {"CDF\x01", "CDF\x02", "CDF\x05", "\x89HDF\r\n"});
}

/// Such a file is read in place, since it may hold far more than the quantity that is wanted.
inline bool is_netcdf_file(const Input& input) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(input.path(), ignored)) return false;
  char start[8] = {};
  std::ifstream(input.path(), std::ios::binary).read(start, sizeof start);
  return is_netcdf({start, sizeof start});
}

/// Reads the input's file, or else `bytes` if they are given.
inline SeriesList read_netcdf([[maybe_unused]] const Input& input,
                              [[maybe_unused]] std::string* bytes,
                              [[maybe_unused]] const ReadOptions& options,
                              [[maybe_unused]] Quantities& quantities,
                              [[maybe_unused]] Remarks& remarks) {
#ifdef MAXPCA_WITH_NETCDF
  const netcdf::File file(input.path(), bytes);
  return netcdf::series_of(file, input.name(), options, quantities, remarks);
#else
  throw Error(
      "the file is NetCDF, but this build lacks netCDF-C: build with that library (libnetcdf-dev) "
      "and MAXPCA_WITH_NETCDF");
#endif
}

}  // namespace maxpca::io::detail
