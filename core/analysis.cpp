#include <cmath>
#include <numeric>
#include <utility>

#include <huff/analysis.hpp>

#include "formats/classic/encoder.hpp"
#include "formats/native/model_tally.hpp"
#include "formats/table.hpp"
#include "huffman/code_book.hpp"

namespace huff {
namespace {

// Measures a format whose size depends on more than the byte counts, by encoding into nothing.
class TrialEncoding final : private Sink {
 public:
  TrialEncoding(const EncodeOptions& options, native::ModelTally* tally)
      : encoder_(make_encoder(options)), tally_(tally) {}

  void write(std::span<const std::byte> in) { encoder_->write_all(in, *this); }

  std::uint64_t finish() {
    encoder_->finish_all(*this);
    return size_bytes_;
  }

 private:
  std::byte* reserve(std::size_t size_bytes) override {
    reserved_ = std::make_unique_for_overwrite<std::byte[]>(size_bytes);
    return reserved_.get();
  }
  void commit(std::size_t size_bytes) override {
    append_large({std::exchange(reserved_, nullptr).get(), size_bytes});
  }

  // The native encoder writes whole units.
  void append_large(std::span<const std::byte> bytes) override {
    size_bytes_ += bytes.size();
    if (tally_ != nullptr) {
      tally_->add_units(Workspace::of_thread(), as_symbols(bytes));
    }
  }

  std::unique_ptr<Encoder> encoder_;
  native::ModelTally* tally_;
  std::unique_ptr<std::byte[]> reserved_;
  std::uint64_t size_bytes_ = 0;
};

std::string spelled(Code code) {
  std::string digits;
  for (unsigned i = 0; i < code.length_bits; ++i) {
    digits += (code.bits >> i & 1) != 0 ? '1' : '0';
  }
  return digits;
}

Analysis describe_symbols(const SymbolCounts& counts) {
  Analysis analysis;
  analysis.original_bytes = std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
  const CodeBook book(classic_tree(counts));
  for (std::size_t byte = 0; byte < kEndMarker; ++byte) {
    if (counts[byte] != 0) {
      const double share =
          static_cast<double>(counts[byte]) / static_cast<double>(analysis.original_bytes);
      analysis.entropy_bits_per_byte -= share * std::log2(share);
      analysis.mean_code_bits += share * book[byte].length_bits;
      analysis.symbols.push_back(
          {static_cast<std::uint8_t>(byte), counts[byte], spelled(book[byte])});
    }
  }
  return analysis;
}

}  // namespace

struct Analyzer::State {
  SymbolCounts counts{};
  native::ModelTally tally;
  std::array<std::optional<TrialEncoding>, kFormats.size()> trials;
  std::optional<int> zstd_level;
  std::optional<TrialEncoding> zstd;
};

Analyzer::Analyzer(int level, SpoolAllowance* spool, std::optional<int> zstd_level)
    : state_(std::make_unique<State>()) {
  state_->zstd_level = zstd_level;
  if (zstd_level) {
    state_->zstd.emplace(
        EncodeOptions{.format = Format::zstd, .spool = spool, .level = *zstd_level}, nullptr);
  }
  for (std::size_t i = 0; i < kFormats.size(); ++i) {
    if (format_table()[i].scheme == nullptr) {
      state_->trials[i].emplace(
          EncodeOptions{.format = kFormats[i], .spool = spool, .level = level},
          kFormats[i] == Format::native ? &state_->tally : nullptr);
    }
  }
}

Analyzer::~Analyzer() = default;

void Analyzer::write(std::span<const std::byte> in) {
  add_counts(in, state_->counts);
  for (std::optional<TrialEncoding>& trial : state_->trials) {
    if (trial) {
      trial->write(in);
    }
  }
  if (state_->zstd) {
    state_->zstd->write(in);
  }
}

Analysis Analyzer::finish() {
  Analysis analysis = describe_symbols(state_->counts);
  for (std::size_t i = 0; i < kFormats.size(); ++i) {
    std::optional<TrialEncoding>& trial = state_->trials[i];
    analysis.compressed_bytes[i] =
        trial ? trial->finish() : classic::encoded_size(*format_table()[i].scheme, state_->counts);
  }
  analysis.models = state_->tally.shares();
  analysis.zstd_level = state_->zstd_level;
  analysis.zstd_bytes = state_->zstd ? std::optional(state_->zstd->finish()) : std::nullopt;
  return analysis;
}

std::optional<double> space_saving(std::uint64_t original_bytes, std::uint64_t compressed_bytes) {
  if (original_bytes == 0) {
    return std::nullopt;
  }
  // Dividing last keeps a round result exact: 41, and not 41.00000000000001.
  const auto original = static_cast<double>(original_bytes);
  return 100 * (original - static_cast<double>(compressed_bytes)) / original;
}

}  // namespace huff
