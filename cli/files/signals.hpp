#pragma once

#include <csignal>
#include <cstddef>
#include <span>
#include <string_view>

namespace huff::cli {

// Makes a file size limit an ordinary write error. SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE and
// SIGXCPU still end the process, after the clean-up that the calls below ask for.
void install_signal_handlers();

// Sets the file to remove, or none if null. `path` must stay valid until the next call.
void remove_on_signal(const char* path);

inline constexpr std::string_view kEraseLine = "\r\x1B[K";

// Sets whether kEraseLine must be written to standard error.
void erase_line_on_signal(bool wanted);

// A read of a mapped file raises SIGBUS where the file has shrunk or the disk fails. For `mapped`,
// this turns that into the clean-up, `line` on standard error, and the exit status 1. Call it once.
void exit_on_fault_in(std::span<const std::byte> mapped, const char* line);

// Holds the fatal signals back while it lives. The library's threads never take them.
class SignalBlock {
 public:
  SignalBlock();
  SignalBlock(const SignalBlock&) = delete;
  SignalBlock& operator=(const SignalBlock&) = delete;
  ~SignalBlock();

 private:
  sigset_t before_{};
};

}  // namespace huff::cli
