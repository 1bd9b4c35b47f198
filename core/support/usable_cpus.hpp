#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace huff {

// How many CPUs this process can keep busy, by its affinity and its control groups. At least 1.
unsigned usable_cpus();

// The tightest CPU quota, rounded up, of the groups that a file like /proc/self/cgroup lists and of
// their ancestors. Both versions of control groups are looked for under `mount`.
std::optional<unsigned> cpu_quota(const std::string& groups_file, const std::string& mount);

// The same two for memory: the machine's, within the control group's limit; and that limit.
std::uint64_t usable_memory_bytes();
std::optional<std::uint64_t> memory_limit(const std::string& groups_file, const std::string& mount);

}  // namespace huff
