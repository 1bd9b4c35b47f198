#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <api/reply.hpp>

namespace huff::service {

// How a reply is framed on its connection.
struct Framing {
  bool is_http_1_0;
  bool keep_alive;
  bool omit_body;  // For HEAD.
};

// Bytes on their way to a socket, and how far they have got. The body is never copied.
class Outgoing {
 public:
  // `reply` must outlive it.
  Outgoing(const api::Reply& reply, std::string_view request_id, Framing framing);

  static Outgoing continue_reply();

  // One system call: a gathered write, or sendfile for a spool's file. Returns 0 or an errno.
  int send_some(int socket);

  // Whether the next bytes come from a file, and so may have to wait for the disk.
  [[nodiscard]] bool may_block() const;
  [[nodiscard]] bool done() const { return sent_bytes_ == head_.size() + body_bytes_; }
  [[nodiscard]] std::uint64_t sent_bytes() const { return sent_bytes_; }
  [[nodiscard]] std::uint64_t sent_body_bytes() const;

 private:
  explicit Outgoing(std::string head) : head_(std::move(head)) {}

  [[nodiscard]] std::uint64_t file_bytes() const;
  [[nodiscard]] std::string_view memory_at(std::uint64_t offset_bytes) const;
  [[nodiscard]] std::ptrdiff_t send_memory(int socket) const;
  [[nodiscard]] std::ptrdiff_t send_file(int socket) const;

  std::string head_;
  const api::Reply* reply_ = nullptr;
  std::uint64_t body_bytes_ = 0;
  std::uint64_t sent_bytes_ = 0;
};

}  // namespace huff::service
