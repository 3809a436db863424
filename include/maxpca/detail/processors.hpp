#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

namespace maxpca::detail {

/// The processors' worth of time that a control group allows, in either version; or infinity.
inline double quota_in(const std::string& folder) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

/// The least quota of this process's control groups and of those above them. A container sees its
/// own group at the top.
inline double least_quota(const std::string& root = "") {
  double least = HUGE_VAL;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const bool limits_time = (',' + controllers + ',').find(",cpu,") != std::string::npos;
    if (!controllers.empty() && !limits_time) continue;
    const std::string top = root + (limits_time ? "/sys/fs/cgroup/cpu" : "/sys/fs/cgroup");
    for (path += '/'; path.find('/') != std::string::npos;) {
      path.erase(path.rfind('/'));
      least = std::min(least, quota_in(top + path));
    }
  }
  return least;
}

/// How many threads this one may keep busy, by its affinity, its container's quota and the limit
/// that users set for OpenMP.
inline int usable_processors() {
  int count = static_cast<int>(std::thread::hardware_concurrency());
#if defined(__linux__) && defined(CPU_COUNT_S)
  cpu_set_t allowed[8];  // One holds only 1,024 processors.
  if (::sched_getaffinity(0, sizeof allowed, allowed) == 0) {
    count = CPU_COUNT_S(sizeof allowed, allowed);
  }
  static const double quota = std::ceil(least_quota());
  if (quota < count) count = static_cast<int>(quota);
#endif
  const char* limit = std::getenv("OMP_THREAD_LIMIT");
  if (const long most = limit != nullptr ? std::strtol(limit, nullptr, 10) : 0;
      most > 0 && most < count) {
    count = static_cast<int>(most);
  }
  return std::max(1, count);
}

}  // namespace maxpca::detail
