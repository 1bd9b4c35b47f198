#include "formats/classic/encoder.hpp"

#include <algorithm>
#include <array>
#include <string>

#include <huff/error.hpp>
#include <huff/spool.hpp>

#include "engine/workspace.hpp"
#include "formats/errors.hpp"
#include "huffman/bit_writer.hpp"
#include "huffman/code_book.hpp"

namespace huff::classic {
namespace {

// The input that one call counts, or encodes from the spool.
constexpr std::size_t kStepBytes = 256 * 1024;

// The symbols for which one reservation is made, as if each had the longest code.
constexpr std::size_t kBurstSize = 8 * 1024;
static_assert(kBurstSize * sizeof(CodeBits) < Sink::kMaxReserveBytes);

std::optional<std::uint8_t> too_frequent_byte(const Scheme& scheme, const SymbolCounts& counts) {
  const auto* const found = std::find_if(
      counts.begin(), counts.end(), [&](std::uint64_t count) { return count > scheme.max_count; });
  if (found == counts.end()) {
    return std::nullopt;
  }
  return static_cast<std::uint8_t>(found - counts.begin());
}

void first_pass(const Scheme& scheme, std::span<const std::byte> in, SymbolCounts& counts) {
  add_counts(in, counts);
  if (const auto byte = too_frequent_byte(scheme, counts)) {
    throw Error(ErrorCode::too_large, "byte " + hex_byte(*byte) + " occurs more than " +
                                          std::to_string(scheme.max_count) + " times, which the " +
                                          std::string(name(scheme.format)) +
                                          " format cannot record; use another format");
  }
}

std::size_t header_bits(const Plan& plan) {
  std::size_t sum = 0;
  for (const Field& field : plan.header) {
    sum += field.length_bits;
  }
  return sum;
}

class SecondPass {
 public:
  // Writes the header.
  SecondPass(BitOrder order, const Plan& plan, Sink& out) : book_(plan.tree), writer_(order) {
    writer_.open(out, header_bits(plan));
    for (const Field& field : plan.header) {
      writer_.put_number(field.value, field.length_bits);
    }
    writer_.close(out);
  }

  void write(std::span<const std::byte> in, Sink& out) {
    if (book_.max_length_bits() == 0) {
      return;  // A lone symbol has no code bits.
    }
    while (!in.empty()) {
      const auto burst = in.first(std::min(in.size(), kBurstSize));
      writer_.open(out, burst.size() * book_.max_length_bits());
      writer_.put_codes(burst, book_);
      writer_.close(out);
      in = in.subspan(burst.size());
    }
  }

  void finish(Sink& out) {
    writer_.open(out, book_[kEndMarker].length_bits);
    writer_.put_code(book_[kEndMarker]);
    writer_.pad();
    writer_.close(out);
  }

 private:
  CodeBook book_;
  BitWriter writer_;
};

class SpoolingEncoder final : public Encoder {
 public:
  SpoolingEncoder(const Scheme& scheme, const EncodeOptions& options)
      : scheme_(scheme), options_(options), spool_(options.spool) {}

  std::size_t write(std::span<const std::byte> in, Sink& /*out*/) override {
    const auto step = in.first(std::min(in.size(), kStepBytes));
    first_pass(scheme_, step, counts_);
    spool_.append(step);
    return step.size();
  }

  bool finish(Sink& out) override {
    if (finished_) {
      return true;
    }
    if (!second_pass_) {
      second_pass_.emplace(scheme_.order, scheme_.plan(counts_, options_), out);
    }
    const std::uint64_t step_end = std::min(read_bytes_ + kStepBytes, spool_.size_bytes());
    constexpr std::size_t kReadBytes = 64 * 1024;
    const Scratch<std::byte> buffer(Workspace::of_thread(), kReadBytes);
    while (read_bytes_ < step_end) {
      const auto bytes = spool_.read(read_bytes_, {buffer.data(), kReadBytes});
      second_pass_->write(bytes, out);
      read_bytes_ += bytes.size();
    }
    if (read_bytes_ == spool_.size_bytes()) {
      second_pass_->finish(out);
      finished_ = true;
    }
    return finished_;
  }

 private:
  const Scheme& scheme_;
  EncodeOptions options_;
  SymbolCounts counts_{};
  Spool spool_;
  std::optional<SecondPass> second_pass_;
  std::uint64_t read_bytes_ = 0;
  bool finished_ = false;
};

}  // namespace

std::unique_ptr<Encoder> make_encoder(const Scheme& scheme, const EncodeOptions& options) {
  return std::make_unique<SpoolingEncoder>(scheme, options);
}

void encode_whole(const Scheme& scheme, std::span<const std::byte> in, Sink& out,
                  const EncodeOptions& options) {
  SymbolCounts counts{};
  first_pass(scheme, in, counts);
  SecondPass second_pass(scheme.order, scheme.plan(counts, options), out);
  second_pass.write(in, out);
  second_pass.finish(out);
}

std::optional<std::uint64_t> encoded_size(const Scheme& scheme, const SymbolCounts& counts) {
  if (too_frequent_byte(scheme, counts)) {
    return std::nullopt;
  }
  const Plan plan = scheme.plan(counts, {});
  const CodeBook book(plan.tree);
  // Whole bytes and odd bits are summed apart, so that a size which fits 64 bits never wraps.
  std::uint64_t bytes = 0;
  std::uint64_t bits = header_bits(plan) + book[kEndMarker].length_bits;
  for (std::size_t byte = 0; byte < kEndMarker; ++byte) {
    bytes += counts[byte] / 8 * book[byte].length_bits;
    bits += counts[byte] % 8 * book[byte].length_bits;
  }
  return bytes + (bits + 7) / 8;
}

}  // namespace huff::classic
