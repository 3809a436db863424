#pragma once

#include <algorithm>
#include <fstream>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace maxpca::detail {

/// The bytes of the machine's memory, or of its container's limit. Where neither is known, it is
/// more than a usual machine has.
inline double memory_bytes() {
  double bytes = 0x1p39;
#ifdef _SC_PHYS_PAGES
  if (const long pages = ::sysconf(_SC_PHYS_PAGES); pages > 0) {
    bytes = static_cast<double>(pages) * static_cast<double>(::sysconf(_SC_PAGESIZE));
  }
#endif
  double limit = 0;
  return std::ifstream("/sys/fs/cgroup/memory.max") >> limit ? std::min(bytes, limit) : bytes;
}

}  // namespace maxpca::detail
