#include <string>
#include <utility>
#include <vector>

#include <huff/dictionary.hpp>
#include <huff/error.hpp>

#include "search/history.hpp"

namespace huff {
namespace {

void check_size(std::uint64_t size_bytes) {
  if (size_bytes > Dictionary::kMaxBytes) {
    throw Error(ErrorCode::too_large, "the dictionary has " + std::to_string(size_bytes) +
                                          " bytes, and may have at most 4 GiB");
  }
}

Dictionary copy_of(std::span<const std::byte> bytes) {
  check_size(bytes.size());
  const auto copy = std::make_shared<std::vector<std::byte>>(bytes.begin(), bytes.end());
  return Dictionary::borrow(*copy, copy);
}

}  // namespace

Dictionary::Dictionary(std::span<const std::byte> bytes) : Dictionary(copy_of(bytes)) {}

Dictionary::Dictionary(std::span<const std::byte> bytes, std::shared_ptr<const void> owner)
    : history_(std::make_shared<native::History>(as_symbols(bytes), std::move(owner))) {}

Dictionary Dictionary::borrow(std::span<const std::byte> bytes, std::shared_ptr<const void> owner) {
  check_size(bytes.size());
  return {bytes, std::move(owner)};
}

std::span<const std::byte> Dictionary::bytes() const { return std::as_bytes(history_->bytes()); }

std::uint32_t Dictionary::id() const { return history_->id(); }

bool Dictionary::is_trained() const { return history_->is_trained(); }

}  // namespace huff
