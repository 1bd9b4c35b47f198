#pragma once

#include <csignal>
#include <string_view>

namespace huff::cli {

// Makes a closed pipe and a file size limit ordinary write errors. SIGINT, SIGTERM, SIGHUP and
// SIGQUIT still end the process, after the clean-up that the calls below ask for.
void install_signal_handlers();

// Sets the file to remove, or none if null. `path` must stay valid until the next call.
void remove_on_signal(const char* path);

inline constexpr std::string_view kEraseLine = "\r\x1B[K";

// Sets whether kEraseLine must be written to standard error.
void erase_line_on_signal(bool wanted);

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
