#include "support/usable_cpus.hpp"

#include <sched.h>

#include <algorithm>
#include <climits>
#include <cstdint>
#include <fstream>
#include <thread>

namespace huff {
namespace {

unsigned affinity_cpus() {
#ifdef __linux__
  if (cpu_set_t set; sched_getaffinity(0, sizeof set, &set) == 0) {
    return CPU_COUNT(&set);
  }
#endif
  return std::thread::hardware_concurrency();
}

// Version 2 says "max" where there is no quota, and version 1 says -1.
std::optional<unsigned> own_quota(const std::string& folder) {
  std::int64_t quota_us = 0;
  std::int64_t period_us = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota_us >> period_us)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota_us;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period_us;
  }
  if (quota_us <= 0 || period_us <= 0) {
    return std::nullopt;
  }
  return std::min<std::int64_t>((quota_us - 1) / period_us + 1, UINT_MAX);
}

}  // namespace

std::optional<unsigned> cpu_quota(const std::string& groups_file, const std::string& mount) {
  std::optional<unsigned> tightest;
  std::ifstream groups(groups_file);
  // Each line is "id:controllers:/path". Version 2 names no controllers.
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) {
      continue;
    }
    // In a container the mount may be the group itself, so the walk ends with the empty path.
    const std::string top = controllers.empty() ? mount : mount + "/cpu";
    for (path += '/'; path.find('/') != std::string::npos;) {
      path.resize(path.rfind('/'));
      if (const std::optional<unsigned> quota = own_quota(top + path)) {
        tightest = std::min(*quota, tightest.value_or(*quota));
      }
    }
  }
  return tightest;
}

unsigned usable_cpus() {
  // Read once: it takes longer than a small call does.
  static const std::optional<unsigned> quota = cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
  return std::max(1U, std::min(affinity_cpus(), quota.value_or(UINT_MAX)));
}

}  // namespace huff
