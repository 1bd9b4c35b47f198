#pragma once

#include <optional>
#include <string>

namespace huff {

// How many CPUs this process can keep busy, by its affinity and its control groups. At least 1.
unsigned usable_cpus();

// The tightest CPU quota, rounded up, of the groups that a file like /proc/self/cgroup lists and of
// their ancestors. Both versions of control groups are looked for under `mount`.
std::optional<unsigned> cpu_quota(const std::string& groups_file, const std::string& mount);

}  // namespace huff
