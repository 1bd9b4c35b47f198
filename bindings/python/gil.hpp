#pragma once

#include <pybind11/pybind11.h>
#include <unistd.h>

// Once the interpreter is ending, Python ends a daemon thread that asks for the GIL by unwinding
// its stack. That would run our destructors without the GIL, or abort in one of them. So such a
// thread sleeps until the process is gone, as every thread does from Python 3.14 on.
namespace huff::python {

// Runs `call`, which may ask for the GIL and throws nothing itself. It is not inlined, because a
// compiler may drop the clean-up where the caller is `noexcept`.
template <typename Call>
[[gnu::noinline]] void sleep_if_ended_in(const Call& call) {
  struct Sleeper {
    bool has_returned = false;
    ~Sleeper() {
      while (!has_returned) {
        pause();
      }
    }
  } sleeper;
  call();
  sleeper.has_returned = true;
}

// Lets other threads run while it lives.
class ReleasedGil {
 public:
  ReleasedGil() : thread_(PyEval_SaveThread()) {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() { take(thread_); }

  // Holds the GIL again while it lives.
  class Retaken {
   public:
    explicit Retaken(PyThreadState* thread) { take(thread); }
    Retaken(const Retaken&) = delete;
    Retaken& operator=(const Retaken&) = delete;
    ~Retaken() { PyEval_SaveThread(); }
  };

 private:
  static void take(PyThreadState* thread) {
    sleep_if_ended_in([&] { PyEval_RestoreThread(thread); });
  }

  PyThreadState* thread_;
};

template <typename Call>
auto without_gil(const Call& call) {
  const ReleasedGil released;
  return call();
}

}  // namespace huff::python
