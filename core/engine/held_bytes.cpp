#include "engine/held_bytes.hpp"

#include <algorithm>
#include <cstring>

namespace huff {

void HeldBytes::append(Bytes bytes) {
  if (stays_own(bytes)) {
    if (const std::size_t size_bytes = own_.size() + bytes.size(); size_bytes > own_.capacity()) {
      // Two steps spare the copies of a growing vector. Pages cost nothing until they are filled.
      own_.reserve(size_bytes <= kOwnBytes ? kOwnBytes : 16 * size_bytes);
    }
    own_.insert(own_.end(), bytes.begin(), bytes.end());
    return;
  }
  if (!spool_) {
    spool_ = std::make_unique<Spool>(allowance_);
    spool_->append(std::as_bytes(std::span(own_)));
    own_ = std::vector<Byte>();
  }
  spool_->append(std::as_bytes(bytes));
}

Bytes HeldBytes::gather(Bytes last, Byte* out) {
  const std::span<Byte> held(out, size());
  std::copy(own_.begin(), own_.end(), out);
  for (std::size_t done_bytes = own_.size(); done_bytes < held.size();) {
    const auto rest = std::as_writable_bytes(held.subspan(done_bytes));
    const auto piece = spool_->read(done_bytes, rest);
    if (piece.data() != rest.data()) {
      std::memcpy(rest.data(), piece.data(), piece.size());
    }
    done_bytes += piece.size();
  }
  std::copy(last.begin(), last.end(), out + held.size());
  own_.clear();
  spool_.reset();
  return {out, held.size() + last.size()};
}

}  // namespace huff
