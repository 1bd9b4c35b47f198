#include "resources.hpp"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <string>
#include <system_error>
#include <thread>

#include <api/text.hpp>

namespace huff::service {
namespace {

namespace fs = std::filesystem;

// Without a quota, v2 says "max" and v1 says -1.
std::optional<std::size_t> quota_in(const fs::path& folder) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(std::ceil(quota / period));
}

// The folder of the hierarchy with these controllers, if it can hold a CPU quota.
std::optional<fs::path> cpu_hierarchy(std::string_view controllers) {
  if (controllers.empty()) {
    return "sys/fs/cgroup";
  }
  while (!controllers.empty()) {
    if (api::take_until(controllers, ',') == "cpu") {
      return "sys/fs/cgroup/cpu";
    }
  }
  return std::nullopt;
}

}  // namespace

std::size_t usable_cpus() {
  cpu_set_t allowed;
  const std::size_t cpus = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                               ? CPU_COUNT(&allowed)
                               : std::thread::hardware_concurrency();
  return std::max<std::size_t>(1, std::min(cpus, cgroup_cpu_quota("/").value_or(cpus)));
}

std::optional<std::size_t> cgroup_cpu_quota(const fs::path& root) {
  std::optional<std::size_t> tightest;
  std::ifstream memberships(root / "proc/self/cgroup");
  // Each line is "number:controllers:path".
  for (std::string line; std::getline(memberships, line);) {
    std::string_view rest = line;
    api::take_until(rest, ':');
    const auto hierarchy = cpu_hierarchy(api::take_until(rest, ':'));
    if (!hierarchy) {
      continue;
    }
    // A container may see its own cgroup at the top, so the walk goes all the way up.
    for (fs::path group = fs::path(rest).relative_path();; group = group.parent_path()) {
      if (const auto quota = quota_in(root / *hierarchy / group)) {
        tightest = std::min(*quota, tightest.value_or(*quota));
      }
      if (group.empty()) {
        break;
      }
    }
  }
  return tightest;
}

std::size_t raise_descriptor_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot read the descriptor limit");
  }
  const rlimit raised{limit.rlim_max, limit.rlim_max};
  return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

}  // namespace huff::service
