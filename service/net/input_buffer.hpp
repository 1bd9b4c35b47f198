#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

namespace huff::service {

// The large read buffers of one event loop's connections. There are few, because a
// connection keeps one only while it holds bytes that its coder has not taken yet.
class BufferPool {
 public:
  static constexpr std::size_t kBufferBytes = std::size_t{256} << 10;
  static constexpr std::size_t kMaxBuffers = 16;
  using Buffer = std::unique_ptr<char[]>;

  BufferPool() { idle_.reserve(kMaxBuffers); }

  // Null if all are lent.
  Buffer lend();
  void take_back(Buffer buffer) noexcept;

 private:
  std::mutex mutex_;
  std::vector<Buffer> idle_;
  std::size_t made_ = 0;
};

// What a connection has received and not yet used, pipelined requests included. At rest it is just
// large enough for a small request to arrive in one read.
class InputBuffer {
 public:
  static constexpr std::size_t kRestingBytes = std::size_t{4} << 10;

  explicit InputBuffer(BufferPool& pool) : pool_(pool) {}
  ~InputBuffer();

  [[nodiscard]] std::string_view unread() const { return {storage_.get() + begin_, end_ - begin_}; }
  void consume(std::size_t size_bytes) { begin_ += size_bytes; }

  // Where the next read goes; never empty. It grows as needed, so the caller limits unread().
  std::span<char> free_space();
  void commit(std::size_t size_bytes) { end_ += size_bytes; }

  // Makes free_space() large, for reading a body. Call rest() before waiting for the client.
  void enlarge();
  // Gives up the space that unread() does not need.
  void rest();

 private:
  void move_to(BufferPool::Buffer storage, std::size_t capacity_bytes);
  void reallocate(std::size_t capacity_bytes);

  BufferPool& pool_;
  BufferPool::Buffer storage_ = std::make_unique_for_overwrite<char[]>(kRestingBytes);
  std::size_t capacity_bytes_ = kRestingBytes;
  bool borrowed_ = false;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

}  // namespace huff::service
