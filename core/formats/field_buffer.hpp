#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace huff {

// Gathers a header or trailer that may arrive in any number of parts.
template <std::size_t kCapacityBytes>
class FieldBuffer {
 public:
  // Moves bytes from the front of `in` until `wanted_bytes` are here. Returns whether they are.
  bool fill(std::span<const std::byte>& in, std::size_t wanted_bytes = kCapacityBytes) {
    if (size_ < wanted_bytes) {
      const std::size_t taken = std::min(wanted_bytes - size_, in.size());
      std::copy_n(in.data(), taken, bytes_.data() + size_);
      size_ += taken;
      in = in.subspan(taken);
    }
    return size_ >= wanted_bytes;
  }

  void clear() { size_ = 0; }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const std::byte> bytes() const { return {bytes_.data(), size_}; }

  // The little-endian number at `offset_bytes`.
  template <typename Number>
  [[nodiscard]] Number number_at(std::size_t offset_bytes) const {
    std::uint64_t value = 0;
    for (std::size_t i = sizeof(Number); i-- > 0;) {
      value = value << 8 | std::to_integer<std::uint64_t>(bytes_[offset_bytes + i]);
    }
    return static_cast<Number>(value);
  }

 private:
  std::array<std::byte, kCapacityBytes> bytes_{};
  std::size_t size_ = 0;
};

}  // namespace huff
