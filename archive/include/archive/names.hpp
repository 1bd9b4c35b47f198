#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace huff::archive {

using Time = std::chrono::sys_time<std::chrono::microseconds>;

Time current_time();
// As "2027-01-02T16:26:11.123456Z".
std::string to_rfc3339(Time time);
// Takes any offset and fraction. A blank may stand for the T, and for a + that a URL has lost.
std::optional<Time> parse_rfc3339(std::string_view text);

inline constexpr std::string_view kNameRule =
    "an archive's name has 1 to 64 characters of A-Za-z0-9._- and does not start with a dot";

bool is_archive_name(std::string_view name);

}  // namespace huff::archive
