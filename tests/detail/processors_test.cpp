#include <algorithm>
#include <cmath>
#include <filesystem>

#include <maxpca/detail/processors.hpp>
#include <maxpca/maxpca.hpp>

#include "support/catch.hpp"
#include "support/files.hpp"

namespace {

#ifdef __linux__
TEST_CASE("a job that may use one processor starts no thread") {
  const auto threads = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  cpu_set_t usual;
  cpu_set_t one;
  REQUIRE(sched_getaffinity(0, sizeof usual, &usual) == 0);
  CPU_ZERO(&one);
  CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
  const auto before = threads();
  auto most = before;
  maxpca::FitOptions options;
  options.progress = [&](const maxpca::Progress& /*now*/) {
    most = std::max(most, threads());
    return true;
  };
  REQUIRE(sched_setaffinity(0, sizeof one, &one) == 0);
  maxpca::fit(maxpca::sample_logistic(4, 0.5, 300), 2, options);
  sched_setaffinity(0, sizeof usual, &usual);
  CHECK(most == before);
}
#endif

TEST_CASE("the quota is the least of a control group and those above it, in both versions") {
  const support::ScratchFolder root;
  for (const char* folder : {"proc/self", "sys/fs/cgroup/jobs/7", "sys/fs/cgroup/cpu"}) {
    std::filesystem::create_directories(root.file(folder));
  }
  const auto quota = [&] { return maxpca::detail::least_quota(root.path().string()); };
  CHECK(std::isinf(quota()));
  root.write("proc/self/cgroup", "0::/jobs/7\n");
  root.write("sys/fs/cgroup/jobs/7/cpu.max", "max 100000\n");
  CHECK(std::isinf(quota()));
  root.write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  CHECK(quota() == 2.5);

  root.write("proc/self/cgroup", "5:cpuset:/jobs\n4:cpu,cpuacct:/docker/unseen\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "50000\n");
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  CHECK(std::isinf(quota()));
  root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n");
  CHECK(quota() == 2);
}

}  // namespace
