#include "support/usable_cpus.hpp"

#include <sched.h>
#include <unistd.h>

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
std::optional<std::uint64_t> own_cpu_quota(const std::string& folder) {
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

std::optional<std::uint64_t> own_memory_limit(const std::string& folder) {
  std::uint64_t limit_bytes = 0;
  if (std::ifstream(folder + "/memory.max") >> limit_bytes ||
      std::ifstream(folder + "/memory.limit_in_bytes") >> limit_bytes) {
    return limit_bytes;
  }
  return std::nullopt;
}

// The least that `own_limit` finds in the folders of the process's group and its ancestors.
std::optional<std::uint64_t> tightest_limit(
    const std::string& groups_file, const std::string& mount, const std::string& controller,
    std::optional<std::uint64_t> (*own_limit)(const std::string& folder)) {
  std::optional<std::uint64_t> tightest;
  const std::string listed = "," + controller + ",";
  const std::string controller_mount = mount + "/" + controller;
  std::ifstream groups(groups_file);
  // Each line is "id:controllers:/path". Version 2 names no controllers.
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(listed) == std::string::npos) {
      continue;
    }
    // In a container the mount may be the group itself, so the walk ends with the empty path.
    const std::string& top = controllers.empty() ? mount : controller_mount;
    for (path += path == "/" ? "" : "/"; path.find('/') != std::string::npos;) {
      path.resize(path.rfind('/'));
      if (const std::optional<std::uint64_t> limit = own_limit(top + path)) {
        tightest = std::min(*limit, tightest.value_or(*limit));
      }
    }
  }
  return tightest;
}

}  // namespace

std::optional<unsigned> cpu_quota(const std::string& groups_file, const std::string& mount) {
  return tightest_limit(groups_file, mount, "cpu", &own_cpu_quota);
}

std::optional<std::uint64_t> memory_limit(const std::string& groups_file,
                                          const std::string& mount) {
  return tightest_limit(groups_file, mount, "memory", &own_memory_limit);
}

std::uint64_t usable_memory_bytes() {
  static const std::uint64_t size_bytes =
      std::min(static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE),
               memory_limit("/proc/self/cgroup", "/sys/fs/cgroup").value_or(UINT64_MAX));
  return size_bytes;
}

unsigned usable_cpus() {
  // Read once: it takes longer than a small call does.
  static const std::optional<unsigned> quota = cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
  return std::max(1U, std::min(affinity_cpus(), quota.value_or(UINT_MAX)));
}

}  // namespace huff
