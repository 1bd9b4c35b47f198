#pragma once

#include <exception>
#include <string>
#include <string_view>

#include <huff/stream.hpp>

#include "arguments/arguments.hpp"

// What huff says on standard error, and the exit status that goes with it.
namespace huff::cli {

inline constexpr int kBadDataOrIo = 1;
inline constexpr int kBadUsage = 2;

// `text` without the control characters by which a file's name could steer a terminal.
std::string printable(std::string_view text);

// To standard output.
void print(std::string_view text);

// While it lives, it gathers what its thread would write to standard error.
struct HeldMessages {
  HeldMessages();
  HeldMessages(const HeldMessages&) = delete;
  HeldMessages& operator=(const HeldMessages&) = delete;
  ~HeldMessages();

  std::string text;
};

// To standard error: as it is, and as a line that names huff.
void tell(const std::string& text);
void say(std::string_view message);
// Unless -q was given.
void warn(const Arguments& arguments, std::string_view message);

// Why the output of a finished decoder may be wrong. Empty if a checksum vouches for it.
std::string doubt_about(const Decoder& decoder);

// Such as "61.50%".
std::string saving_of(std::uint64_t original_bytes, std::optional<std::uint64_t> compressed_bytes);
// The lines of -v, under `title` if there is one.
void print_sizes(std::string_view title, std::uint64_t original_bytes,
                 std::optional<std::uint64_t> compressed_bytes);

// Says what went wrong, and returns the exit status for it. The library's errors name no file, so
// they are put after `subject`.
int report_failure(const std::exception& error, std::string_view subject = "");

}  // namespace huff::cli
