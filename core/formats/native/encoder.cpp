#include <algorithm>
#include <memory>

#include <huff/error.hpp>

#include "formats/native/block_encoder.hpp"
#include "formats/native/native.hpp"

namespace huff::native {
namespace {

Bytes as_symbols(std::span<const std::byte> bytes) {
  return {reinterpret_cast<const Byte*>(bytes.data()), bytes.size()};
}

// Writes one stream from whole chunks.
class StreamWriter {
 public:
  explicit StreamWriter(const EncodeOptions& options)
      : element_(options.element), mode_(options.mode) {
    const auto width_bytes = static_cast<unsigned>(element_);
    if (width_bytes > 8 || (width_bytes & (width_bytes - 1)) != 0) {
      throw Error(ErrorCode::bad_parameter, "element must be auto, 1, 2, 4 or 8");
    }
  }

  // Writes the stream's header if it is due, then `chunk` unless it is empty, then the end marker
  // if `is_last`.
  void write(Bytes chunk, bool is_last, Sink& out) {
    constexpr std::size_t kFramingBytes = kStreamHeaderBytes + kPermissionBytes + kEndMarkerBytes;
    auto* const start =
        reinterpret_cast<Byte*>(out.reserve(kFramingBytes + chunk.size() + kChunkSlackBytes));
    Byte* end = has_header_ ? start : write_header(start);
    if (!chunk.empty()) {
      end += encode_chunk(chunk, element_, crcs_, end);
    }
    if (is_last) {
      *end = static_cast<Byte>(BlockType::end);
      write_little_endian(crcs_.headers, 4, end + 1);
      end += kEndMarkerBytes;
    }
    out.commit(end - start);
  }

 private:
  Byte* write_header(Byte* start) {
    Byte* end = std::copy(kMagic.begin(), kMagic.end(), start);
    *end++ = kVersion;
    *end++ = mode_ ? kHasPermissions : 0;
    if (mode_) {
      write_little_endian(*mode_ & kPermissionBits, kPermissionBytes, end);
      end += kPermissionBytes;
    }
    crcs_.headers = crc32c(0, {start, end});
    has_header_ = true;
    return end;
  }

  Element element_;
  std::optional<std::uint16_t> mode_;
  StreamCrcs crcs_;
  bool has_header_ = false;
};

// Cuts the input at multiples of kMaxBlockBytes. A chunk that arrives whole is encoded where it
// lies; any other is collected first.
class NativeEncoder final : public Encoder {
 public:
  explicit NativeEncoder(const EncodeOptions& options) : writer_(options) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    const Bytes taken = as_symbols(in.first(std::min(in.size(), kMaxBlockBytes - pending_bytes_)));
    if (taken.size() == kMaxBlockBytes) {
      writer_.write(taken, false, out);
      return taken.size();
    }
    if (!pending_) {
      pending_ = std::make_unique_for_overwrite<Byte[]>(kMaxBlockBytes);
    }
    std::copy(taken.begin(), taken.end(), pending_.get() + pending_bytes_);
    pending_bytes_ += taken.size();
    if (pending_bytes_ == kMaxBlockBytes) {
      writer_.write({pending_.get(), pending_bytes_}, false, out);
      pending_bytes_ = 0;
    }
    return taken.size();
  }

  bool finish(Sink& out) override {
    if (!is_finished_) {
      writer_.write({pending_.get(), pending_bytes_}, true, out);
      is_finished_ = true;
    }
    return true;
  }

 private:
  StreamWriter writer_;
  std::unique_ptr<Byte[]> pending_;
  std::size_t pending_bytes_ = 0;
  bool is_finished_ = false;
};

}  // namespace

std::size_t max_encoded_size(std::size_t input_size) {
  const std::size_t chunks = input_size / kMaxBlockBytes + 1;
  return kStreamHeaderBytes + kPermissionBytes + input_size +
         chunks * header_bytes(BlockType::stored) + kEndMarkerBytes;
}

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options) {
  return std::make_unique<NativeEncoder>(options);
}

void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& options) {
  StreamWriter writer(options);
  for (; in.size() > kMaxBlockBytes; in = in.subspan(kMaxBlockBytes)) {
    writer.write(as_symbols(in.first(kMaxBlockBytes)), false, out);
  }
  writer.write(as_symbols(in), true, out);
}

}  // namespace huff::native
