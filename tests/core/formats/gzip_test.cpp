#include <gtest/gtest.h>

#include "gzip_peers.hpp"
#include "outcome.hpp"

namespace huff::test {
namespace {

constexpr EncodeOptions kGzip = {.format = Format::gzip};
constexpr EncodeOptions kCodesAlone = {.format = Format::gzip, .level = 0};

Bytes member_with_every_header_field(const Bytes& plain) {
  std::array<Bytef, 300> extra = {'h', 'f', 40, 1};
  std::array<Bytef, 9> name = {"name.txt"};
  std::array<Bytef, 10> comment = {"a comment"};
  gz_header header{};
  header.extra = extra.data();
  header.extra_len = extra.size();
  header.name = name.data();
  header.comment = comment.data();
  header.hcrc = 1;
  return zlib_encoded(plain, 6, Z_DEFAULT_STRATEGY, &header);
}

Bytes with_flipped_bit(Bytes bytes, std::size_t offset, int bit = 0) {
  bytes[offset] ^= static_cast<std::byte>(1 << bit);
  return bytes;
}

TEST(Gzip, WritesNoNameAndNoTime) {
  EXPECT_EQ(encoded({}, kGzip), from_hex("1f8b 08 00 00000000 00 ff  0300  00000000 00000000"));
}

TEST(Gzip, WritesOnlyLiteralsAtLevelZero) {
  const Bytes two = bytes_of("abracadabra abracadabra ");
  EXPECT_EQ(encoded(joined({two, two, two}), kCodesAlone),
            from_hex("1f8b08000000000000ff05c1310100000803a02a56639a60fd0f416a9dd448ad"
                     "931aa9755223b54e6aa4d6498dd43aa979dde750e648000000"));
}

TEST(Gzip, ChoosesTheSmallestKindOfBlock) {
  const auto block_type = [](const Bytes& plain) {
    return std::to_integer<int>(encoded(plain, kGzip)[10]) >> 1 & 3;
  };
  EXPECT_EQ(block_type(random_bytes(5000, 1)), 0);
  EXPECT_EQ(block_type(bytes_of("one two oatmeal")), 1);
  EXPECT_EQ(block_type(skewed_bytes(5000, 1)), 2);
}

TEST(Gzip, StoresABlockThatACodeWouldBarelyShrink) {
  const auto size_with_zeros = [](std::size_t zeros) {
    Bytes plain = random_bytes(60'000, 1);
    std::fill_n(plain.begin(), zeros, std::byte{0});
    return encoded(plain, kCodesAlone).size();
  };
  EXPECT_EQ(size_with_zeros(900), 60'000 + 18 + 5);
  EXPECT_LT(size_with_zeros(2000), 60'000 - 60'000 / 256);
}

TEST(Gzip, WritesWhatZlibReads) {
  std::vector<Bytes> inputs = {Bytes(70'000), deepest_tree_bytes(22), from_hex("ff fe 90 8f 00")};
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    inputs.push_back(skewed_bytes(seed * seed / 8, seed));
  }
  // A stored block after a coded one that ends at each bit of a byte.
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    inputs.push_back(joined({skewed_bytes(0xFFFF, seed), random_bytes(2000, seed)}));
  }
  for (const Bytes& plain : inputs) {
    for (const EncodeOptions& options : {kCodesAlone, kGzip}) {
      ASSERT_TRUE(zlib_decoded(encoded(plain, options), plain.size()) == plain) << plain.size();
    }
  }
}

TEST(Gzip, ReadsWhatZlibWrites) {
  const Bytes plain = repetitive_bytes(200'000, 1);
  for (const auto& [level, strategy] :
       {std::pair(0, Z_DEFAULT_STRATEGY), std::pair(1, Z_DEFAULT_STRATEGY),
        std::pair(9, Z_DEFAULT_STRATEGY), std::pair(6, Z_FIXED), std::pair(6, Z_RLE),
        std::pair(6, Z_HUFFMAN_ONLY)}) {
    const Bytes packed = zlib_encoded(plain, level, strategy);
    EXPECT_TRUE(decoded(packed, plain.size()) == plain) << level << ", " << strategy;
    for (const std::size_t piece_bytes : {13, 1000, 9000}) {
      EXPECT_TRUE(outcome_of(packed, {}, piece_bytes).bytes == plain) << level << ", " << strategy;
    }
  }
}

TEST(Gzip, ReadsMembersWithEveryHeaderFieldSplitAtEveryByte) {
  const Bytes text = repetitive_bytes(300, 2);
  const Bytes packed = joined({member_with_every_header_field(text), zlib_encoded({}),
                               zlib_encoded(text, 0), member_with_every_header_field(text)});
  for (std::size_t piece_bytes = 1; piece_bytes <= packed.size(); ++piece_bytes) {
    const Outcome outcome = outcome_of(packed, {}, piece_bytes);
    ASSERT_TRUE(outcome.bytes == joined({text, text, text})) << piece_bytes << outcome.message;
  }
}

TEST(Gzip, RejectsACutInALaterMember) {
  const Bytes first = zlib_encoded(bytes_of("first"));
  Bytes second = member_with_every_header_field(bytes_of("second"));
  for (second.pop_back(); !second.empty(); second.pop_back()) {
    ASSERT_EQ(outcome_of(joined({first, second}), {}, SIZE_MAX).error, ErrorCode::truncated)
        << second.size();
  }
}

TEST(Gzip, RejectsDamagedHeadersAndTrailers) {
  const Bytes member = member_with_every_header_field(bytes_of("text"));
  const auto expect_corrupt = [](const Bytes& packed, std::string_view words) {
    expect_refused(packed, {}, ErrorCode::corrupt, words);
  };
  expect_corrupt(with_flipped_bit(member, 2), "compression method");
  expect_corrupt(with_flipped_bit(member, 3, 7), "flags");
  expect_corrupt(with_flipped_bit(member, 100), "header crc");
  expect_corrupt(with_flipped_bit(member, member.size() - 8),
                 "offset " + std::to_string(member.size() - 8) + ": the CRC-32");
  expect_corrupt(with_flipped_bit(member, member.size() - 1), "recorded size");
}

TEST(Gzip, AcceptsOnlyPaddingAfterTheLastMember) {
  const Bytes member = zlib_encoded(bytes_of("text"));
  expect_decodes(joined({member, Bytes(512)}), {}, bytes_of("text"));
  for (const char* rubbish : {"!", "rubbish"}) {
    expect_refused(joined({member, bytes_of(rubbish)}), {}, ErrorCode::corrupt,
                   "offset " + std::to_string(member.size()));
  }
  expect_refused(joined({member, Bytes(3), member}), {}, ErrorCode::corrupt, "follow the last");
}

TEST(Gzip, RejectsInvalidBlocks) {
  const Bytes first = zlib_encoded(bytes_of("an earlier member"));
  const Bytes header(first.begin(), first.begin() + 10);
  const auto expect_corrupt = [&](std::string_view hex, std::string_view words) {
    expect_refused(joined({first, header, from_hex(hex), Bytes(400)}), {}, ErrorCode::corrupt,
                   words);
  };
  expect_corrupt("07", "invalid header");            // The reserved block type.
  expect_corrupt("01 0100 0000", "invalid header");  // A stored length and a wrong complement.
  expect_corrupt("05 00 00", "invalid header");      // A table with no code at all.
  expect_corrupt("03 02 00", "reaches back past the start");  // A match before any literal.
}

TEST(Gzip, NeverGivesWrongDataForAFlippedBit) {
  const Bytes plain = repetitive_bytes(600, 3);
  for (const Bytes& packed : {zlib_encoded(plain), encoded(plain, kGzip)}) {
    for (std::size_t bit = 0; bit < 8 * packed.size(); ++bit) {
      const Bytes damaged = with_flipped_bit(packed, bit / 8, static_cast<int>(bit % 8));
      const Outcome outcome = outcome_of(damaged, {}, SIZE_MAX);
      ASSERT_TRUE(outcome.error || outcome.bytes == plain) << bit;
      ASSERT_FALSE(outcome.error && zlib_decoded(damaged, plain.size())) << bit;
    }
  }
}

TEST(Gzip, StopsABombAtTheLimitAndInSmallSteps) {
  const Bytes bomb = zlib_encoded(Bytes(8 << 20), 9);
  expect_refused(bomb, {.max_size_bytes = 100'000}, ErrorCode::too_large, "100000 bytes");
  VectorSink out;
  const auto decoder = make_decoder();
  for (std::span<const std::byte> rest = bomb; !rest.empty(); out.bytes.clear()) {
    rest = rest.subspan(decoder->write(rest, out));
    ASSERT_LE(out.bytes.size(), Sink::kMaxReserveBytes);
  }
}

TEST(Gzip, RefusesInputThatYieldsNothingAtItsLimit) {
  const Bytes header = from_hex("1f8b 08 00 00000000 00 ff");
  const Bytes empty_member = encoded({}, {.format = Format::gzip});
  const auto repeated = [](const Bytes& start, const Bytes& part, std::size_t size_bytes) {
    Bytes file = start;
    while (file.size() < size_bytes) {
      file.insert(file.end(), part.begin(), part.end());
    }
    return file;
  };
  const Bytes empty_block = from_hex("00 0000 ffff");
  const Bytes last_block = from_hex("01 0000 ffff 00000000 00000000");
  EXPECT_TRUE(decoded(joined({repeated(header, empty_block, 100000), last_block}), 0).empty());

  // Earlier output earns no credit, and a name is no better than a block.
  const Bytes large_member = encoded(Bytes(1 << 20), {.format = Format::gzip});
  for (const Bytes& file :
       {repeated(joined({large_member, header}), empty_block, 1 << 20),
        repeated({}, empty_member, 1 << 20),
        repeated(from_hex("1f8b 08 08 00000000 00 ff"), bytes_of("name"), 1 << 20)}) {
    EXPECT_EQ(error_of([&] { decoded(file, 2 << 20); }), ErrorCode::too_large);
  }
}

}  // namespace
}  // namespace huff::test
