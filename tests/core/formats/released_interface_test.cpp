// A program as one could write it on the headers of release 0.1. It must compile and work
// unchanged, with the definition that find_package(huff 0.1) adds.
#include <gtest/gtest.h>

#include <array>
#include <memory>
#include <vector>

#include <huff/huff.hpp>
#include <huff/spool.hpp>

#include "support/inputs.hpp"

namespace {

using huff::test::Bytes;

static_assert(huff::Sink::kMaxReserveBytes == 256 * 1024);
static_assert(huff::SpoolAllowance::kMemoryBytes == 8 << 20);
static_assert(huff::kFormats.size() == 5);

// Trusts the promise that no coder reserves more than kMaxReserveBytes.
class FixedRoomSink final : public huff::Sink {
 public:
  std::byte* reserve(std::size_t size_bytes) override {
    EXPECT_LE(size_bytes, room_->size());
    return room_->data();
  }
  void commit(std::size_t size_bytes) override { append(std::span(*room_).first(size_bytes)); }

  Bytes bytes;

 private:
  // Hides a member of the base, which must not start to call it.
  void append(std::span<const std::byte> more) {
    EXPECT_EQ(more.data(), room_->data());
    bytes.insert(bytes.end(), more.begin(), more.end());
  }

  std::unique_ptr<std::array<std::byte, kMaxReserveBytes>> room_ =
      std::make_unique<std::array<std::byte, kMaxReserveBytes>>();
};

Bytes through(huff::Coder& coder, std::span<const std::byte> in) {
  FixedRoomSink out;
  while (!in.empty()) {
    in = in.subspan(coder.write(in, out));
  }
  while (!coder.finish(out)) {
  }
  return out.bytes;
}

Bytes original() {
  return huff::test::joined(
      {huff::test::random_bytes(1'200'000, 1), huff::test::skewed_bytes(1'200'000, 2)});
}

TEST(ReleasedInterface, StreamsIntoASinkOfFixedRoom) {
  huff::SpoolStore store(huff::SpoolOptions{"", 1 << 20, 1 << 30, {}});
  huff::SpoolAllowance allowance(store);
  const Bytes in = original();
  for (const huff::Format format : huff::kFormats) {
    // Positional, so new members must come last.
    const huff::EncodeOptions encoding{format, huff::Element::automatic, huff::Magic::beefd00d,
                                       0640, &allowance};
    const huff::DecodeOptions decoding{format, in.size()};
    const std::unique_ptr<huff::Decoder> decoder = huff::make_decoder(decoding);
    EXPECT_TRUE(through(*decoder, through(*huff::make_encoder(encoding), in)) == in);
    EXPECT_EQ(decoder->format(), format);
    EXPECT_EQ(decoder->permissions().value_or(0640), 0640);
  }
}

TEST(ReleasedInterface, CodesBuffersOfTheDocumentedSize) {
  const huff::EncodeOptions options = huff::parse_encode_options("native", "4", std::nullopt);
  for (const std::size_t size : {0, 1, 65536, 65537, 1'200'000}) {
    const Bytes in = huff::test::random_bytes(size, 3);
    Bytes packed(size + 13 + 9 * (size / 65536 + 1));
    EXPECT_LE(huff::max_encoded_size(size), packed.size());
    packed.resize(huff::encode(in, packed, options));
    Bytes out(size);
    EXPECT_EQ(huff::decode(packed, out), size);
    EXPECT_TRUE(out == in);
  }
}

TEST(ReleasedInterface, TakesAnAnalysisApartIntoFive) {
  huff::Analyzer analyzer;
  analyzer.write(huff::test::bytes_of("aab"));
  const auto [size, entropy, mean_bits, symbols, sizes] = analyzer.finish();
  static_assert(std::is_same_v<decltype(size), const std::uint64_t>);
  EXPECT_EQ(size, 3);
  EXPECT_LT(entropy, mean_bits);
  EXPECT_EQ(symbols.size(), 2);
  EXPECT_EQ(sizes.size(), 5);

  huff::Analysis analysis;
  auto& [a, b, c, d, e] = analysis;
  a = 7;
  EXPECT_EQ(analysis.original_bytes, 7);
}

// Passes its input on unchanged.
template <typename Base>
class Copier : public Base {
 public:
  std::size_t write(std::span<const std::byte> in, huff::Sink& out) override {
    out.append(in);
    return in.size();
  }
  bool finish(huff::Sink& /*out*/) override { return true; }
};

TEST(ReleasedInterface, DerivesItsOwnCoders) {
  struct CopyingDecoder final : Copier<huff::Decoder> {
    [[nodiscard]] huff::Format format() const override { return huff::Format::counts; }
  };
  const Bytes in = huff::test::bytes_of("text");
  Copier<huff::Encoder> encoder;
  CopyingDecoder decoder;
  EXPECT_EQ(through(decoder, through(encoder, in)), in);
  EXPECT_EQ(decoder.permissions(), std::nullopt);
}

TEST(ReleasedInterface, AnalysesAndNamesThings) {
  huff::Analyzer analyzer = {};
  analyzer.write(huff::test::bytes_of("aab"));
  const huff::Analysis analysis = analyzer.finish();
  EXPECT_EQ(analysis.symbols.at(0).count, 2);
  EXPECT_LT(huff::space_saving(analysis.original_bytes, analysis.compressed_bytes[0].value_or(0)),
            0);
  EXPECT_EQ(huff::name(huff::parse_format("GZIP")), "gzip");
  EXPECT_EQ(huff::name(huff::Error(huff::ErrorCode::corrupt, "why").code()), "corrupt");
  EXPECT_EQ(huff::supported_cpus().front(), huff::Cpu::portable);
  huff::select_cpu(huff::active_cpu());
  EXPECT_FALSE(huff::version().empty());
}

}  // namespace
