#include "files/signals.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <set>

namespace huff::cli {
namespace {

constexpr std::array kFatalSignals = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};

constexpr unsigned kStopSeconds = 10;

// Guards the paths. A handler can take no mutex, and one that takes this never gives it back.
std::atomic_flag is_locked;
std::set<std::string>& paths_to_remove =
    *new std::set<std::string>;  // A signal may come after main.
std::atomic<bool> defers_stop = false;
std::atomic<int> deferred_signal = 0;
std::atomic<bool> must_erase_line = false;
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

void lock() {
  while (is_locked.test_and_set()) {
    poll(nullptr, 0, 1);
  }
}

// Of several threads that get here, the first one ends them all.
void clean_up() {
  lock();
  for (const std::string& path : paths_to_remove) {
    unlink(path.c_str());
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
  sigset_t own;
  sigemptyset(&own);
  sigaddset(&own, number);
  pthread_sigmask(SIG_UNBLOCK, &own, nullptr);
  _exit(128 + number);  // As process 1 of a container, it cannot die of its own signal.
}

void handle_signal(int number) {
  if (!defers_stop || (number != SIGINT && number != SIGTERM && number != SIGHUP)) {
    clean_up_and_die(number);
  } else if (deferred_signal.exchange(number) == 0) {
    alarm(kStopSeconds);
  }
}

void handle_fault(int number, siginfo_t* fault, void* /*context*/) {
  const auto* const address = static_cast<const std::byte*>(fault->si_addr);
  if (fault->si_code <= 0 || address < guarded.data() ||
      address >= guarded.data() + guarded.size()) {
    clean_up_and_die(number);
    return;
  }
  clean_up();
  write_error(fault_line);
  _exit(EXIT_FAILURE);
}

}  // namespace

void install_signal_handlers() {
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGIO, SIG_IGN);  // It comes when a program opens a file on which huff has a lease.
  for (const int number : kFatalSignals) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler != SIG_IGN) {  // nohup must keep working.
      action.sa_handler = &handle_signal;
      action.sa_mask = fatal_signals();
      sigaction(number, &action, nullptr);
    }
  }
}

void remove_on_signal(const std::string& path, bool wanted) {
  if (wanted) {
    paths_to_remove.insert(path);
  } else {
    paths_to_remove.erase(path);
  }
}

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

DeferredStop::DeferredStop() {
  std::signal(SIGALRM, [](int number) {
    clean_up_and_die(is_asked_for() ? deferred_signal.load() : number);
  });
  defers_stop = true;
}

DeferredStop::~DeferredStop() {
  defers_stop = false;
  if (is_asked_for()) {
    alarm(0);
    std::raise(deferred_signal);
  }
}

bool DeferredStop::is_asked_for() { return deferred_signal != 0; }

void DeferredStop::settle(int number) {
  if (deferred_signal.compare_exchange_strong(number, 0)) {
    alarm(0);
  }
}

// Signals are blocked outside ppoll, so that none falls between the question and the wait.
void DeferredStop::wait_for_input(int descriptor) {
  if (!defers_stop) {
    return;
  }
  const sigset_t blocked = fatal_signals();
  sigset_t before;
  pthread_sigmask(SIG_BLOCK, &blocked, &before);
  if (pollfd request = {descriptor, POLLIN, 0}; !is_asked_for()) {
    ppoll(&request, 1, nullptr, &before);
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

SignalBlock::SignalBlock() {
  const sigset_t blocked = fatal_signals();
  pthread_sigmask(SIG_BLOCK, &blocked, &before_);
  lock();
}

SignalBlock::~SignalBlock() {
  is_locked.clear();
  pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

}  // namespace huff::cli
