// RFC 7932, through libbrotli. The format has neither a magic nor a checksum.
#include <brotli/decode.h>
#include <brotli/encode.h>

#include <algorithm>
#include <bit>
#include <string>
#include <vector>

#include "formats/errors.hpp"
#include "standard/coders.hpp"
#include "standard/library_decoder.hpp"
#include "standard/library_encoder.hpp"

namespace huff::standard {
namespace {

// From this level libbrotli takes about two seconds for each MiB, so it gets its smallest blocks.
constexpr int kFirstSlowLevel = 10;
constexpr std::size_t kBlockBytes = std::size_t{1} << BROTLI_MIN_INPUT_BLOCK_BITS;
// It would also gather 8 MiB and then design their codes in one call, unless it is flushed.
constexpr std::size_t kSlowFlushBytes = std::size_t{512} << 10;

// A smaller window gets a slower search. It also saves nothing: the tables follow the input.
constexpr int kMinWindowBits = 17;
// A window of 2^n bytes reaches this much less far.
constexpr std::size_t kWindowGapBytes = 16;

std::size_t step_bytes_at(int level) {
  // Levels 0 and 1 find matches only within a step. This is the brotli tool's.
  constexpr std::size_t kQuickStepBytes = std::size_t{512} << 10;
  return level <= 1 ? kQuickStepBytes : kBlockBytes;
}

const std::uint8_t* start_of(std::span<const std::byte> bytes) {
  return reinterpret_cast<const std::uint8_t*>(bytes.data());
}

// The allocator of an encoder. libbrotli would end the process if it were refused memory, so a
// failure is thrown through it instead. That leaves its state half changed, and unfit even to be
// destroyed. But the state is only memory, all of which this frees.
class EncoderMemory {
 public:
  explicit EncoderMemory(BudgetedHeap& heap) : heap_(heap) {}
  EncoderMemory(const EncoderMemory&) = delete;
  EncoderMemory& operator=(const EncoderMemory&) = delete;
  ~EncoderMemory() {
    for (void* const block : blocks_) {
      BudgetedHeap::release(&heap_, block);
    }
  }

  static void* take(void* memory, std::size_t size_bytes) {
    auto& self = *static_cast<EncoderMemory*>(memory);
    void*& block = self.blocks_.emplace_back();
    block = BudgetedHeap::take(&self.heap_, size_bytes);
    return created(block);
  }

  static void release(void* memory, void* block) noexcept {
    auto& self = *static_cast<EncoderMemory*>(memory);
    std::erase(self.blocks_, block);
    BudgetedHeap::release(&self.heap_, block);
  }

 private:
  BudgetedHeap& heap_;
  std::vector<void*> blocks_;
};

class BrotliEncoder final : public LibraryEncoder {
 public:
  explicit BrotliEncoder(const EncodeOptions& options)
      : LibraryEncoder(options.spool, step_bytes_at(options.level)), level_(options.level) {}

 private:
  void start(std::optional<std::size_t> size_bytes, BudgetedHeap& heap) override {
    state_ = BrotliEncoderCreateInstance(&EncoderMemory::take, &EncoderMemory::release,
                                         &memory_.emplace(heap));
    const auto set = [&](BrotliEncoderParameter parameter, std::size_t value) {
      BrotliEncoderSetParameter(state_, parameter, value);
    };
    set(BROTLI_PARAM_QUALITY, level_);
    set(BROTLI_PARAM_SIZE_HINT, size_bytes.value_or(kHeadBytes));
    if (size_bytes) {
      set(BROTLI_PARAM_LGWIN,
          std::max<std::size_t>(kMinWindowBits, std::bit_width(*size_bytes + kWindowGapBytes)));
    }
    if (level_ >= kFirstSlowLevel) {
      set(BROTLI_PARAM_LGBLOCK, BROTLI_MIN_INPUT_BLOCK_BITS);
    }
  }

  void encode(std::span<const std::byte> step, Then then, Sink& out) override {
    unflushed_bytes_ += step.size();
    const bool is_last = then == Then::end;
    const bool flushes =
        then == Then::flush || (level_ >= kFirstSlowLevel && unflushed_bytes_ >= kSlowFlushBytes);
    if (flushes) {
      unflushed_bytes_ = 0;
    }
    const BrotliEncoderOperation operation = is_last   ? BROTLI_OPERATION_FINISH
                                             : flushes ? BROTLI_OPERATION_FLUSH
                                                       : BROTLI_OPERATION_PROCESS;
    const std::uint8_t* next = start_of(step);
    std::size_t left_bytes = step.size();
    std::size_t size_bytes = 0;
    do {
      size_bytes = 0;  // Given no buffer, the library keeps its output for us to take.
      if (BrotliEncoderCompressStream(state_, operation, &left_bytes, &next, &size_bytes, nullptr,
                                      nullptr) == BROTLI_FALSE) {
        throw Error(ErrorCode::internal, "libbrotli failed to encode");
      }
      const std::uint8_t* const output = BrotliEncoderTakeOutput(state_, &size_bytes);
      out.append_large(std::as_bytes(std::span(output, size_bytes)));
    } while (left_bytes > 0 || (flushes && size_bytes > 0) ||
             (is_last && BrotliEncoderIsFinished(state_) == BROTLI_FALSE));
  }

  const int level_;
  std::uint64_t unflushed_bytes_ = 0;
  std::optional<EncoderMemory> memory_;
  BrotliEncoderState* state_ = nullptr;  // It lies in memory_.
};

class BrotliDecoder final : public LibraryDecoder {
 public:
  explicit BrotliDecoder(const DecodeOptions& options)
      : LibraryDecoder(Format::brotli, options),
        state_(created(
            BrotliDecoderCreateInstance(&BudgetedHeap::take, &BudgetedHeap::release, &heap_))) {}

 private:
  std::size_t decode(std::span<const std::byte>& in, std::span<std::byte> out) override {
    if (has_ended_ && !in.empty()) {
      throw corrupt_input(format(), offset_bytes_, "bytes follow the end of the stream");
    }
    const std::uint8_t* next_in = start_of(in);
    std::size_t left_bytes = in.size();
    auto* next_out = reinterpret_cast<std::uint8_t*>(out.data());
    std::size_t free_bytes = out.size();
    const BrotliDecoderResult result = BrotliDecoderDecompressStream(
        state_.get(), &left_bytes, &next_in, &free_bytes, &next_out, nullptr);
    if (result == BROTLI_DECODER_RESULT_ERROR) {
      fail(offset_bytes_ + in.size() - std::min(left_bytes, in.size()));
    }
    has_ended_ = result == BROTLI_DECODER_RESULT_SUCCESS;
    in = in.last(left_bytes);
    heap_.settle();
    return out.size() - free_bytes;
  }

  [[noreturn]] void fail(std::uint64_t offset_bytes) const {
    const BrotliDecoderErrorCode code = BrotliDecoderGetErrorCode(state_.get());
    if (code <= BROTLI_DECODER_ERROR_ALLOC_CONTEXT_MODES &&
        code >= BROTLI_DECODER_ERROR_ALLOC_BLOCK_TYPE_TREES) {
      throw std::bad_alloc();
    }
    throw corrupt_input(format(), offset_bytes,
                        code == BROTLI_DECODER_ERROR_FORMAT_WINDOW_BITS
                            ? "it is not brotli, or has a window over the standard's 16 MiB"
                            : std::string("it is damaged, or is not brotli (libbrotli: ") +
                                  BrotliDecoderErrorString(code) + ")");
  }

  [[nodiscard]] std::string_view place() const override {
    return has_ended_ ? "" : "before its last block is complete";
  }

  Owned<BrotliDecoderState, &BrotliDecoderDestroyInstance> state_;
  bool has_ended_ = false;
};

}  // namespace

std::unique_ptr<Encoder> make_brotli_encoder(const EncodeOptions& options) {
  return std::make_unique<BrotliEncoder>(options);
}

std::unique_ptr<Decoder> make_brotli_decoder(const DecodeOptions& options) {
  return std::make_unique<BrotliDecoder>(options);
}

}  // namespace huff::standard
