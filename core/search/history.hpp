#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>

#include "entropy/literal_code.hpp"
#include "search/history_index.hpp"

namespace huff::native {

// The bytes of a dictionary, which stand before every segment of a stream, and all that is prepared
// from them once. Any threads may share it.
class History {
 public:
  History(Bytes bytes, std::shared_ptr<const void> owner);

  [[nodiscard]] Bytes bytes() const { return bytes_; }
  [[nodiscard]] std::uint32_t id() const { return id_; }
  [[nodiscard]] bool is_trained() const;
  [[nodiscard]] const LiteralCode& literal_code() const { return literal_code_; }

  // The first call for each of the two builds it.
  [[nodiscard]] const HistoryIndex& index(bool is_thorough) const;

  // What the standard formats prepare from these bytes, made on first use. A program has one `T`.
  template <typename T>
  T& companion() const {
    std::call_once(has_companion_, [&] { companion_ = std::make_shared<T>(); });
    return *static_cast<T*>(companion_.get());
  }

 private:
  const std::shared_ptr<const void> owner_;
  const Bytes bytes_;
  const LiteralCode literal_code_;
  std::uint32_t id_ = 0;
  mutable std::array<std::once_flag, 2> has_index_;
  mutable std::array<std::optional<HistoryIndex>, 2> indexes_;
  mutable std::once_flag has_companion_;
  mutable std::shared_ptr<void> companion_;
};

}  // namespace huff::native
