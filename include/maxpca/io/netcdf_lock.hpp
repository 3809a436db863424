#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <mutex>

namespace maxpca::io {

/// The lock that maxpca holds while it has a NetCDF file open. netCDF-C and HDF5 are not safe on
/// several threads, so a program that calls them itself, on another thread, must hold it too.
///
///     const std::lock_guard<std::mutex> lock(maxpca::io::netcdf_mutex());
inline std::mutex& netcdf_mutex() {
  static std::mutex one;
  return one;
}

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
