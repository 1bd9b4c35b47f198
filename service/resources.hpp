#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

// What the system grants this process.
namespace huff::service {

// The CPUs that affinity and the cgroup's quota allow; at least 1.
std::size_t usable_cpus();

// The tightest quota, rounded up, of the process's cgroup (v1 or v2) and those above it.
// `root` is where /proc and /sys are found.
std::optional<std::size_t> cgroup_cpu_quota(const std::filesystem::path& root);

// Raises the soft limit on descriptors to the hard one, and returns it.
std::size_t raise_descriptor_limit();

}  // namespace huff::service
