#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "formats/errors.hpp"
#include "formats/gzip/gzip.hpp"
#include "formats/gzip/header_reader.hpp"
#include "formats/idle_input.hpp"
#include "kernels/x86/after_isal.hpp"

namespace huff::gzip {
namespace {

// The input of one call. It is small because a hostile stream can make the inflater build its
// tables anew every few bytes.
constexpr std::size_t kStepBytes = 32 * 1024;

// The reservation for one call's output follows its input, so that a small body stays cheap.
constexpr std::size_t kExpectedExpansion = 4;
constexpr std::size_t kMinReservedBytes = 4 * 1024;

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
      idle_input_.count("gzip", offered_bytes - rest.size(), 0);
    } else if (part_ == Part::body) {
      // Once it has taken all input, the inflater may still hold some 64 KiB of output.
      for (bool is_full = read_body(rest, out); is_full && rest.empty() && part_ == Part::body;) {
        is_full = read_body(rest, out);
      }
    } else {
      read_padding(rest);
    }
    offset_bytes_ += offered_bytes - rest.size();
    return offered_bytes - rest.size();
  }

  bool finish(Sink& out) override {
    if (part_ == Part::body) {
      // The inflater may hold input that it has not decoded.
      std::span<const std::byte> nothing;
      if (read_body(nothing, out) && part_ == Part::body) {
        return false;
      }
    }
    if (part_ == Part::between_members || part_ == Part::padding) {
      return true;
    }
    throw truncated_input(format(), offset_bytes_, place());
  }

  [[nodiscard]] Format format() const override { return Format::gzip; }
  [[nodiscard]] bool is_verified() const override { return true; }

 private:
  // A member's body is its blocks and its trailer.
  enum class Part { header, body, between_members, padding };

  // Each of these removes what it reads from the front of `in`, which lies at offset_bytes_.

  void read_header(std::span<const std::byte>& in) {
    if (header_.read(in, offset_bytes_)) {
      isal_inflate_reset(&inflater_);
      // Where bare blocks end in the input is undocumented, and differs between ISA-L's versions.
      // So it reads and checks the trailer too.
      inflater_.crc_flag = ISAL_GZIP_NO_HDR_VER;
      part_ = Part::body;
    }
  }

  // Returns whether its output filled the reservation.
  bool read_body(std::span<const std::byte>& in, Sink& out) {
    const std::size_t reserved_bytes = std::max(in.size() * kExpectedExpansion, kMinReservedBytes);
    std::byte* const reserved = out.reserve(reserved_bytes);
    inflater_.next_in = const_cast<std::uint8_t*>(reinterpret_cast<const std::uint8_t*>(in.data()));
    inflater_.avail_in = in.size();
    inflater_.next_out = reinterpret_cast<std::uint8_t*>(reserved);
    inflater_.avail_out = reserved_bytes;
    const int status = isal_inflate(&inflater_);
    kernels::after_isal();
    const std::size_t used_bytes = in.size() - std::min<std::size_t>(inflater_.avail_in, in.size());
    for (const std::byte byte : in.first(used_bytes).last(std::min(used_bytes, kTrailerBytes))) {
      last_word_ = last_word_ >> 8 | std::to_integer<std::uint64_t>(byte) << 56;
    }
    if (status == ISAL_INCORRECT_CHECKSUM) {
      throw wrong_trailer(offset_bytes_ + used_bytes - kTrailerBytes);
    }
    if (status != ISAL_DECOMP_OK) {
      throw corrupt_input(format(), offset_bytes_ + used_bytes, inflate_failure(status));
    }
    in = in.subspan(used_bytes);

    const std::size_t content_bytes = reserved_bytes - inflater_.avail_out;
    decoded_bytes_ += content_bytes;
    check_decoded_size(format(), decoded_bytes_, options_);
    idle_input_.count("gzip", used_bytes, content_bytes);
    out.commit(content_bytes);
    if (inflater_.block_state == ISAL_BLOCK_FINISH) {
      part_ = Part::between_members;
    }
    return content_bytes == reserved_bytes;
  }

  // Accepts the zeros with which tar and tapes fill their last record, and the line ends that
  // scripts and mail programs add.
  void read_padding(std::span<const std::byte>& in) const {
    const auto other = std::find_if(in.begin(), in.end(), [](std::byte b) {
      return b != std::byte{0} && b != std::byte{'\n'} && b != std::byte{'\r'};
    });
    if (other != in.end()) {
      throw corrupt_input(format(), offset_bytes_ + (other - in.begin()),
                          "bytes that are no gzip member follow the last one");
    }
    in = {};
  }

  // ISA-L does not say which of the trailer's two fields is wrong.
  [[nodiscard]] Error wrong_trailer(std::uint64_t trailer_offset_bytes) const {
    if (static_cast<std::uint32_t>(last_word_) != inflater_.crc) {
      return corrupt_input(format(), trailer_offset_bytes,
                           "the CRC-32 checksum does not match the member's content");
    }
    return corrupt_input(format(), trailer_offset_bytes + 4,
                         "the recorded size does not match the member's content");
  }

  [[nodiscard]] std::string_view place() const {
    if (part_ == Part::header) {
      return "inside a member's header";
    }
    return inflater_.block_state == ISAL_CHECKSUM_CHECK ? "inside a member's trailer"
                                                        : "inside the compressed data";
  }

  DecodeOptions options_;
  Part part_ = Part::header;
  HeaderReader header_;
  IdleInputLimit idle_input_;
  std::uint64_t last_word_ = 0;  // The last 8 bytes that the inflater took, little-endian.
  std::uint64_t offset_bytes_ = 0;
  std::uint64_t decoded_bytes_ = 0;
  inflate_state inflater_;
};

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<GzipDecoder>(options);
}

}  // namespace huff::gzip
