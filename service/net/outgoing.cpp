#include "net/outgoing.hpp"

#include <sys/sendfile.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include <api/text.hpp>

namespace huff::service {
namespace {

// Bounds the time that one system call takes from the thread's other connections.
constexpr std::size_t kMaxSendBytes = std::size_t{1} << 20;
constexpr std::size_t kMaxParts = 16;

}  // namespace

Outgoing::Outgoing(std::string head, const api::Reply* reply)
    : head_(std::move(head)),
      reply_(reply),
      body_bytes_(reply != nullptr ? reply->body_bytes() : 0) {}

int Outgoing::send_some(int socket) {
  const std::ptrdiff_t size_bytes = may_block() ? send_file(socket) : send_memory(socket);
  if (size_bytes <= 0) {
    return size_bytes < 0 ? errno : EIO;
  }
  sent_bytes_ += size_bytes;
  return 0;
}

bool Outgoing::may_block() const {
  return sent_bytes_ >= head_.size() && sent_body_bytes() < file_bytes();
}

std::uint64_t Outgoing::sent_body_bytes() const {
  return sent_bytes_ - std::min(sent_bytes_, head_.size());
}

std::uint64_t Outgoing::file_bytes() const {
  return body_bytes_ > 0 && reply_->spool != nullptr ? reply_->spool->file_bytes() : 0;
}

// The bytes that lie together in memory at an offset from the start of the head.
std::string_view Outgoing::memory_at(std::uint64_t offset_bytes) const {
  if (offset_bytes < head_.size()) {
    return std::string_view(head_).substr(offset_bytes);
  }
  offset_bytes -= head_.size();
  if (offset_bytes < file_bytes() || offset_bytes == body_bytes_) {
    return {};
  }
  return reply_->spool != nullptr ? api::as_text(reply_->spool->memory_at(offset_bytes))
                                  : reply_->body_text().substr(offset_bytes);
}

std::ptrdiff_t Outgoing::send_memory(int socket) const {
  std::array<iovec, kMaxParts> parts;
  msghdr message{};
  message.msg_iov = parts.data();
  std::size_t size_bytes = 0;
  while (message.msg_iovlen < parts.size() && size_bytes < kMaxSendBytes) {
    const std::string_view part = memory_at(sent_bytes_ + size_bytes);
    if (part.empty()) {
      break;
    }
    parts[message.msg_iovlen++] = {const_cast<char*>(part.data()), part.size()};
    size_bytes += part.size();
  }
  return sendmsg(socket, &message, MSG_NOSIGNAL);
}

std::ptrdiff_t Outgoing::send_file(int socket) const {
  auto offset_bytes = static_cast<off_t>(sent_body_bytes());
  return sendfile(socket, reply_->spool->file_descriptor(), &offset_bytes,
                  std::min(file_bytes() - sent_body_bytes(), kMaxSendBytes));
}

}  // namespace huff::service
