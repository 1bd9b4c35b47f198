#pragma once

#include <cstddef>
#include <list>
#include <mutex>

#include <api/work.hpp>

namespace huff::api {

// Lets a limited number of requests work at once. The others pause, and go on in the order in which
// they came. Thread-safe.
class Turnstile {
  using Line = std::list<Runner::Resume>;

 public:
  explicit Turnstile(std::size_t places) : places_(places) {}

  // Takes a place, or else pauses the request until it has one. Its end frees the place.
  class Pass {
   public:
    Pass(Turnstile& turnstile, Runner& runner);
    Pass(const Pass&) = delete;
    Pass& operator=(const Pass&) = delete;
    ~Pass();

   private:
    Turnstile& turnstile_;
    Line::iterator position_;
  };

 private:
  const std::size_t places_;
  std::mutex mutex_;
  Line line_;  // The first `places_` are at work, and have no Resume.
};

}  // namespace huff::api
