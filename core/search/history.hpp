#pragma once

#include <cstdint>
#include <memory>

#include "support/bytes.hpp"

namespace huff::native {

// The bytes of a dictionary, which every segment of a stream may refer to.
class History {
 public:
  History(Bytes bytes, std::shared_ptr<const void> owner);

  [[nodiscard]] Bytes bytes() const { return bytes_; }
  [[nodiscard]] std::uint32_t id() const { return id_; }
  [[nodiscard]] bool is_trained() const;

 private:
  const std::shared_ptr<const void> owner_;
  const Bytes bytes_;
  std::uint32_t id_ = 0;
};

}  // namespace huff::native
