#include "files/signals.hpp"

#include <unistd.h>

#include <array>
#include <atomic>

namespace huff::cli {
namespace {

constexpr std::array kFatalSignals = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

std::atomic<const char*> path_to_remove = nullptr;
std::atomic<bool> must_erase_line = false;

sigset_t fatal_signals() {
  sigset_t set;
  sigemptyset(&set);
  for (const int number : kFatalSignals) {
    sigaddset(&set, number);
  }
  return set;
}

// Dying of the signal itself tells a calling shell script to stop too.
void clean_up_and_die(int number) {
  if (const char* const path = path_to_remove) {
    unlink(path);
  }
  if (must_erase_line) {
    [[maybe_unused]] const ssize_t size =
        write(STDERR_FILENO, kEraseLine.data(), kEraseLine.size());
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void install_signal_handlers() {
  std::signal(SIGPIPE, SIG_IGN);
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

SignalBlock::SignalBlock() {
  const sigset_t blocked = fatal_signals();
  pthread_sigmask(SIG_BLOCK, &blocked, &before_);
}

SignalBlock::~SignalBlock() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

}  // namespace huff::cli
