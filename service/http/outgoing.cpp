#include "http/outgoing.hpp"

#include <sys/sendfile.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <ctime>

#include <api/text.hpp>

namespace huff::service {
namespace {

// Bounds the time that one system call takes from the thread's other connections.
constexpr std::size_t kMaxSendBytes = std::size_t{1} << 20;
constexpr std::size_t kMaxPieces = 16;
// Enough for the status line and the fields that every reply has.
constexpr std::size_t kUsualHeadBytes = 256;

// Formatted once a second. The process stays in the "C" locale, whose names HTTP uses.
std::string_view http_date() {
  thread_local std::time_t formatted_at = 0;
  thread_local std::array<char, sizeof "Thu, 01 Jan 1970 00:00:00 GMT"> text{};
  if (const std::time_t now = std::time(nullptr); now != formatted_at) {
    std::tm parts{};
    std::strftime(text.data(), text.size(), "%a, %d %b %Y %T GMT", gmtime_r(&now, &parts));
    formatted_at = now;
  }
  return {text.data(), text.size() - 1};
}

// Beast's serializer would allocate for each field, and cannot send a file without copying it.
std::string format_head(const api::Reply& reply, std::string_view request_id, Framing framing) {
  std::string head;
  head.reserve(kUsualHeadBytes + reply.fields.size());
  head.append("HTTP/1.1 ").append(std::to_string(reply.status.code));
  head.append(" ").append(reply.status.reason);
  head.append("\r\nDate: ").append(http_date());
  if (reply.status.code != api::kNoContent.code) {
    head.append("\r\nContent-Type: ").append(reply.content_type);
    head.append("\r\nContent-Length: ").append(std::to_string(reply.body_bytes()));
  }
  head.append("\r\nX-Request-ID: ").append(request_id);
  if (!framing.keep_alive) {
    head.append("\r\nConnection: close");
  } else if (framing.is_http_1_0) {
    head.append("\r\nConnection: keep-alive");
  }
  head.append("\r\n").append(reply.fields).append("\r\n");
  return head;
}

}  // namespace

Outgoing::Outgoing(const api::Reply& reply, std::string_view request_id, Framing framing)
    : head_(format_head(reply, request_id, framing)),
      reply_(&reply),
      body_bytes_(framing.omit_body ? 0 : reply.body_bytes()) {}

Outgoing Outgoing::continue_reply() { return Outgoing("HTTP/1.1 100 Continue\r\n\r\n"); }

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
                                  : std::string_view(reply_->text).substr(offset_bytes);
}

std::ptrdiff_t Outgoing::send_memory(int socket) const {
  std::array<iovec, kMaxPieces> pieces;
  msghdr message{};
  message.msg_iov = pieces.data();
  std::size_t size_bytes = 0;
  while (message.msg_iovlen < pieces.size() && size_bytes < kMaxSendBytes) {
    const std::string_view piece = memory_at(sent_bytes_ + size_bytes);
    if (piece.empty()) {
      break;
    }
    pieces[message.msg_iovlen++] = {const_cast<char*>(piece.data()), piece.size()};
    size_bytes += piece.size();
  }
  return sendmsg(socket, &message, MSG_NOSIGNAL);
}

std::ptrdiff_t Outgoing::send_file(int socket) const {
  auto offset_bytes = static_cast<off_t>(sent_body_bytes());
  return sendfile(socket, reply_->spool->file_descriptor(), &offset_bytes,
                  std::min(file_bytes() - sent_body_bytes(), kMaxSendBytes));
}

}  // namespace huff::service
