#pragma once

#include <exception>
#include <string>
#include <string_view>

#include "arguments/arguments.hpp"

// What huff says on standard error, and the exit status that goes with it.
namespace huff::cli {

inline constexpr int kBadDataOrIo = 1;
inline constexpr int kBadUsage = 2;

// `text` without the control characters by which a file's name could steer a terminal.
std::string printable(std::string_view text);

// To standard output.
void print(std::string_view text);

void say(std::string_view message);
// Unless -q was given.
void warn(const Arguments& arguments, std::string_view message);

// Such as "61.50%".
std::string saving_of(std::uint64_t original_bytes, std::optional<std::uint64_t> compressed_bytes);
// The lines of -v, under `title` if there is one.
void print_sizes(std::string_view title, std::uint64_t original_bytes,
                 std::optional<std::uint64_t> compressed_bytes);

// Says what went wrong, and returns the exit status for it. The library's errors name no file, so
// they are put after `subject`.
int report_failure(const std::exception& error, std::string_view subject = "");

}  // namespace huff::cli
