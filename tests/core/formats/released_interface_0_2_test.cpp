// A program as one could write it on the headers of release 0.2. It must compile and work
// unchanged.
#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include <huff/huff.hpp>
#include <huff/spool.hpp>

#include "support/inputs.hpp"

namespace {

using huff::test::Bytes;

static_assert(huff::kDefaultLevel == 1 && huff::kMaxLevel == 9 && huff::kMaxElementBytes == 64);
static_assert(static_cast<int>(huff::Cpu::neon) == 3);
static_assert(static_cast<int>(huff::ErrorCode::internal) == 8);

// Overrides all that a sink may.
class GrowingSink final : public huff::Sink {
 public:
  std::byte* reserve(std::size_t size_bytes) override {
    reserved_.resize(size_bytes);
    return reserved_.data();
  }
  void commit(std::size_t size_bytes) override {
    append_large(std::span(reserved_).first(size_bytes));
  }
  void append_large(std::span<const std::byte> more) override {
    bytes.insert(bytes.end(), more.begin(), more.end());
  }
  [[nodiscard]] bool offers_large(std::size_t /*size_bytes*/) const override { return true; }

  Bytes bytes;

 private:
  Bytes reserved_;
};

class MemorySource final : public huff::Source {
 public:
  explicit MemorySource(const Bytes& bytes) : bytes_(bytes) {}

  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override {
    const Bytes part = huff::test::slice(bytes_, offset_bytes, out.size());
    std::ranges::copy(part, out.begin());
    return part.size();
  }

 private:
  const Bytes& bytes_;
};

TEST(ReleasedInterface2, StreamsWithThreadsAndReadsRanges) {
  huff::SpoolStore store;
  huff::SpoolAllowance allowance(store);
  const Bytes in = huff::test::skewed_bytes(2'400'000, 2);
  // Positional, so new members must come last.
  const huff::EncodeOptions encoding{
      huff::Format::native, huff::Element{3}, huff::Magic::beefd00d, 0640, &allowance, 2, 2};
  const huff::DecodeOptions decoding{std::nullopt, in.size(), 2, &allowance};
  GrowingSink stream;
  const auto encoder = huff::make_encoder(encoding);
  encoder->write_all(in, stream);
  EXPECT_EQ(encoder->write({}, stream), 0);
  encoder->finish_all(stream);
  Bytes out(huff::decoded_size(stream.bytes));
  huff::decode(stream.bytes, out, decoding);
  EXPECT_TRUE(out == in);

  MemorySource source(stream.bytes);
  GrowingSink range;
  const auto [size, permissions] = huff::decode_range(source, 1'048'000, 999, range, nullptr);
  EXPECT_EQ(size, 999);
  EXPECT_EQ(permissions, 0640);
  EXPECT_EQ(range.bytes, huff::test::slice(in, 1'048'000, 999));
  EXPECT_EQ(huff::decode_range(stream.bytes, in.size() - 5, out), 5);
  EXPECT_EQ(huff::decoded_size(source), in.size());
  EXPECT_FALSE(huff::model_shares(source).empty());
}

TEST(ReleasedInterface2, TakesResultsApart) {
  huff::Analyzer analyzer(huff::parse_level("2"), nullptr);
  analyzer.write(Bytes(100));
  const auto [size, entropy, mean_bits, symbols, sizes, models] = analyzer.finish();
  const auto& [byte, count, code] = symbols.at(0);
  const auto& [model, content_bytes, coded_bytes] = models.at(0);
  const auto& [native, gzip, postorder, preorder, counts] = huff::kFormats;
  EXPECT_EQ(count, size);
  EXPECT_EQ(model, "run");
  EXPECT_EQ(content_bytes, 100);
  EXPECT_TRUE(huff::takes_level(gzip));
  EXPECT_EQ(huff::parse_encode_options("gzip", std::nullopt, std::nullopt, std::nullopt, 7).level,
            7);
}

}  // namespace
