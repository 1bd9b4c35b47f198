// HTTP's `deflate` coding, through zlib. It should be DEFLATE blocks between the header and the
// checksum of RFC 1950, but some clients send the bare blocks. The first two bytes tell which.
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <new>
#include <string>

#include <huff/error.hpp>
#include <standard/formats.hpp>

#include "formats/field_buffer.hpp"
#include "formats/idle_input.hpp"

namespace huff::standard {
namespace {

// The input of one call is small because a hostile stream can bring new codes every few bytes.
constexpr std::size_t kStepBytes = std::size_t{32} << 10;
constexpr std::size_t kOutputBytes = std::size_t{64} << 10;
constexpr std::size_t kHeaderBytes = 2;

// Bare blocks would start like this only if an encoder set the padding bits of a stored block.
bool is_zlib_header(std::span<const std::byte> head) {
  const auto method = std::to_integer<unsigned>(head[0]);
  return (method & 0x8F) == Z_DEFLATED &&
         (method << 8 | std::to_integer<unsigned>(head[1])) % 31 == 0;
}

class DeflateDecoder final : public Coder {
 public:
  DeflateDecoder() = default;
  DeflateDecoder(const DeflateDecoder&) = delete;
  DeflateDecoder& operator=(const DeflateDecoder&) = delete;
  ~DeflateDecoder() override { inflateEnd(&stream_); }

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (head_.size() == kHeaderBytes) {
      return in.empty() ? 0 : inflate_step(in.first(std::min(in.size(), kStepBytes)), out);
    }
    auto rest = in;
    if (head_.fill(rest)) {
      if (inflateInit2(&stream_, is_zlib_header(head_.bytes()) ? MAX_WBITS : -MAX_WBITS) != Z_OK) {
        throw std::bad_alloc();
      }
      inflate_step(head_.bytes(), out);
    }
    return in.size() - rest.size();
  }

  bool finish(Sink& out) override {
    if (has_ended_) {
      return true;
    }
    if (head_.size() < kHeaderBytes || stream_.avail_out > 0) {
      throw Error(ErrorCode::truncated,
                  "the deflate input is truncated: it ends at offset " +
                      std::to_string(std::max<std::uint64_t>(stream_.total_in, head_.size())));
    }
    inflate_step({}, out);
    return false;
  }

 private:
  // Returns the bytes taken.
  std::size_t inflate_step(std::span<const std::byte> in, Sink& out) {
    if (has_ended_) {
      throw corrupt("bytes follow the end of the stream");
    }
    stream_.next_in = reinterpret_cast<const Bytef*>(in.data());
    stream_.avail_in = in.size();
    stream_.next_out = reinterpret_cast<Bytef*>(out.reserve(kOutputBytes));
    stream_.avail_out = kOutputBytes;
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) {
      throw std::bad_alloc();
    }
    if (status == Z_DATA_ERROR || status == Z_NEED_DICT) {
      throw corrupt(status == Z_NEED_DICT ? "it needs a preset dictionary" : stream_.msg);
    }
    has_ended_ = status == Z_STREAM_END;
    idle_input_.count("deflate", in.size() - stream_.avail_in, kOutputBytes - stream_.avail_out);
    out.commit(kOutputBytes - stream_.avail_out);
    return in.size() - stream_.avail_in;
  }

  [[nodiscard]] Error corrupt(const char* cause) const {
    return {ErrorCode::corrupt, "the deflate input is corrupt at offset " +
                                    std::to_string(stream_.total_in) + ": " + cause};
  }

  FieldBuffer<kHeaderBytes> head_;
  z_stream stream_{};
  IdleInputLimit idle_input_;
  bool has_ended_ = false;
};

}  // namespace

std::unique_ptr<Coder> make_deflate_decoder() { return std::make_unique<DeflateDecoder>(); }

}  // namespace huff::standard
