#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <huff/cpu.hpp>

// What the system grants this process, beside usable_cpus() of the public header.
namespace huff {

// The tightest CPU quota, rounded up, of the groups that a file like /proc/self/cgroup lists and of
// their ancestors. Both versions of control groups are looked for under `mount`.
std::optional<unsigned> cpu_quota(const std::string& groups_file, const std::string& mount);

// The tightest limit on memory, in bytes, of the same groups.
std::optional<std::uint64_t> memory_limit(const std::string& groups_file, const std::string& mount);

// The machine's memory, or the limit of the process's groups if that is less.
std::uint64_t usable_memory_bytes();

}  // namespace huff
