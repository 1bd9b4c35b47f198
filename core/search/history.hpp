#pragma once

#include <cstdint>
#include <memory>
#include <mutex>

#include "support/bytes.hpp"

namespace huff::native {

// The bytes of a dictionary, which every segment of a stream may refer to.
class History {
 public:
  History(Bytes bytes, std::shared_ptr<const void> owner);

  [[nodiscard]] Bytes bytes() const { return bytes_; }
  [[nodiscard]] std::uint32_t id() const { return id_; }
  [[nodiscard]] bool is_trained() const;

  // What the standard formats prepare from these bytes, made on first use. A program has one `T`.
  template <typename T>
  T& companion() const {
    std::call_once(has_companion_, [&] { companion_ = std::make_shared<T>(); });
    return *static_cast<T*>(companion_.get());
  }

 private:
  const std::shared_ptr<const void> owner_;
  const Bytes bytes_;
  std::uint32_t id_ = 0;
  mutable std::once_flag has_companion_;
  mutable std::shared_ptr<void> companion_;
};

}  // namespace huff::native
