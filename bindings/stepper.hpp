#pragma once

#include <memory>
#include <optional>
#include <utility>

#include <huff/dictionary.hpp>
#include <huff/error.hpp>
#include <huff/stream.hpp>

namespace huff::bindings {

// A Coder without preconditions, for languages in which a wrong call must not crash. It repeats
// its first failure, refuses input after the end, and keeps its dictionary alive.
class Stepper {
 public:
  explicit Stepper(const EncodeOptions& options)
      : coder_(make_encoder(with_own_dictionary(options))),
        can_flush_(options.format == Format::native || options.format == Format::gzip) {}
  explicit Stepper(const DecodeOptions& options)
      : coder_(make_decoder(with_own_dictionary(options))) {}

  // The coder points to `dictionary_`.
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;

  [[nodiscard]] bool can_flush() const { return can_flush_; }

  std::size_t write(std::span<const std::byte> in, Sink& out) {
    return guarded([&] {
      require_not_ending();
      return coder_->write(in, out);
    });
  }

  bool flush(Sink& out) {
    if (!can_flush_) {
      throw Error(ErrorCode::bad_parameter, "only an encoder of native or gzip can flush");
    }
    return guarded([&] {
      require_not_ending();
      return static_cast<Encoder&>(*coder_).flush(out);
    });
  }

  bool finish(Sink& out) {
    is_ending_ = true;
    is_finished_ = guarded([&] { return is_finished_ || coder_->finish(out); });
    return is_finished_;
  }

 private:
  template <typename Options>
  Options with_own_dictionary(Options options) {
    if (options.dictionary != nullptr) {
      options.dictionary = &dictionary_.emplace(*options.dictionary);
    }
    return options;
  }

  void require_not_ending() const {
    if (is_ending_) {
      throw Error(ErrorCode::bad_parameter, "the stream's input has already ended");
    }
  }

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

  std::optional<Dictionary> dictionary_;  // Made before the coder, and destroyed after it.
  std::unique_ptr<Coder> coder_;
  bool can_flush_ = false;
  bool is_ending_ = false;
  bool is_finished_ = false;
  std::optional<Error> failure_;
  // Made in advance, since the other failure to expect is a lack of memory.
  Error interrupted_{ErrorCode::overloaded, "an earlier call on the stream ran out of memory"};
};

}  // namespace huff::bindings
