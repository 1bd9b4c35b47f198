#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <api/reply.hpp>

namespace huff::service {

// Bytes on their way to a socket, and how far they have got. The body is never copied.
class Outgoing {
 public:
  // `head`, and then the body of `reply`, which must outlive it.
  explicit Outgoing(std::string head, const api::Reply* reply = nullptr);

  // Leaves out the first bytes of the head, which have been sent already.
  void skip(std::size_t size_bytes) { sent_bytes_ += size_bytes; }

  // One system call: a gathered write, or sendfile for a spool's file. Returns 0 or an errno.
  int send_some(int socket);

  // Whether the next bytes come from a file, and so may have to wait for the disk.
  [[nodiscard]] bool may_block() const;
  [[nodiscard]] bool done() const { return sent_bytes_ == head_.size() + body_bytes_; }
  [[nodiscard]] std::uint64_t sent_bytes() const { return sent_bytes_; }
  [[nodiscard]] std::uint64_t sent_body_bytes() const;

 private:
  [[nodiscard]] std::uint64_t file_bytes() const;
  [[nodiscard]] std::string_view memory_at(std::uint64_t offset_bytes) const;
  [[nodiscard]] std::ptrdiff_t send_memory(int socket) const;
  [[nodiscard]] std::ptrdiff_t send_file(int socket) const;

  std::string head_;
  const api::Reply* reply_;
  std::uint64_t body_bytes_;
  std::uint64_t sent_bytes_ = 0;
};

}  // namespace huff::service
