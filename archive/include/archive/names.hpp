#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace huff::archive {

using Time = std::chrono::sys_time<std::chrono::microseconds>;

Time current_time();
// As "2027-01-02T16:26:11.123456Z".
std::string to_rfc3339(Time time);

inline constexpr std::string_view kNameRule =
    "an archive's name has 1 to 64 characters of A-Za-z0-9._- and does not start with a dot";

bool is_archive_name(std::string_view name);

}  // namespace huff::archive
