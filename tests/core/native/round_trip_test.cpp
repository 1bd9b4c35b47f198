#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <thread>

#include "samples.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

constexpr std::array kElements = {Element::automatic, Element::one, Element::two, Element::four,
                                  Element::eight};

// Every CPU path writes the same bytes, within the promised growth, and reads them back.
void expect_round_trip(const Bytes& in, const EncodeOptions& options = {}) {
  const Bytes stream = encoded(in, options);
  EXPECT_LE(stream.size(), in.size() + 32 + in.size() / 2000);
  for_each_cpu([&](Cpu cpu) {
    EXPECT_TRUE(encoded(in, options) == stream) << name(cpu) << ", " << in.size() << " bytes";
    EXPECT_TRUE(decoded(stream, in.size()) == in) << name(cpu) << ", " << in.size() << " bytes";
  });
}

TEST(NativeRoundTrip, TinyInputsOfOneTwoAndManySymbols) {
  for (std::size_t size = 0; size <= 70; ++size) {
    expect_round_trip(Bytes(size, std::byte{'x'}));
    expect_round_trip(joined({Bytes(size, std::byte{0}), {std::byte{255}}}));
    expect_round_trip(random_bytes(size, size));
  }
}

TEST(NativeRoundTrip, AllSymbolsEquallyOften) {
  for (const std::size_t times : {1, 2, 16, 255, 256, 257}) {
    expect_round_trip(counter(256 * times, 1, 1));
    expect_round_trip(counter(256 * times, 1, 1), {.element = Element::one});
  }
}

TEST(NativeRoundTrip, EachNumberOfEquallyLikelySymbols) {
  for (unsigned symbols = 2; symbols <= 256; ++symbols) {
    Bytes in(symbols * (symbols % 2 == 0 ? 15 : 40));
    for (std::size_t i = 0; i < in.size(); ++i) {
      in[i] = static_cast<std::byte>(i % symbols * 37);
    }
    expect_round_trip(in, {.element = Element::one});
  }
}

TEST(NativeRoundTrip, DeepestTreeWithItsLongestCodesAtTheVeryEnd) {
  for (std::size_t symbols = 4; symbols <= 25; ++symbols) {
    Bytes in = deepest_tree_bytes(symbols);
    expect_round_trip(in);
    std::sort(in.rbegin(), in.rend());
    expect_round_trip(in, {.element = Element::one});
  }
}

TEST(NativeRoundTrip, SizesAroundEveryVectorSampleAndBlockSize) {
  for (const std::size_t edge :
       {64, 128, 256, 512, 1024, 1040, 2048, 4096, 8192, 24576, 32768, 49152, 65536, 131072}) {
    for (const std::size_t size : {edge - 1, edge, edge + 1}) {
      expect_round_trip(text(size));
      expect_round_trip(skewed_bytes(size, size));
      expect_round_trip(weights(size, 4));
      expect_round_trip(audio(size, 1));
    }
  }
}

TEST(NativeRoundTrip, BarelyCompressibleBlockThenCompressibleOnes) {
  Bytes barely = random_bytes(kBlock, 1);
  std::fill_n(barely.begin(), 700, std::byte{7});
  expect_round_trip(joined({barely, text(kBlock), barely, Bytes(kBlock), weights(100, 2)}));
}

TEST(NativeRoundTrip, ValuesThatTheSampleMisses) {
  for (const Bytes& background : {Bytes(kBlock), text(kBlock)}) {
    for (const std::size_t place : {std::size_t{0}, std::size_t{12345}, kBlock - 1}) {
      Bytes in = background;
      in[place] = std::byte{0xF7};
      expect_round_trip(in);
    }
  }
}

TEST(NativeRoundTrip, EveryElementWidthOnEveryKindOfDataAtEveryOffset) {
  const std::array kinds = {weights(3000, 2), weights(3000, 4),    weights(3000, 8), text(3000),
                            audio(3000, 2),   counter(3000, 8, 9), Bytes(3000)};
  for (const Element element : kElements) {
    for (const Bytes& kind : kinds) {
      for (std::size_t offset = 0; offset < 8; ++offset) {
        expect_round_trip(joined({random_bytes(offset, 1), kind}), {.element = element});
      }
    }
    expect_round_trip(random_bytes(2 * kBlock + 70, 5), {.element = element});
  }
}

TEST(NativeRoundTrip, SeededMixtures) {
  std::mt19937 random(7);
  for (int round = 0; round < 150; ++round) {
    Bytes in;
    for (unsigned parts = 1 + random() % 4; parts > 0; --parts) {
      const std::size_t size = random() % (1U << (6 + random() % 11));
      const unsigned kind = random() % 8;
      in = joined({in, kind == 0   ? random_bytes(size, random())
                       : kind == 1 ? Bytes(size)
                       : kind == 2 ? weights(size, 2U << random() % 3)
                                   : skewed_bytes(size, random())});
    }
    SCOPED_TRACE(round);
    expect_round_trip(in, {.element = round % 3 == 0 ? kElements[random() % 5] : kElements[0]});
  }
}

TEST(NativeStream, OutputDoesNotDependOnHowTheInputIsCut) {
  const Bytes in = joined({text(kBlock + 9), weights(kBlock, 4), Bytes(777)});
  const Bytes stream = encoded(in);
  for (const std::size_t piece : {1, 2, 7, 4096, 65535, 65536, 65537, 1 << 20}) {
    EXPECT_TRUE(streamed(*make_encoder(), in, piece) == stream) << piece;
    EXPECT_TRUE(streamed(*make_decoder(), stream, piece) == in) << piece;
  }
}

TEST(NativeStream, JoinedStreamsSplitAtEveryByteGiveTheJoinedContent) {
  const Bytes first = text(300);
  const Bytes second = weights(600, 2);
  const Bytes stream = joined({encoded(first, {.mode = 0640}), encoded({}), encoded(second)});
  for (std::size_t split = 0; split <= stream.size(); ++split) {
    VectorSink out;
    const auto decoder = make_decoder();
    decoder->write_all(std::span(stream).first(split), out);
    decoder->write_all(std::span(stream).subspan(split), out);
    decoder->finish_all(out);
    ASSERT_EQ(out.bytes, joined({first, second})) << split;
    ASSERT_EQ(decoder->permissions(), 0640);
  }
}

TEST(NativeStream, RecordsOnlyPermissionBitsAndOnlyWhenGiven) {
  const auto permissions_after = [](const EncodeOptions& options) {
    const auto decoder = make_decoder();
    streamed(*decoder, encoded(text(10), options), 1);
    return decoder->permissions();
  };
  EXPECT_EQ(permissions_after({}), std::nullopt);
  EXPECT_EQ(permissions_after({.mode = 0}), 0);
  EXPECT_EQ(permissions_after({.mode = 0106755}), 0755);
}

TEST(NativeStream, InterleavedCodersAndThreadsShareNoState) {
  const auto interleave = [](const Bytes& first, const Bytes& second) {
    const auto first_encoder = make_encoder();
    const auto second_encoder = make_encoder();
    VectorSink first_out;
    VectorSink second_out;
    for (std::size_t i = 0; i < first.size(); i += 50000) {
      first_encoder->write_all(std::span(first).subspan(i, 50000), first_out);
      second_encoder->write_all(std::span(second).subspan(i, 50000), second_out);
    }
    first_encoder->finish_all(first_out);
    second_encoder->finish_all(second_out);
    EXPECT_TRUE(decoded(first_out.bytes, first.size()) == first);
    EXPECT_TRUE(decoded(second_out.bytes, second.size()) == second);
  };
  const std::jthread other(interleave, audio(500000, 1), skewed_bytes(500000, 1));
  interleave(text(500000), weights(500000, 4));
}

TEST(NativeStream, CountsPast4GiBWithoutWrapping) {
  struct CountingSink final : Sink {
    std::byte* reserve(std::size_t /*size_bytes*/) override { return room.data(); }
    void commit(std::size_t size_bytes) override { total_bytes += size_bytes; }
    Bytes room = Bytes(kMaxReserveBytes);
    std::uint64_t total_bytes = 0;
  };
  constexpr std::uint64_t kLimit = (std::uint64_t{1} << 32) + 2 * kBlock;
  const Bytes stream = version1(Bytes(64 * kBlock));
  const auto decoder = make_decoder({.max_size_bytes = kLimit});
  CountingSink out;
  EXPECT_EQ(error_of([&] {
              for (int i = 0; i < 1025; ++i) {
                decoder->write_all(stream, out);
              }
            }),
            ErrorCode::too_large);
  EXPECT_EQ(out.total_bytes, kLimit);
}

TEST(NativeOneShot, NeedsExactlyTheResultsSize) {
  const Bytes in = text(kBlock + 1000);
  const Bytes stream = encoded(in);
  Bytes out(stream.size());
  EXPECT_EQ(encode(in, out), stream.size());
  EXPECT_TRUE(out == stream);
  out.pop_back();
  EXPECT_EQ(error_of([&] { encode(in, out); }), ErrorCode::too_large);
  EXPECT_EQ(error_of([&] { decoded(stream, in.size() - 1); }), ErrorCode::too_large);
}

TEST(NativeOneShot, RefusesAnElementWidthThatDoesNotExist) {
  EXPECT_EQ(error_of([] { encoded(text(100), {.element = Element{3}, .level = 0}); }),
            ErrorCode::bad_parameter);
  for (const int size_bytes : {-1, kMaxElementBytes + 1}) {
    EXPECT_EQ(error_of([&] { encoded(text(100), {.element = Element{size_bytes}}); }),
              ErrorCode::bad_parameter);
  }
}

}  // namespace
}  // namespace huff::test
