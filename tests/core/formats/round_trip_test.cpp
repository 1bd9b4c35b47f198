// What gzip and the classic formats all promise.

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "outcome.hpp"
#include "support/guarded_buffer.hpp"

namespace huff::test {
namespace {

class EachFormat : public testing::TestWithParam<Format> {
 protected:
  void expect_round_trip(const Bytes& plain) const {
    const Bytes packed = encoded(plain, encoding);
    for_each_cpu([&](Cpu cpu) {
      SCOPED_TRACE(testing::Message() << name(cpu) << ", " << plain.size() << " bytes");
      EXPECT_TRUE(encoded(plain, encoding) == packed);
      EXPECT_TRUE(decoded(packed, plain.size(), decoding) == plain);
    });
    EXPECT_TRUE(streamed(*make_encoder(encoding), plain, SIZE_MAX) == packed) << plain.size();
  }

  const EncodeOptions encoding = {.format = GetParam()};
  const DecodeOptions decoding = {.format = GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Formats, EachFormat,
                         testing::Values(Format::gzip, Format::postorder, Format::preorder,
                                         Format::counts),
                         [](const auto& test) { return std::string(name(test.param)); });

TEST_P(EachFormat, RoundTripsTinyInputs) {
  for (std::size_t size = 0; size <= 8; ++size) {
    expect_round_trip(random_bytes(size, 1));
  }
}

// Zero padding is a valid code for some of these.
TEST_P(EachFormat, RoundTripsOneSymbolAndTwo) {
  for (const std::size_t size : {1, 2, 7, 8, 9, 1000, 300'000}) {
    for (const std::byte symbol : {std::byte{0x00}, std::byte{'L'}, std::byte{0xFF}}) {
      expect_round_trip(Bytes(size, symbol));
    }
    expect_round_trip(joined({bytes_of("b"), Bytes(size, std::byte{'a'})}));
  }
}

TEST_P(EachFormat, RoundTripsAllSymbolsEquallyOften) {
  for (const std::size_t each : {1, 255, 256, 257}) {
    Bytes plain(256 * each);
    std::generate(plain.begin(), plain.end(), [i = 0]() mutable { return std::byte(i++); });
    expect_round_trip(plain);
  }
}

TEST_P(EachFormat, RoundTripsTheDeepestTreesWithTheLongestCodesLast) {
  for (const std::size_t symbols : {12, 13, 14, 17, 18, 22, 26}) {
    Bytes plain = deepest_tree_bytes(symbols);
    expect_round_trip(plain);
    std::partition(plain.begin(), plain.end(), [](std::byte b) { return b > std::byte{5}; });
    expect_round_trip(plain);
  }
}

TEST_P(EachFormat, RoundTripsNoiseBeforeAndAfterCompressibleData) {
  const Bytes noise = random_bytes(0xFFFF, 1);
  const Bytes text = skewed_bytes(0xFFFF, 2);
  expect_round_trip(joined({noise, text, noise, noise, Bytes(99, std::byte{1})}));
}

TEST_P(EachFormat, RoundTripsSizesAroundEveryBuffer) {
  for (const std::size_t edge : {64, 1024, 4096, 8192, 32'768, 65'535, 65'536, 131'070, 262'144}) {
    for (const std::size_t size : {edge - 1, edge, edge + 1}) {
      expect_round_trip(size % 2 == 0 ? skewed_bytes(size, edge) : random_bytes(size, edge));
    }
  }
}

TEST_P(EachFormat, GivesTheSameBytesHoweverTheInputIsCut) {
  for (const std::size_t piece_bytes : {1, 2, 3, 61, 4096, 65'535, 65'536}) {
    const Bytes plain = skewed_bytes(piece_bytes < 61 ? 2000 : 3 * 65'535, piece_bytes);
    const Bytes packed = encoded(plain, encoding);
    EXPECT_TRUE(streamed(*make_encoder(encoding), plain, piece_bytes) == packed) << piece_bytes;
    EXPECT_TRUE(streamed(*make_decoder(decoding), packed, piece_bytes) == plain) << piece_bytes;
  }
}

TEST_P(EachFormat, DecodesAStreamSplitAtEveryByte) {
  const Bytes plain = skewed_bytes(1500, 3);
  const Bytes packed = encoded(plain, encoding);
  for (std::size_t split = 0; split <= packed.size(); ++split) {
    const auto decoder = make_decoder(decoding);
    VectorSink out;
    decoder->write_all(std::span(packed).first(split), out);
    EXPECT_EQ(decoder->write({}, out), 0);
    decoder->write_all(std::span(packed).subspan(split), out);
    decoder->finish_all(out);
    ASSERT_TRUE(out.bytes == plain) << split;
    ASSERT_EQ(decoder->format(), GetParam());
  }
}

TEST_P(EachFormat, RejectsAStreamCutAtAnyByte) {
  const Bytes packed = encoded(skewed_bytes(1500, 3), encoding);
  for (Bytes cut(packed.begin(), packed.end() - 1); !cut.empty(); cut.pop_back()) {
    const Outcome outcome = outcome_of(cut, decoding, SIZE_MAX);
    ASSERT_EQ(outcome.error, ErrorCode::truncated) << cut.size() << ": " << outcome.message;
    ASSERT_NE(outcome.message.find("offset " + std::to_string(cut.size())), std::string::npos);
  }
}

TEST_P(EachFormat, JudgesDamageAlikeHoweverTheInputIsCut) {
  const DecodeOptions limited = {.format = GetParam(), .max_size_bytes = 1 << 20};
  std::mt19937 random(1);
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    Bytes packed = encoded(skewed_bytes(1 + random() % 3000, seed), encoding);
    packed[random() % packed.size()] ^= static_cast<std::byte>(1 << random() % 8);
    const Outcome whole = outcome_of(packed, limited, SIZE_MAX);
    const Outcome pieces = outcome_of(packed, limited, 1 + random() % 40);
    ASSERT_EQ(whole.error, pieces.error) << whole.message << " / " << pieces.message;
    ASSERT_TRUE(whole.bytes == pieces.bytes) << seed;
  }
}

TEST_P(EachFormat, NeedsBuffersOfExactlyTheResultsSize) {
  for (const std::size_t size : {1, 1000, 100'000}) {
    const Bytes plain = skewed_bytes(size, 4);
    const Bytes packed = encoded(plain, encoding);
    const GuardedBuffer exact(packed.size());
    EXPECT_EQ(encode(plain, exact.bytes(), encoding), packed.size());
    EXPECT_TRUE(std::equal(packed.begin(), packed.end(), exact.bytes().begin()));
    EXPECT_EQ(error_of([&] { encode(plain, exact.bytes().subspan(1), encoding); }),
              ErrorCode::too_large);
    EXPECT_EQ(error_of([&] { decoded(packed, size - 1, decoding); }), ErrorCode::too_large);
  }
  EXPECT_EQ(decode(encoded({}, encoding), {}, decoding), 0);
}

TEST_P(EachFormat, HoldsTheSizeLimitToTheByte) {
  const Bytes plain = skewed_bytes(5000, 5);
  const Bytes packed = encoded(plain, encoding);
  expect_decodes(packed, {.format = GetParam(), .max_size_bytes = 5000}, plain);
  expect_refused(packed, {.format = GetParam(), .max_size_bytes = 4999}, ErrorCode::too_large,
                 "limit of 4999 bytes");
}

TEST_P(EachFormat, RefusesABoundThatWouldWrap) {
  EXPECT_EQ(error_of([&] { max_encoded_size(SIZE_MAX - 5, encoding); }), ErrorCode::too_large);
}

// It also takes the two-pass encoders past the memory of their spool.
TEST_P(EachFormat, DoesBoundedWorkInEachCall) {
  const auto step_through = [](Coder& coder, std::span<const std::byte> in) {
    constexpr std::size_t kBoundBytes = 1 << 20;
    VectorSink out;
    for (bool finished = false; !finished;) {
      const std::size_t before_bytes = out.bytes.size();
      if (in.empty()) {
        finished = coder.finish(out);
      } else {
        const std::size_t used_bytes = coder.write(in, out);
        EXPECT_LE(used_bytes, kBoundBytes);
        in = in.subspan(used_bytes);
      }
      EXPECT_LE(out.bytes.size() - before_bytes, kBoundBytes);
    }
    EXPECT_TRUE(coder.finish(out));
    return std::move(out.bytes);
  };
  const Bytes run(9 << 20, std::byte{'x'});
  for (const Bytes& plain : {run, joined({random_bytes(2 << 20, 1), run})}) {
    const Bytes packed = step_through(*make_encoder(encoding), plain);
    EXPECT_TRUE(step_through(*make_decoder(decoding), packed) == plain);
  }
}

TEST_P(EachFormat, RoundTripsTheCorpus) {
  if (!test_data()) {
    GTEST_SKIP() << "HUFF_TEST_DATA is not set";
  }
  for (const auto& file : std::filesystem::directory_iterator(*test_data() / "corpus")) {
    expect_round_trip(read_file(file));
  }
}

}  // namespace
}  // namespace huff::test
