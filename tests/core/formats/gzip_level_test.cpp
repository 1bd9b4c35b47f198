// What gzip's levels write, as zlib and ISA-L read it.

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include <huff/spool.hpp>

#include "gzip_peers.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

constexpr std::size_t kSpanBytes = 65'535;
constexpr std::size_t kPieceBytes = 8 * kSpanBytes;
constexpr std::size_t kWindowBytes = 32'768;

Bytes at_level(const Bytes& plain, int level) {
  return encoded(plain, {.format = Format::gzip, .level = level});
}

Bytes repeated(const Bytes& period, std::size_t size_bytes) {
  Bytes bytes(size_bytes);
  for (std::size_t i = 0; i < size_bytes; ++i) {
    bytes[i] = period[i % period.size()];
  }
  return bytes;
}

class GzipLevel : public testing::TestWithParam<int> {
 protected:
  // Expects both inflaters to read `plain` back from one member, and returns that member's size.
  [[nodiscard]] std::size_t checked_size(const Bytes& plain) const {
    const Bytes packed = at_level(plain, GetParam());
    EXPECT_TRUE(zlib_decoded(packed, plain.size()) == plain) << plain.size();
    EXPECT_TRUE(decoded(packed, plain.size()) == plain) << plain.size();  // By ISA-L.
    return packed.size();
  }

  void expect_no_larger_than_level_0(const Bytes& plain) const {
    const std::size_t plain_codes_bytes = at_level(plain, 0).size();
    EXPECT_LE(checked_size(plain), plain_codes_bytes + plain_codes_bytes / 200) << plain.size();
  }

  const EncodeOptions options = {.format = Format::gzip, .level = GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Levels, GzipLevel, testing::Values(1, 3, 6, 9),
                         testing::PrintToStringParamName());

TEST_P(GzipLevel, WritesEveryShortInput) {
  const Bytes text = repeated(bytes_of("one two oatmeal, two one "), 100);
  for (std::size_t size = 0; size <= text.size(); ++size) {
    expect_no_larger_than_level_0(Bytes(text.data(), text.data() + size));
  }
  EXPECT_LT(checked_size(text), 55);
}

// A length of 259 or 260 cannot be cut at 258, as the rest would be too short for a match.
TEST_P(GzipLevel, CutsLongMatchesIntoValidLengths) {
  for (std::size_t length = 3; length < 530; ++length) {
    const Bytes part = random_bytes(length, length);
    const std::size_t size_bytes =
        checked_size(joined({part, part, Bytes(length), part, Bytes(200)}));
    ASSERT_LT(size_bytes, 80 + length + length / 4) << length;
  }
}

// These blocks have just one distance.
TEST_P(GzipLevel, FindsEveryShortPeriod) {
  for (std::size_t period = 1; period <= 65; ++period) {
    EXPECT_LT(checked_size(repeated(random_bytes(period, period), 20'000 + period)), 300) << period;
  }
}

// Two bits for each 258 bytes are the least that DEFLATE can spend.
TEST_P(GzipLevel, ShrinksARunAlmostAThousandfold) {
  EXPECT_LT(checked_size(Bytes(kPieceBytes)), kPieceBytes / 850);
}

TEST_P(GzipLevel, ReachesBackAWholeWindowAndNoFurther) {
  const auto size_with_period = [&](std::size_t period) {
    const Bytes mark = random_bytes(500, 1);
    return checked_size(repeated(joined({mark, Bytes(period - mark.size())}), 8 * period));
  };
  EXPECT_LT(size_with_period(kWindowBytes), 3000);
  EXPECT_GT(size_with_period(kWindowBytes + 1), 8 * 500);
}

TEST_P(GzipLevel, MatchesAcrossPieces) {
  constexpr std::size_t kPeriodBytes = 20'000;
  const Bytes period = random_bytes(kPeriodBytes, 2);
  for (const std::size_t size : {kPieceBytes, kPieceBytes + 1, 2 * kPieceBytes + 50'000}) {
    EXPECT_LT(checked_size(repeated(period, size)), kPeriodBytes + size / 90) << size;
  }
}

TEST_P(GzipLevel, FindsRepeatsAfterNoise) {
  const Bytes noise = random_bytes(kPieceBytes + 3 * kSpanBytes, 3);
  const Bytes text = repetitive_bytes(2 * kSpanBytes, 3);
  EXPECT_LT(checked_size(joined({noise, text})), noise.size() + checked_size(text) * 5 / 4);
}

TEST_P(GzipLevel, MixesEveryKindOfBlock) {
  const Bytes text = repetitive_bytes(kSpanBytes, 4);
  const Bytes noise = random_bytes(kSpanBytes, 4);
  const Bytes run(kSpanBytes, std::byte{'x'});
  expect_no_larger_than_level_0(joined({text, noise, run, run, skewed_bytes(kSpanBytes, 4), text,
                                        run, noise, run, repeated(bytes_of("ab"), 40)}));
}

// Bytes drawn one by one from few values have many matches, none of which pays.
TEST_P(GzipLevel, DropsMatchesThatDoNotPay) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    expect_no_larger_than_level_0(skewed_bytes(seed * 7000, seed));
  }
  Bytes two_letters = random_bytes(kSpanBytes, 5);
  for (std::byte& letter : two_letters) {
    letter &= std::byte{1};
  }
  expect_no_larger_than_level_0(two_letters);
}

TEST_P(GzipLevel, GivesTheSameBytesOnEveryCpuAndHoweverTheInputArrives) {
  const Bytes plain = joined({Bytes(kPieceBytes - 50'000), repetitive_bytes(100'000, 6),
                              Bytes(kPieceBytes - 60'000), repetitive_bytes(30'000, 7)});
  const Bytes packed = at_level(plain, GetParam());
  EXPECT_EQ(checked_size(plain), packed.size());
  for_each_cpu([&](Cpu cpu) { EXPECT_TRUE(encoded(plain, options) == packed) << name(cpu); });
  SpoolStore store({.memory_budget_bytes = 256 * 1024});
  SpoolAllowance allowance(store);
  EncodeOptions spooled = options;
  spooled.spool = &allowance;
  for (const std::size_t piece_bytes : {std::size_t{1000}, kPieceBytes, plain.size()}) {
    EXPECT_TRUE(streamed(*make_encoder(options), plain, piece_bytes) == packed) << piece_bytes;
    EXPECT_TRUE(streamed(*make_encoder(spooled), plain, piece_bytes) == packed) << piece_bytes;
  }
}

TEST_P(GzipLevel, DoesNotDependOnTheCallBefore) {
  const Bytes plain = repetitive_bytes(5000, 8);
  const Bytes packed = encoded(plain, options);
  for (const Bytes& other : {joined({bytes_of("!"), plain}), repetitive_bytes(100'000, 9)}) {
    encoded(other, options);
    encoded(other, {.level = GetParam()});
    EXPECT_TRUE(encoded(plain, options) == packed);
  }
}

TEST(Gzip, FindsRepeatsAtEveryLevelButZero) {
  const Bytes plain = repeated(random_bytes(1000, 1), 50'000);
  EXPECT_GT(at_level(plain, 0).size(), 45'000);
  for (int level = 1; level <= kMaxLevel; ++level) {
    const Bytes packed = at_level(plain, level);
    EXPECT_LT(packed.size(), 2000) << level;
    EXPECT_TRUE(zlib_decoded(packed, plain.size()) == plain) << level;
  }
}

TEST(Gzip, CountsWaitingInputAgainstTheSpoolsBudget) {
  SpoolStore store;
  SpoolAllowance allowance(store);
  VectorSink out;
  const auto encoder = make_encoder({.format = Format::gzip, .spool = &allowance});
  encoder->write_all(Bytes(400'000), out);
  EXPECT_GE(store.memory_bytes(), 400'000);
  encoder->finish_all(out);
  EXPECT_EQ(store.memory_bytes(), 0);
}

TEST(Gzip, LetsItsSinkRunAnotherEncoder) {
  class EncodingSink final : public Sink {
   public:
    std::byte* reserve(std::size_t size_bytes) override {
      at_level(repetitive_bytes(70'000, 1), 1);
      return inner.reserve(size_bytes);
    }
    void commit(std::size_t size_bytes) override { inner.commit(size_bytes); }

    VectorSink inner;
  };
  const Bytes plain = repetitive_bytes(kPieceBytes + 1000, 2);
  EncodingSink out;
  const auto encoder = make_encoder({.format = Format::gzip});
  encoder->write_all(plain, out);
  encoder->finish_all(out);
  EXPECT_TRUE(out.inner.bytes == at_level(plain, 1));
}

TEST(Gzip, IsAboutAsSmallAsZlibOnText) {
  if (!test_data()) {
    GTEST_SKIP() << "HUFF_TEST_DATA is not set";
  }
  constexpr std::array kFiles = {"corpus/lcet10.txt", "corpus/html", "corpus/urls.10K",
                                 "text/citm_catalog.json", "text/quakes_2016.csv"};
  for (const auto& [level, most] : {std::pair(1, 1.0), std::pair(6, 1.02)}) {
    double product = 1;
    for (const char* file : kFiles) {
      const Bytes plain = read_file(*test_data() / file);
      product *= static_cast<double>(at_level(plain, level).size()) /
                 static_cast<double>(zlib_encoded(plain, level).size());
    }
    EXPECT_LE(std::pow(product, 1.0 / kFiles.size()), most) << level;
  }
}

}  // namespace
}  // namespace huff::test
