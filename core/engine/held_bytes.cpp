#include "engine/held_bytes.hpp"

#include <algorithm>
#include <cstring>

namespace huff {

void copy_from(const Spool& spool, std::size_t offset_bytes, std::span<Byte> out) {
  for (auto rest = std::as_writable_bytes(out); !rest.empty();) {
    const auto bytes = spool.read(offset_bytes, rest);
    if (bytes.data() != rest.data()) {
      std::memcpy(rest.data(), bytes.data(), bytes.size());
    }
    offset_bytes += bytes.size();
    rest = rest.subspan(bytes.size());
  }
}

void HeldBytes::append(Bytes bytes, std::size_t full_bytes) {
  if (!stays_own(bytes)) {
    move_to_spool();
    spool_->append(std::as_bytes(bytes));
    return;
  }
  if (const std::size_t size_bytes = own_.size() + bytes.size(); size_bytes > own_.capacity()) {
    // Large steps spare the copies of a growing vector. Pages cost nothing until they are filled.
    own_.reserve(size_bytes <= kOwnBytes
                     ? kOwnBytes
                     : std::max(size_bytes, std::min(16 * size_bytes, full_bytes)));
  }
  own_.insert(own_.end(), bytes.begin(), bytes.end());
}

void HeldBytes::move_to_spool() {
  if (!spool_) {
    spool_ = std::make_unique<Spool>(allowance_, Spool::Limit::store);
    spool_->append(std::as_bytes(std::span(own_)));
    own_ = std::vector<Byte>();
  }
}

Bytes HeldBytes::move_out(Bytes last, Byte* out) {
  const std::span<Byte> held(out, size());
  std::copy(own_.begin(), own_.end(), out);
  if (spool_) {
    copy_from(*spool_, 0, held);
    spool_.reset();
  }
  std::copy(last.begin(), last.end(), out + held.size());
  return {out, held.size() + last.size()};
}

}  // namespace huff
