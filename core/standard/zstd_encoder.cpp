// RFC 8878, through libzstd: one frame with its checksum. Without a dictionary the window is at
// most 8 MiB, which is what browsers accept.
#include "standard/coders.hpp"
#include "standard/library_encoder.hpp"
#include "standard/libzstd.hpp"
#include "standard/zstd_dictionary.hpp"

namespace huff::standard {
namespace {

class ZstdEncoder final : public LibraryEncoder {
 public:
  explicit ZstdEncoder(const EncodeOptions& options)
      : LibraryEncoder(options.spool, ZSTD_BLOCKSIZE_MAX),
        level_(options.level),
        dictionary_(options.dictionary),
        size_hint_bytes_(options.size_hint_bytes) {}

 private:
  void start(std::optional<std::size_t> size_bytes, BudgetedHeap& heap) override {
    context_.reset(
        created(ZSTD_createCCtx_advanced({&BudgetedHeap::take, &BudgetedHeap::release, &heap})));
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, level_);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
    ZSTD_CCtx_setPledgedSrcSize(context_.get(), size_bytes.value_or(ZSTD_CONTENTSIZE_UNKNOWN));
    if (dictionary_ != nullptr) {
      use_dictionary(context_.get(), *dictionary_, level_, size_hint_bytes_);
    }
  }

  void encode(std::span<const std::byte> step, Then then, Sink& out) override {
    const ZSTD_EndDirective directive = then == Then::end     ? ZSTD_e_end
                                        : then == Then::flush ? ZSTD_e_flush
                                                              : ZSTD_e_continue;
    ZSTD_inBuffer input{step.data(), step.size(), 0};
    const std::size_t reserved_bytes = ZSTD_compressBound(step.size());
    std::size_t held_bytes = 0;
    do {
      ZSTD_outBuffer output{out.reserve(reserved_bytes), reserved_bytes, 0};
      held_bytes = checked(ZSTD_compressStream2(context_.get(), &output, &input, directive));
      out.commit(output.pos);
    } while (input.pos < input.size || held_bytes > 0);
  }

  const int level_;
  const Dictionary* const dictionary_;
  const std::optional<std::uint64_t> size_hint_bytes_;
  Owned<ZSTD_CCtx, &ZSTD_freeCCtx> context_;
};

}  // namespace

std::unique_ptr<Encoder> make_zstd_encoder(const EncodeOptions& options) {
  return std::make_unique<ZstdEncoder>(options);
}

}  // namespace huff::standard
