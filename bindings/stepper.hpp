#pragma once

#include <memory>
#include <optional>
#include <utility>

#include <huff/error.hpp>
#include <huff/stream.hpp>

namespace huff::bindings {

// A Coder without preconditions, for languages in which a wrong call must not crash. It repeats
// its first failure, and refuses input after the end.
class Stepper {
 public:
  explicit Stepper(std::unique_ptr<Coder> coder) : coder_(std::move(coder)) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) {
    return guarded([&] {
      if (is_ending_) {
        throw Error(ErrorCode::bad_parameter, "the stream's input has already ended");
      }
      return in.empty() ? 0 : coder_->write(in, out);
    });
  }

  bool finish(Sink& out) {
    is_ending_ = true;
    is_finished_ = guarded([&] { return is_finished_ || coder_->finish(out); });
    return is_finished_;
  }

 private:
  template <typename Call>
  auto guarded(const Call& call) -> decltype(call()) {
    if (failure_) {
      throw Error(*failure_);
    }
    try {
      return call();
    } catch (const Error& error) {
      failure_ = error;
      throw;
    } catch (...) {
      failure_ = interrupted_;
      throw;
    }
  }

  std::unique_ptr<Coder> coder_;
  bool is_ending_ = false;
  bool is_finished_ = false;
  std::optional<Error> failure_;
  // Made in advance, since the other failure to expect is a lack of memory.
  Error interrupted_{ErrorCode::overloaded, "an earlier call on the stream ran out of memory"};
};

}  // namespace huff::bindings
