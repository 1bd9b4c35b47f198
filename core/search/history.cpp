#include "search/history.hpp"

#include <algorithm>
#include <utility>

#include "support/crc32c.hpp"

namespace huff::native {
namespace {

// A trained file starts with this magic and its ID. Its tables follow, and then its content.
// Matches may refer to all of it, so where the content starts does not matter.
constexpr std::uint32_t kTrainedMagic = 0xEC30A437;
constexpr std::size_t kTrainedHeaderBytes = 8;

std::uint32_t crc32c_of_any_size(Bytes bytes) {
  std::uint32_t crc = 0;
  while (!bytes.empty()) {
    const std::size_t size_bytes = std::min<std::size_t>(bytes.size(), 1 << 30);
    crc = crc32c(crc, bytes.first(size_bytes));
    bytes = bytes.subspan(size_bytes);
  }
  return crc;
}

}  // namespace

History::History(Bytes bytes, std::shared_ptr<const void> owner)
    : owner_(std::move(owner)),
      bytes_(bytes),
      literal_code_(is_trained() ? bytes.subspan(kTrainedHeaderBytes) : Bytes{}),
      id_(is_trained() ? read_little_endian(&bytes[4], 4) : 0) {
  if (id_ == 0) {
    id_ = crc32c_of_any_size(bytes);
  }
}

bool History::is_trained() const {
  return bytes_.size() >= kTrainedHeaderBytes &&
         read_little_endian(bytes_.data(), 4) == kTrainedMagic;
}

const HistoryIndex& History::index(bool is_thorough) const {
  const std::size_t which = is_thorough ? 1 : 0;
  std::call_once(has_index_[which], [&] { indexes_[which].emplace(bytes_, is_thorough); });
  return *indexes_[which];
}

}  // namespace huff::native
