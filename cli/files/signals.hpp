#pragma once

#include <csignal>
#include <cstddef>
#include <exception>
#include <span>
#include <string>
#include <string_view>

namespace huff::cli {

// Makes a file size limit an ordinary write error. SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE and
// SIGXCPU still end the process, after the clean-up that the calls below ask for.
void install_signal_handlers();

// Sets whether to remove the file. The caller holds a SignalBlock.
void remove_on_signal(const std::string& path, bool wanted);

inline constexpr std::string_view kEraseLine = "\r\x1B[K";

// Sets whether kEraseLine must be written to standard error.
void erase_line_on_signal(bool wanted);

// A read of a mapped file raises SIGBUS where the file has shrunk or the disk fails. For `mapped`,
// this turns that into the clean-up, `line` on standard error, and the exit status 1. Call it once.
void exit_on_fault_in(std::span<const std::byte> mapped, const char* line);

struct Stopped : std::exception {};

// While it lives, SIGINT, SIGTERM and SIGHUP only ask for a stop. The process then dies of the
// signal when this ends, or ten seconds later if an output blocks.
class DeferredStop {
 public:
  DeferredStop();
  DeferredStop(const DeferredStop&) = delete;
  DeferredStop& operator=(const DeferredStop&) = delete;
  ~DeferredStop();

  static bool is_asked_for();
  // If this signal asked for the stop, the process goes on to exit as it chooses.
  static void settle(int number);
  // Returns once `descriptor` can be read or a stop is asked for, and at once if none can be.
  static void wait_for_input(int descriptor);
};

// Holds the clean-up of a signal back while it lives, in all threads. It must not nest.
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
