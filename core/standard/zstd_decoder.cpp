// Reads any number of zstd frames, and skips the skippable ones. Each frame's header is gathered
// and judged before libzstd sees it: its size, its window and its dictionary.
#include <algorithm>
#include <bit>
#include <string>

#include "formats/errors.hpp"
#include "formats/field_buffer.hpp"
#include "standard/coders.hpp"
#include "standard/library_decoder.hpp"
#include "standard/libzstd.hpp"
#include "standard/zstd_dictionary.hpp"

namespace huff::standard {
namespace {

// libzstd fills one allocation from its start: a block of input, then the window, with the literals
// of the newest block behind its content. So a window is charged only as far as it is filled, plus
// this much, which also covers the two blocks that the next call may add.
constexpr std::uint64_t kAheadBytes = 6 * std::uint64_t{ZSTD_BLOCKSIZE_MAX};

class ZstdDecoder final : public LibraryDecoder {
 public:
  explicit ZstdDecoder(const DecodeOptions& options)
      : LibraryDecoder(Format::zstd, options),
        context_(created(
            ZSTD_createDCtx_advanced({&BudgetedHeap::take, &BudgetedHeap::release, &heap_}))) {
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, ZSTD_WINDOWLOG_MAX);
    if (options.max_window_bits < ZSTD_WINDOWLOG_MIN ||
        options.max_window_bits > ZSTD_WINDOWLOG_MAX) {
      throw Error(ErrorCode::bad_parameter, "a zstd window has 10 to 31 bits, not " +
                                                std::to_string(options.max_window_bits));
    }
  }

  [[nodiscard]] bool is_verified() const override { return is_verified_; }

 private:
  std::size_t decode(std::span<const std::byte>& in, std::span<std::byte> out) override {
    ZSTD_outBuffer output{out.data(), out.size(), 0};
    if (is_in_frame_) {
      in = in.subspan(pass_on(in, output));
    } else if (!in.empty() && read_header(in)) {
      pass_on(header_.bytes(), output);
      header_.clear();
    }
    heap_.settle(decoded_bytes_ + output.pos + kAheadBytes);
    return output.pos;
  }

  // Returns the bytes that libzstd took.
  std::size_t pass_on(std::span<const std::byte> in, ZSTD_outBuffer& output) {
    ZSTD_inBuffer input{in.data(), in.size(), 0};
    const std::size_t result = ZSTD_decompressStream(context_.get(), &output, &input);
    if (has_failed(result)) {
      fail(result);
    }
    is_in_frame_ = result != 0;
    return input.pos;
  }

  // Returns whether the header is complete, and then has accepted it.
  bool read_header(std::span<const std::byte>& in) {
    if (header_.size() == 0) {
      frame_offset_bytes_ = offset_bytes_;
    }
    ZSTD_frameHeader frame{};
    for (std::size_t wanted_bytes = header_.size() + 1; wanted_bytes != 0;) {
      const bool has_all = header_.fill(in, wanted_bytes);
      wanted_bytes = ZSTD_getFrameHeader(&frame, header_.bytes().data(), header_.size());
      if (has_failed(wanted_bytes)) {
        fail(wanted_bytes);
      }
      if (!has_all) {
        return false;
      }
    }
    is_skippable_ = frame.frameType == ZSTD_skippableFrame;
    if (!is_skippable_) {
      accept(frame);
    }
    return true;
  }

  void accept(const ZSTD_frameHeader& frame) {
    if (frame.frameContentSize != ZSTD_CONTENTSIZE_UNKNOWN) {
      check_declared_size(format(), frame.frameContentSize, options_);
    }
    is_verified_ = is_verified_ && frame.checksumFlag != 0;
    names_dictionary_ = frame.dictID != 0;
    const Dictionary* const dictionary =
        names_dictionary_ ? &required_dictionary(frame.dictID, options_) : options_.dictionary;
    // The window of a patch spans the larger of the two versions, rounded up to a power of two.
    const std::uint64_t limit_bytes =
        std::max<std::uint64_t>(std::uint64_t{1} << options_.max_window_bits,
                                dictionary ? 4 * dictionary->bytes().size() : 0);
    if (frame.windowSize > limit_bytes) {
      throw window_too_large(frame.windowSize, limit_bytes);
    }
    use_dictionary(context_.get(), dictionary);
  }

  static Error window_too_large(std::uint64_t window_bytes, std::uint64_t limit_bytes) {
    const auto bits = static_cast<int>(std::bit_width(window_bytes - 1));
    return {ErrorCode::too_large,
            "the zstd input needs a window of " + std::to_string(window_bytes) +
                " bytes, and at most " + std::to_string(limit_bytes) + " are allowed" +
                (bits <= ZSTD_WINDOWLOG_MAX ? "; huff reads it with --long=" + std::to_string(bits)
                                            : "")};
  }

  [[noreturn]] void fail(std::size_t result) const {
    std::string cause;
    switch (ZSTD_getErrorCode(result)) {
      case ZSTD_error_frameParameter_windowTooLarge:
        throw Error(ErrorCode::too_large, "the zstd input needs a window of over 2 GiB");
      case ZSTD_error_prefix_unknown:
        throw corrupt_input(format(), frame_offset_bytes_,
                            "bytes that are no zstd frame follow the last one");
      case ZSTD_error_checksum_wrong:
        cause = "the checksum of the frame that starts there does not match its content";
        break;
      default:
        cause = std::string("the frame that starts there is damaged (libzstd: ") +
                ZSTD_getErrorName(result) + ")";
    }
    // A frame that was made from a base file does not say so.
    if (!names_dictionary_) {
      cause += options_.dictionary != nullptr ? ", or it needs another dictionary"
                                              : ", or it needs a dictionary that it does not name";
    }
    throw corrupt_input(format(), frame_offset_bytes_, cause);
  }

  [[nodiscard]] std::string_view place() const override {
    return is_in_frame_ ? "inside a frame" : header_.size() > 0 ? "inside a frame's header" : "";
  }

  [[nodiscard]] bool is_skipping() const override { return is_in_frame_ && is_skippable_; }

  Owned<ZSTD_DCtx, &ZSTD_freeDCtx> context_;
  FieldBuffer<ZSTD_FRAMEHEADERSIZE_MAX> header_;
  std::uint64_t frame_offset_bytes_ = 0;
  bool is_in_frame_ = false;
  bool is_skippable_ = false;
  bool names_dictionary_ = false;
  bool is_verified_ = true;
};

}  // namespace

std::unique_ptr<Decoder> make_zstd_decoder(const DecodeOptions& options) {
  return std::make_unique<ZstdDecoder>(options);
}

}  // namespace huff::standard
