#include <standard/unwrapper.hpp>

#include <algorithm>
#include <cstring>

namespace huff::standard {
namespace {

// gzip's decoder reserves four times its input, and each request keeps that buffer.
constexpr std::size_t kFeedBytes = std::size_t{8} << 10;
// This holds a call's output of every content coding. A native segment needs the spool.
constexpr std::size_t kMaxBufferBytes = std::size_t{128} << 10;

}  // namespace

std::size_t Unwrapper::write(std::span<const std::byte> in) {
  if (pass_on()) {
    return 0;
  }
  try {
    const std::size_t size_bytes = decoder_.write(in.first(std::min(in.size(), kFeedBytes)), *this);
    taken_bytes_ += size_bytes;
    return size_bytes;
  } catch (const Error& error) {
    blame_(error);
    throw;
  }
}

bool Unwrapper::finish() {
  if (pass_on()) {
    return false;
  }
  try {
    has_ended_ = has_ended_ || decoder_.finish(*this);
  } catch (const Error& error) {
    blame_(error);
    throw;
  }
  return has_ended_ && end_ == 0 && !spool_;
}

std::byte* Unwrapper::reserve(std::size_t size_bytes) {
  if (!spool_ && end_ + size_bytes > kMaxBufferBytes) {
    spool_.emplace(allowance_,
                   allowance_ != nullptr ? Spool::Limit::allowance : Spool::Limit::store);
    spool_begin_ = 0;
  }
  if (spool_) {
    return spool_->reserve(size_bytes);
  }
  buffer_.resize(std::max(buffer_.size(), end_ + size_bytes));
  return buffer_.data() + end_;
}

void Unwrapper::commit(std::size_t size_bytes) {
  decoded_bytes_ += size_bytes;
  if (spool_) {
    spool_->commit(size_bytes);
  } else {
    end_ += size_bytes;
  }
}

bool Unwrapper::pass_on() {
  if (begin_ == end_) {
    begin_ = end_ = 0;
  }
  if (end_ == 0 && spool_) {
    buffer_.resize(kMaxBufferBytes);
    const auto bytes = spool_->read(spool_begin_, buffer_);
    if (bytes.empty()) {
      spool_.reset();
    } else {
      std::memmove(buffer_.data(), bytes.data(), bytes.size());
      spool_begin_ += end_ = bytes.size();
    }
  }
  if (end_ == 0) {
    return false;
  }
  begin_ += content_.write(std::span(buffer_).first(end_).subspan(begin_));
  return true;
}

}  // namespace huff::standard
