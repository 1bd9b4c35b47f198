#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "formats/errors.hpp"
#include "formats/field_buffer.hpp"
#include "formats/gzip/checksum.hpp"
#include "formats/gzip/gzip.hpp"
#include "formats/gzip/header_reader.hpp"

namespace huff::gzip {
namespace {

// The input of one call. It is small because a hostile stream can make the inflater build its
// tables anew every few bytes.
constexpr std::size_t kStepBytes = 32 * 1024;

// The room reserved for one call's output follows its input, so that a small body stays cheap.
constexpr std::size_t kExpectedExpansion = 4;
constexpr std::size_t kMinRoomBytes = 4 * 1024;

std::string_view inflate_failure(int status) {
  switch (status) {
    case ISAL_INVALID_BLOCK:
      return "a DEFLATE block before this point has an invalid header";
    case ISAL_INVALID_LOOKBACK:
      return "a match before this point reaches back past the start of the content";
    default:
      return "a DEFLATE block before this point has an invalid code";
  }
}

class GzipDecoder final : public Decoder {
 public:
  explicit GzipDecoder(const DecodeOptions& options) : options_(options) {
    isal_inflate_init(&inflater_);
  }

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (in.empty()) {
      return 0;
    }
    auto rest = in.first(std::min(in.size(), kStepBytes));
    const std::size_t offered_bytes = rest.size();
    if (part_ == Part::between_members) {
      part_ = rest.front() == std::byte{kMagic[0]} ? Part::header : Part::padding;
    }
    if (part_ == Part::header) {
      read_header(rest);
    } else if (part_ == Part::blocks) {
      read_blocks(rest, out);
    } else if (part_ == Part::trailer) {
      read_trailer(rest);
    } else {
      read_padding(rest);
    }
    offset_bytes_ += offered_bytes - rest.size();
    return offered_bytes - rest.size();
  }

  bool finish(Sink& out) override {
    if (part_ == Part::blocks) {
      // The inflater may hold input that it has not decoded, or output that it has not given.
      std::span<const std::byte> nothing;
      if (read_blocks(nothing, out) != 0 && part_ == Part::blocks) {
        return false;
      }
    }
    if (part_ == Part::between_members || part_ == Part::padding) {
      return true;
    }
    throw truncated_input(format(), offset_bytes_,
                          part_ == Part::header   ? "inside a member's header"
                          : part_ == Part::blocks ? "inside the compressed data"
                                                  : "inside a member's trailer");
  }

  [[nodiscard]] Format format() const override { return Format::gzip; }

 private:
  enum class Part { header, blocks, trailer, between_members, padding };

  // Each of these removes what it reads from the front of `in`, which lies at offset_bytes_.

  void read_header(std::span<const std::byte>& in) {
    if (header_.read(in, offset_bytes_)) {
      isal_inflate_reset(&inflater_);
      checksum_ = {};
      part_ = Part::blocks;
    }
  }

  // Returns the size of its output.
  std::size_t read_blocks(std::span<const std::byte>& in, Sink& out) {
    const std::size_t room_bytes = std::max(in.size() * kExpectedExpansion, kMinRoomBytes);
    std::byte* const room = out.reserve(room_bytes);
    inflater_.next_in = const_cast<std::uint8_t*>(reinterpret_cast<const std::uint8_t*>(in.data()));
    inflater_.avail_in = in.size();
    inflater_.next_out = reinterpret_cast<std::uint8_t*>(room);
    inflater_.avail_out = room_bytes;
    const int status = isal_inflate(&inflater_);
    const std::size_t used_bytes = in.size() - std::min<std::size_t>(inflater_.avail_in, in.size());
    if (status != ISAL_DECOMP_OK) {
      throw corrupt_input(format(), offset_bytes_ + used_bytes, inflate_failure(status));
    }
    in = in.subspan(used_bytes);

    const std::span content(room, room_bytes - inflater_.avail_out);
    decoded_bytes_ += content.size();
    check_decoded_size(format(), decoded_bytes_, options_);
    checksum_.add(content);
    out.commit(content.size());
    if (inflater_.block_state == ISAL_BLOCK_FINISH) {
      start_trailer(offset_bytes_ + used_bytes);
    }
    return content.size();
  }

  // The inflater has read up to `read_bytes`: at most 8 bytes too far, so never past the trailer.
  void start_trailer(std::uint64_t read_bytes) {
    const std::uint64_t word = inflater_.read_in >> inflater_.read_in_length % 8;
    auto read_ahead = std::as_bytes(std::span(&word, 1)).first(inflater_.read_in_length / 8);
    trailer_offset_bytes_ = read_bytes - read_ahead.size();
    trailer_.clear();
    part_ = Part::trailer;
    read_trailer(read_ahead);
  }

  void read_trailer(std::span<const std::byte>& in) {
    if (!trailer_.fill(in)) {
      return;
    }
    if (trailer_.number_at<std::uint32_t>(0) != checksum_.crc) {
      throw corrupt_input(format(), trailer_offset_bytes_,
                          "the CRC-32 checksum does not match the member's content");
    }
    if (trailer_.number_at<std::uint32_t>(4) != checksum_.size_bytes) {
      throw corrupt_input(format(), trailer_offset_bytes_ + 4,
                          "the recorded size does not match the member's content");
    }
    part_ = Part::between_members;
  }

  // Like gzip itself, this accepts the zeros with which tar and tapes fill their last record.
  void read_padding(std::span<const std::byte>& in) const {
    const auto other =
        std::find_if(in.begin(), in.end(), [](std::byte b) { return b != std::byte{0}; });
    if (other != in.end()) {
      throw corrupt_input(format(), offset_bytes_ + (other - in.begin()),
                          "bytes that are no gzip member follow the last one");
    }
    in = {};
  }

  DecodeOptions options_;
  Part part_ = Part::header;
  HeaderReader header_;
  Checksum checksum_;
  FieldBuffer<kTrailerBytes> trailer_;
  std::uint64_t trailer_offset_bytes_ = 0;
  std::uint64_t offset_bytes_ = 0;
  std::uint64_t decoded_bytes_ = 0;
  inflate_state inflater_;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<GzipDecoder>(options);
}

}  // namespace huff::gzip
