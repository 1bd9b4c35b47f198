#include "files/signals.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdlib>

namespace huff::cli {
namespace {

constexpr std::array kFatalSignals = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};

std::atomic<const char*> path_to_remove = nullptr;
std::atomic<bool> must_erase_line = false;
std::atomic<bool> is_exiting = false;
// Set before the handler that reads them.
std::span<const std::byte> guarded;
const char* fault_line = "";

sigset_t fatal_signals() {
  sigset_t set;
  sigemptyset(&set);
  for (const int number : kFatalSignals) {
    sigaddset(&set, number);
  }
  return set;
}

void write_error(std::string_view text) {
  [[maybe_unused]] const ssize_t size = write(STDERR_FILENO, text.data(), text.size());
}

void clean_up() {
  if (const char* const path = path_to_remove) {
    unlink(path);
  }
  if (must_erase_line) {
    write_error(kEraseLine);
  }
}

// Dying of the signal itself tells a calling shell script to stop too, and tells tar that huff
// ended only because tar had closed the pipe.
void clean_up_and_die(int number) {
  clean_up();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void handle_fault(int number, siginfo_t* fault, void* /*context*/) {
  const auto* const address = static_cast<const std::byte*>(fault->si_addr);
  if (fault->si_code <= 0 || address < guarded.data() ||
      address >= guarded.data() + guarded.size()) {
    clean_up_and_die(number);
    return;
  }
  // Several threads may meet the fault. The first one reports it and ends them all.
  while (is_exiting.exchange(true)) {
    pause();
  }
  clean_up();
  write_error(fault_line);
  _exit(EXIT_FAILURE);
}

}  // namespace

void install_signal_handlers() {
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int number : kFatalSignals) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler != SIG_IGN) {  // nohup must keep working.
      action.sa_handler = &clean_up_and_die;
      action.sa_mask = fatal_signals();
      sigaction(number, &action, nullptr);
    }
  }
}

void remove_on_signal(const char* path) { path_to_remove = path; }

void erase_line_on_signal(bool wanted) { must_erase_line = wanted; }

void exit_on_fault_in(std::span<const std::byte> mapped, const char* line) {
  guarded = mapped;
  fault_line = line;
  struct sigaction action {};
  action.sa_sigaction = &handle_fault;
  action.sa_flags = SA_SIGINFO;
  action.sa_mask = fatal_signals();
  sigaction(SIGBUS, &action, nullptr);
}

SignalBlock::SignalBlock() {
  const sigset_t blocked = fatal_signals();
  pthread_sigmask(SIG_BLOCK, &blocked, &before_);
}

SignalBlock::~SignalBlock() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

}  // namespace huff::cli
