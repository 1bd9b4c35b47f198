#include <gtest/gtest.h>
#include <zlib.h>

#include "samples.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

double ratio(const Bytes& in, Element element = Element::automatic) {
  return static_cast<double>(encoded(in, {.element = element}).size()) /
         static_cast<double>(in.size());
}

double zlib_huffman_ratio(Bytes in) {
  Bytes out(2 * in.size());
  z_stream stream{};
  deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -15, 8, Z_HUFFMAN_ONLY);
  stream.next_in = reinterpret_cast<Bytef*>(in.data());
  stream.avail_in = in.size();
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = out.size();
  EXPECT_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  deflateEnd(&stream);
  return static_cast<double>(stream.total_out) / static_cast<double>(in.size());
}

TEST(NativeSize, EmptyInputTakesAtMost16Bytes) {
  EXPECT_EQ(version1({}).size(), 11);
  EXPECT_EQ(version1({}, {.mode = 0644}).size(), 13);
}

TEST(NativeSize, EachBlockIsTheSmallestOfStoredRunAndHuffman) {
  const std::vector<Bytes> units =
      units_of(version1(joined({random_bytes(kBlock, 1), Bytes(kBlock), text(kBlock)})));
  ASSERT_EQ(units.size(), 5);
  EXPECT_EQ(units[1].size(), 9 + kBlock);
  EXPECT_EQ(units[2].size(), 9 + 1);
  EXPECT_EQ(units[3][0], std::byte{3});
}

TEST(NativeSize, StaysWithinTwoPercentOfZlibOnSkewedBytes) {
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    const Bytes in = skewed_bytes(2 * kBlock, seed);
    EXPECT_LE(ratio(in), 1.02 * zlib_huffman_ratio(in)) << seed;
  }
}

TEST(NativeSize, SpendsNothingOnAnEscapeUntilAByteNeedsIt) {
  Bytes in = random_bytes(kBlock, 1);
  for (std::byte& byte : in) {
    byte = static_cast<std::byte>("0123456789abcdef"[static_cast<unsigned>(byte) % 16]);
  }
  const EncodeOptions options{.element = Element::one, .level = 0};
  EXPECT_LT(encoded(in, options).size(), kBlock / 2 + 64);
  for (const std::size_t at : {std::size_t{0}, kBlock / 3, kBlock - 1}) {
    Bytes odd = in;
    odd[at] = std::byte{0xFF};
    for_each_cpu([&](Cpu) { EXPECT_TRUE(decoded(encoded(odd, options), kBlock) == odd) << at; });
  }
}

TEST(NativeSize, CutsBlocksWhereTheStatisticsChange) {
  const Bytes in = joined({text(kBlock / 4), skewed_bytes(kBlock / 4, 1), text(kBlock / 2)});
  EXPECT_EQ(units_of(version1(in, {.element = Element::one})).size(), 2 + 3);
  EXPECT_LE(ratio(in), 1.02 * zlib_huffman_ratio(in));
}

TEST(NativeSize, NoPeriodInTheDataMisleadsTheSample) {
  for (const std::size_t period : {24, 64, 72, 128, 256, 512, 1024}) {
    Bytes in = text(2 * kBlock);
    for (std::size_t i = 0; i < in.size(); ++i) {
      in[i] ^= i % period < period / 2 ? std::byte{0x80} : std::byte{0};
    }
    EXPECT_LE(ratio(in), 1.02 * zlib_huffman_ratio(in)) << period;
  }
}

TEST(NativeSize, AutoLeavesTextAsPlainBytes) {
  for (const std::size_t size : {100, 1024, 5000, 200000}) {
    EXPECT_TRUE(encoded(text(size)) == encoded(text(size), {.element = Element::one})) << size;
  }
}

TEST(NativeSize, AutoFindsWidthAndTransformAtEveryOffset) {
  const std::vector<std::pair<Bytes, double>> limits = {
      {weights(2 * kBlock, 2), 0.67},        {weights(2 * kBlock, 4), 0.835},
      {weights(2 * kBlock, 8), 0.89},        {audio(2 * kBlock, 1), 0.45},
      {audio(2 * kBlock, 2), 0.47},          {counter(2 * kBlock, 2, 251), 0.1},
      {counter(2 * kBlock, 4, 12345), 0.01}, {counter(2 * kBlock, 8, 1000003), 0.01}};
  for (std::size_t kind = 0; kind < limits.size(); ++kind) {
    for (std::ptrdiff_t offset = 0; offset < 8; ++offset) {
      const auto& [in, limit] = limits[kind];
      EXPECT_LE(ratio({in.begin() + offset, in.end()}), limit)
          << "kind " << kind << " at offset " << offset;
    }
  }
}

TEST(NativeSize, AutoFindsSamplesWhoseBytesAreAllPrintable) {
  Bytes in = random_bytes(kBlock, 2);
  for (std::size_t i = 0; i < in.size(); ++i) {
    in[i] = i % 2 == 0 ? (in[i] & std::byte{0x0F}) | std::byte{0x40} : std::byte{0x21};
  }
  EXPECT_LE(ratio(in), 0.26);
}

class NativeCorpus : public testing::Test {
 protected:
  void SetUp() override {
    if (!test_data()) {
      GTEST_SKIP() << "HUFF_TEST_DATA is not set";
    }
  }

  static std::filesystem::path folder() { return test_data().value_or("") / "corpus"; }
};

TEST_F(NativeCorpus, EveryFileComesBackAndIsWithinTwoPercentOfZlib) {
  for (const auto& entry : std::filesystem::directory_iterator(folder())) {
    if (entry.path().extension() != ".md") {
      const Bytes in = read_file(entry.path());
      const Bytes stream = encoded(in);
      EXPECT_LE(ratio(in), 1.02 * zlib_huffman_ratio(in)) << entry.path();
      for_each_cpu([&](Cpu cpu) {
        EXPECT_TRUE(encoded(in) == stream) << entry.path() << name(cpu);
        EXPECT_TRUE(decoded(stream, in.size()) == in) << entry.path() << name(cpu);
      });
    }
  }
}

TEST_F(NativeCorpus, TypedFilesMeetTheirLimitsAtEveryOffset) {
  for (const auto& [file, limit] :
       {std::pair{"weights.bf16", 0.70}, {"weights-f32.safetensors", 0.85}, {"speech.wav", 0.75}}) {
    const Bytes in = read_file(folder() / file);
    for (std::size_t offset = 0; offset < 8; ++offset) {
      EXPECT_LE(ratio(joined({random_bytes(offset, 1), in})), limit) << file << " + " << offset;
    }
  }
}

TEST_F(NativeCorpus, AKibibyteOfProseShrinksBelowTwoThirds) {
  const Bytes prose = read_file(folder() / "../classic/plain/prose");
  for (auto start = prose.begin(); prose.end() - start >= 1024; start += 1024) {
    EXPECT_LT(ratio({start, start + 1024}), 0.66) << start - prose.begin();
  }
  const Bytes book = read_file(folder() / "lcet10.txt");
  EXPECT_LT(ratio({book.begin(), book.begin() + 1024}), 0.66);
}

}  // namespace
}  // namespace huff::test
