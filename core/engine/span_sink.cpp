#include "engine/span_sink.hpp"

#include <algorithm>
#include <string>

#include <huff/error.hpp>

namespace huff {

std::byte* SpanSink::reserve(std::size_t size_bytes) {
  in_spare_ = size_bytes > buffer_.size() - size_bytes_;
  return in_spare_ ? spare_.data() : buffer_.data() + size_bytes_;
}

void SpanSink::commit(std::size_t size_bytes) {
  if (in_spare_) {
    if (size_bytes > buffer_.size() - size_bytes_) {
      throw Error(ErrorCode::too_large, "the result does not fit the output buffer of " +
                                            std::to_string(buffer_.size()) + " bytes");
    }
    std::copy_n(spare_.data(), size_bytes, buffer_.data() + size_bytes_);
  }
  size_bytes_ += size_bytes;
}

}  // namespace huff
