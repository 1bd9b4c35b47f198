#pragma once

#include <exception>
#include <string>
#include <string_view>

// What huff says on standard error, and the exit status that goes with it.
namespace huff::cli {

inline constexpr int kBadDataOrIo = 1;
inline constexpr int kBadUsage = 2;

// `text` without the control characters by which a file's name could steer a terminal.
std::string printable(std::string_view text);

void say(std::string_view message);

// Says what went wrong, and returns the exit status for it. The library's errors name no file, so
// they are put after `subject`.
int report_failure(const std::exception& error, std::string_view subject = "");

}  // namespace huff::cli
