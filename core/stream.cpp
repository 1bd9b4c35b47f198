#include <algorithm>
#include <cstring>

#include <huff/error.hpp>
#include <huff/stream.hpp>

namespace huff {

void Sink::append(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const std::size_t size_bytes = std::min(bytes.size(), kMaxReserveBytes);
    std::memcpy(reserve(size_bytes), bytes.data(), size_bytes);
    commit(size_bytes);
    bytes = bytes.subspan(size_bytes);
  }
}

void Coder::write_all(std::span<const std::byte> in, Sink& out) {
  while (!in.empty()) {
    in = in.subspan(write(in, out));
  }
}

void Coder::finish_all(Sink& out) {
  while (!finish(out)) {
  }
}

bool Encoder::flush(Sink& /*out*/) {
  throw Error(ErrorCode::bad_parameter, "this format cannot be flushed; native and gzip can");
}

}  // namespace huff
