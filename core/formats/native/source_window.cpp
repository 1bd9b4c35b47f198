#include "formats/native/source_window.hpp"

#include <utility>

#include "formats/native/headers.hpp"

namespace huff::native {
namespace {

// Spares a call for each header where units are small.
constexpr std::size_t kReadAheadBytes = 4096;

}  // namespace

Bytes SourceWindow::read(std::uint64_t offset_bytes, std::size_t size_bytes) {
  if (offset_bytes + size_bytes > end_bytes() && !has_ended_) {
    read_more(offset_bytes + size_bytes - end_bytes() + kReadAheadBytes);
  }
  const std::size_t at = std::min(offset_bytes, end_bytes()) - start_bytes_;
  return {buffer_.get() + at, std::min(size_bytes, size_bytes_ - at)};
}

std::optional<std::uint64_t> SourceWindow::find(Bytes pattern, std::uint64_t from_bytes,
                                                std::uint64_t to_bytes) {
  const Bytes bytes =
      read(from_bytes, std::max(from_bytes, to_bytes) - from_bytes + pattern.size() - 1);
  const std::size_t at = as_text(bytes).find(as_text(pattern));
  return at == std::string_view::npos ? std::nullopt : std::optional(from_bytes + at);
}

// Bytes move only when as many are dropped or the buffer grows, so the copying stays linear.
void SourceWindow::read_more(std::size_t more_bytes) {
  const std::size_t dropped_bytes = std::min(kept_bytes_, end_bytes()) - start_bytes_;
  const Bytes live(buffer_.get() + dropped_bytes, size_bytes_ - dropped_bytes);
  if (dropped_bytes >= live.size() || size_bytes_ + more_bytes > capacity_bytes_) {
    std::unique_ptr<Byte[]> old;
    if (dropped_bytes < live.size() || live.size() + more_bytes > capacity_bytes_) {
      capacity_bytes_ = 2 * (live.size() + more_bytes);
      old = std::exchange(buffer_, std::make_unique_for_overwrite<Byte[]>(capacity_bytes_));
    }
    std::copy(live.begin(), live.end(), buffer_.get());
    start_bytes_ += dropped_bytes;
    size_bytes_ = live.size();
  }
  const std::size_t read_bytes = in_.read(
      end_bytes(), std::as_writable_bytes(std::span(buffer_.get() + size_bytes_, more_bytes)));
  size_bytes_ += read_bytes;
  has_ended_ = read_bytes < more_bytes;
}

}  // namespace huff::native
