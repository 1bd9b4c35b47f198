#include "net/input_buffer.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace huff::service {
namespace {

// For a body while the pool is empty: small enough for every connection to have one.
constexpr std::size_t kFallbackBytes = std::size_t{16} << 10;

}  // namespace

BufferPool::Buffer BufferPool::lend() {
  const std::lock_guard lock(mutex_);
  if (!idle_.empty()) {
    Buffer buffer = std::move(idle_.back());
    idle_.pop_back();
    return buffer;
  }
  if (made_ == kMaxBuffers) {
    return nullptr;
  }
  Buffer buffer = std::make_unique_for_overwrite<char[]>(kBufferBytes);
  ++made_;
  return buffer;
}

void BufferPool::take_back(Buffer buffer) noexcept {
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(buffer));
}

InputBuffer::~InputBuffer() {
  if (borrowed_) {
    pool_.take_back(std::move(storage_));
  }
}

std::span<char> InputBuffer::free_space() {
  if (begin_ > 0) {
    std::memmove(storage_.get(), storage_.get() + begin_, end_ - begin_);
    end_ -= std::exchange(begin_, 0);
  }
  if (end_ == capacity_bytes_) {
    reallocate(2 * capacity_bytes_);
  }
  return {storage_.get() + end_, capacity_bytes_ - end_};
}

void InputBuffer::enlarge() {
  if (capacity_bytes_ >= BufferPool::kBufferBytes) {
    return;
  }
  if (BufferPool::Buffer buffer = pool_.lend()) {
    move_to(std::move(buffer), BufferPool::kBufferBytes);
    borrowed_ = true;
  } else if (capacity_bytes_ < kFallbackBytes) {
    reallocate(kFallbackBytes);
  }
}

void InputBuffer::rest() {
  const std::size_t needed_bytes = std::max(kRestingBytes, std::bit_ceil(unread().size() + 1));
  if (needed_bytes < capacity_bytes_) {
    reallocate(needed_bytes);
  }
}

void InputBuffer::move_to(BufferPool::Buffer storage, std::size_t capacity_bytes) {
  std::memcpy(storage.get(), storage_.get() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  storage_.swap(storage);
  capacity_bytes_ = capacity_bytes;
  if (std::exchange(borrowed_, false)) {
    pool_.take_back(std::move(storage));
  }
}

void InputBuffer::reallocate(std::size_t capacity_bytes) {
  move_to(std::make_unique_for_overwrite<char[]>(capacity_bytes), capacity_bytes);
}

}  // namespace huff::service
