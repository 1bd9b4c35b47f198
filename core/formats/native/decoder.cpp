#include <algorithm>
#include <string>
#include <vector>

#include <huff/error.hpp>

#include "formats/native/block_decoder.hpp"
#include "formats/native/native.hpp"

namespace huff::native {
namespace {

// Reads a stream as a row of units: its header, each block, the end marker. A unit that arrives
// whole is decoded where it lies; any other is collected first.
class NativeDecoder final : public Decoder {
 public:
  explicit NativeDecoder(std::uint64_t max_size_bytes) : max_size_bytes_(max_size_bytes) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    try {
      return step({reinterpret_cast<const Byte*>(in.data()), in.size()}, out);
    } catch (const Damage& damage) {
      throw Error(ErrorCode::corrupt, place() + " is damaged: " + damage.what());
    } catch (const UnknownFeature& feature) {
      throw Error(ErrorCode::unsupported_version,
                  place() + " has the unknown " + feature.what() +
                      ": it is damaged, or needs a later release of huff");
    }
  }

  bool finish(Sink& /*out*/) override {
    if (!in_stream_ && offset_bytes_ != 0 && pending_.size() < kMagic.size()) {
      if (pending_.empty()) {
        return true;
      }
      refuse_start();
    }
    throw Error(ErrorCode::truncated,
                "the native stream is cut off after " +
                    std::to_string(offset_bytes_ + pending_.size()) + " bytes, " +
                    (pending_.empty() ? "before its end marker" : "inside " + place()));
  }

  [[nodiscard]] Format format() const override { return Format::native; }
  [[nodiscard]] std::optional<std::uint16_t> permissions() const override { return permissions_; }

 private:
  std::size_t step(Bytes in, Sink& out) {
    if (in.empty()) {
      return 0;
    }
    if (pending_.empty()) {
      if (const std::size_t size_bytes = unit_bytes(in); size_bytes <= in.size()) {
        read_unit(in, out);
        offset_bytes_ += size_bytes;
        return size_bytes;
      }
    }
    const std::size_t wanted_bytes = unit_bytes(pending_.empty() ? in : Bytes(pending_));
    const Bytes taken = in.first(std::min(in.size(), wanted_bytes - pending_.size()));
    pending_.reserve(wanted_bytes);
    pending_.insert(pending_.end(), taken.begin(), taken.end());
    if (unit_bytes(pending_) == pending_.size()) {
      read_unit(pending_, out);
      offset_bytes_ += pending_.size();
      pending_.clear();
    }
    return taken.size();
  }

  // The size of the unit that starts with `start`, or a lower bound above start.size().
  std::size_t unit_bytes(Bytes start) {
    if (!in_stream_) {
      return stream_header_bytes(start);
    }
    unit_type_ = static_cast<BlockType>(start[0]);
    if (unit_type_ == BlockType::end) {
      return kEndMarkerBytes;
    }
    if (unit_type_ > BlockType::typed) {
      throw UnknownFeature("block type " + std::to_string(start[0]));
    }
    const std::size_t size_bytes = header_bytes(unit_type_);
    return size_bytes +
           (start.size() < size_bytes ? 0 : read_block_header(start.data()).payload_bytes);
  }

  [[nodiscard]] std::size_t stream_header_bytes(Bytes start) const {
    const Bytes magic = start.first(std::min(start.size(), kMagic.size()));
    if (!std::equal(magic.begin(), magic.end(), kMagic.begin())) {
      refuse_start();
    }
    if (start.size() > 4 && start[4] != kVersion) {
      throw UnknownFeature("version " + std::to_string(start[4]));
    }
    const Byte flags = start.size() > 5 ? start[5] : 0;
    if ((flags & ~kHasPermissions) != 0) {
      throw UnknownFeature("flags " + std::to_string(flags));
    }
    return kStreamHeaderBytes + (flags != 0 ? kPermissionBytes : 0);
  }

  // `in` starts with the whole unit.
  void read_unit(Bytes in, Sink& out) {
    if (!in_stream_) {
      read_stream_header(in.first(stream_header_bytes(in)));
    } else if (unit_type_ == BlockType::end) {
      read_end_marker(in);
    } else {
      read_block(in, out);
    }
  }

  void read_stream_header(Bytes header) {
    if (header.size() > kStreamHeaderBytes) {
      const std::uint32_t bits = read_little_endian(&header[kStreamHeaderBytes], kPermissionBytes);
      if (bits > kPermissionBits) {
        throw Damage("its permissions have bits beyond 0777");
      }
      if (offset_bytes_ == 0) {
        permissions_ = bits;
      }
    }
    in_stream_ = true;
    content_crc_ = 0;
    headers_crc_ = crc32c(0, header);
  }

  void read_block(Bytes in, Sink& out) {
    const BlockHeader header = read_block_header(in.data());
    const std::size_t size_bytes = header_bytes(header.type);
    auto* content = reinterpret_cast<Byte*>(out.reserve(header.content_bytes));
    decode_block(header, in.subspan(size_bytes), content);
    content_crc_ = crc32c(content_crc_, {content, header.content_bytes});
    if (content_crc_ != header.content_crc) {
      throw Damage(
          "its CRC-32C checksum does not match, so a byte was changed or a block was dropped, "
          "repeated or moved");
    }
    // Only now is the size known to be true, and not damage.
    if (header.content_bytes > max_size_bytes_ - content_bytes_) {
      throw Error(ErrorCode::too_large, "the decoded data is larger than the limit of " +
                                            std::to_string(max_size_bytes_) + " bytes");
    }
    content_bytes_ += header.content_bytes;
    headers_crc_ = crc32c(headers_crc_, in.first(size_bytes));
    out.commit(header.content_bytes);
  }

  void read_end_marker(Bytes in) {
    if (read_little_endian(&in[1], 4) != headers_crc_) {
      throw Damage(
          "its CRC-32C checksum does not match, so a header was changed or a block was dropped, "
          "repeated or moved");
    }
    in_stream_ = false;
  }

  [[noreturn]] void refuse_start() const {
    if (offset_bytes_ == 0) {
      throw Error(ErrorCode::unknown_format, "the input does not start with the native magic");
    }
    throw Error(ErrorCode::corrupt, "the bytes after the end marker, at offset " +
                                        std::to_string(offset_bytes_) +
                                        ", do not start another native stream");
  }

  [[nodiscard]] std::string place() const {
    const char* unit = unit_type_ == BlockType::end ? "the end marker" : "the block";
    return (in_stream_ ? unit : "the stream header") +
           (" at offset " + std::to_string(offset_bytes_));
  }

  const std::uint64_t max_size_bytes_;
  std::uint64_t content_bytes_ = 0;
  std::uint64_t offset_bytes_ = 0;  // Of the current unit in the input.
  BlockType unit_type_ = BlockType::end;
  bool in_stream_ = false;
  std::uint32_t content_crc_ = 0;
  std::uint32_t headers_crc_ = 0;
  std::optional<std::uint16_t> permissions_;
  std::vector<Byte> pending_;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<NativeDecoder>(options.max_size_bytes);
}

}  // namespace huff::native
