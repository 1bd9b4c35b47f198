#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <huff/cpu.hpp>
#include <huff/memory.hpp>

// What the system grants this process, beside what the two public headers tell.
namespace huff {

// The tightest CPU quota, rounded up, of the groups that a file like /proc/self/cgroup lists and of
// their ancestors. Both versions of control groups are looked for under `mount`.
std::optional<unsigned> cpu_quota(const std::string& groups_file, const std::string& mount);

// The tightest limit on memory, in bytes, of the same groups.
std::optional<std::uint64_t> memory_limit(const std::string& groups_file, const std::string& mount);

}  // namespace huff
