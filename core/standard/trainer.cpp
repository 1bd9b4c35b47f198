// libzstd's trainer fills a dictionary with excerpts of one length, and the best length depends on
// the data. The library can search for it, but only in one long call. So each call of finish()
// tries one length: it trains on three quarters of the samples and compresses the rest. The last
// call trains on all of them with the length that did best.
#include <standard/trainer.hpp>

#include <zdict.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <huff/error.hpp>
#include <standard/formats.hpp>

#include "standard/coders.hpp"
#include "standard/libzstd.hpp"
#include "standard/samples.hpp"
#include "support/bytes.hpp"
#include "support/crc32c.hpp"

namespace huff::standard {
namespace {

constexpr unsigned kExcerptLengths[] = {64, 128, 256, 512, 768, 1024, 1500, 2000};
// The trainer counts how often each string of this length occurs.
constexpr unsigned kCountedBytes = 8;
// It needs five to train on.
constexpr std::size_t kMinSamples = 7;

// zstd advises samples of a hundred times the dictionary's size.
std::size_t sample_capacity_for(std::size_t size_bytes) {
  if (size_bytes < Trainer::kMinBytes || size_bytes > Trainer::kMaxBytes) {
    throw Error(ErrorCode::bad_parameter,
                "a trained dictionary's size must be 256 bytes to 4MiB, not " +
                    std::to_string(size_bytes) + " bytes");
  }
  return std::clamp(128 * size_bytes, std::size_t{8} << 20, std::size_t{16} << 20);
}

// libzstd derives the ID from the excerpts alone. Its versions put different tables before the same
// excerpts, and a frame decodes only with its own tables. So the ID is made anew from all of the
// file, within the range that RFC 8878 leaves free.
std::vector<std::byte> with_own_id(std::vector<std::byte> dictionary) {
  constexpr std::size_t kIdOffset = 4;
  constexpr std::size_t kIdBytes = 4;
  constexpr std::uint32_t kFirstId = 1U << 15;
  constexpr std::uint32_t kEndId = 1U << 31;
  const std::uint32_t crc =
      crc32c(0, as_symbols(std::span(dictionary).subspan(kIdOffset + kIdBytes)));
  write_little_endian(kFirstId + crc % (kEndId - kFirstId), kIdBytes,
                      reinterpret_cast<Byte*>(&dictionary[kIdOffset]));
  return dictionary;
}

}  // namespace

struct Trainer::State {
  explicit State(const Options& given)
      : options(given), samples(sample_capacity_for(given.size_bytes), given.spool) {}

  // From the first `count` samples.
  [[nodiscard]] std::vector<std::byte> train(unsigned excerpt_bytes, std::size_t count) const {
    ZDICT_fastCover_params_t parameters{};
    parameters.k = std::min<std::size_t>(excerpt_bytes, options.size_bytes);
    parameters.d = kCountedBytes;
    parameters.zParams.compressionLevel = kDefaultZstdLevel;
    std::vector<std::byte> dictionary(options.size_bytes);
    const std::size_t result =
        ZDICT_trainFromBuffer_fastCover(dictionary.data(), dictionary.size(), samples.bytes(),
                                        samples.sizes().data(), count, parameters);
    if (has_failed(result)) {
      throw Error(ErrorCode::bad_parameter,
                  std::string("the samples hold too little to train on; give more or longer ones "
                              "(libzstd: ") +
                      ZDICT_getErrorName(result) + ")");
    }
    dictionary.resize(result);
    return dictionary;
  }

  // What the samples from number `first` on take with `dictionary`.
  [[nodiscard]] std::uint64_t cost_bytes(std::span<const std::byte> dictionary,
                                         std::size_t first) const {
    const Owned<ZSTD_CCtx, &ZSTD_freeCCtx> context(created(ZSTD_createCCtx()));
    checked(ZSTD_CCtx_loadDictionary(context.get(), dictionary.data(), dictionary.size()));
    std::vector<std::byte> frame(ZSTD_compressBound(Samples::kMaxSampleBytes));
    const auto skipped = samples.sizes().first(first);
    const std::byte* next = samples.bytes() + std::reduce(skipped.begin(), skipped.end());
    std::uint64_t total_bytes = 0;
    for (const std::size_t size_bytes : samples.sizes().subspan(first)) {
      total_bytes +=
          checked(ZSTD_compress2(context.get(), frame.data(), frame.size(), next, size_bytes));
      next += size_bytes;
    }
    return total_bytes;
  }

  [[nodiscard]] Error too_few_samples() const {
    const std::span<const std::size_t> sizes = samples.sizes();
    const std::span kept(samples.bytes(), std::reduce(sizes.begin(), sizes.end()));
    // Each line that ends in CR LF has one.
    const bool has_cr_line_ends =
        options.by_lines &&
        std::cmp_greater(std::ranges::count(kept, std::byte{'\r'}), sizes.size());
    return {ErrorCode::bad_parameter,
            "too few samples to train on: " + std::to_string(sizes.size()) +
                ", with one sample a " + (options.by_lines ? "line" : "file") + "; " +
                (has_cr_line_ends ? "the lines end in a carriage return (CR) alone, and only a "
                                    "line feed ends a sample"
                                  : "at least " + std::to_string(kMinSamples) +
                                        " are needed, and a thousand work well")};
  }

  const Options options;
  Samples samples;
  std::span<const unsigned> untried = kExcerptLengths;
  unsigned best_length = 0;
  std::uint64_t best_cost_bytes = std::numeric_limits<std::uint64_t>::max();
};

Trainer::Trainer(const Options& options) : state_(std::make_unique<State>(options)) {}

Trainer::~Trainer() = default;

std::size_t Trainer::write(std::span<const std::byte> in, Sink& /*out*/) {
  in = in.first(std::min(in.size(), Samples::kMaxSampleBytes));
  for (auto rest = in; !rest.empty();) {
    const auto end =
        state_->options.by_lines ? std::ranges::find(rest, std::byte{'\n'}) : rest.end();
    state_->samples.append({rest.begin(), end});
    if (end == rest.end()) {
      break;
    }
    end_sample();
    rest = {end + 1, rest.end()};
  }
  state_->samples.settle();
  return in.size();
}

void Trainer::end_sample() { state_->samples.close(); }

bool Trainer::finish(Sink& out) {
  State& state = *state_;
  end_sample();
  const std::size_t count = state.samples.sizes().size();
  if (count < kMinSamples) {
    throw state.too_few_samples();
  }
  if (state.untried.empty()) {
    out.append(with_own_id(state.train(state.best_length, count)));
    return true;
  }
  if (state.best_length == 0) {
    state.samples.shuffle();  // So that the last quarter is like the rest.
  }
  const std::size_t trained_count = count * 3 / 4;
  const unsigned length = state.untried.front();
  const std::uint64_t cost_bytes =
      state.cost_bytes(state.train(length, trained_count), trained_count);
  if (cost_bytes < state.best_cost_bytes) {
    state.best_cost_bytes = cost_bytes;
    state.best_length = length;
  }
  state.untried = state.untried.subspan(1);
  state.samples.settle();
  return false;
}

}  // namespace huff::standard
