#include "search/history.hpp"

#include <algorithm>
#include <utility>

#include "support/crc32c.hpp"

namespace huff::native {

History::History(Bytes bytes, std::shared_ptr<const void> owner)
    : owner_(std::move(owner)), bytes_(bytes) {
  if (is_trained()) {
    id_ = read_little_endian(&bytes[4], 4);
  }
  if (id_ == 0) {
    constexpr std::size_t kStepBytes = std::size_t{1} << 30;
    for (Bytes left = bytes; !left.empty(); left = left.subspan(std::min(left.size(), kStepBytes))) {
      id_ = crc32c(id_, left.first(std::min(left.size(), kStepBytes)));
    }
  }
}

bool History::is_trained() const {
  constexpr std::uint32_t kMagic = 0xEC30A437;
  return bytes_.size() >= 8 && read_little_endian(bytes_.data(), 4) == kMagic;
}

}  // namespace huff::native
