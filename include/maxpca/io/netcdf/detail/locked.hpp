#pragma once

#include <cerrno>
#include <filesystem>

#ifndef _WIN32
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#endif

namespace maxpca::io::detail::netcdf {

/// Whether a file has the lock that HDF5 takes while it writes.
inline bool is_locked([[maybe_unused]] const std::filesystem::path& path) {
#ifdef _WIN32
  return false;
#else
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  const bool locked = ::flock(file, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  ::close(file);
  return locked;
#endif
}

}  // namespace maxpca::io::detail::netcdf
