#include <gtest/gtest.h>

#include "formats/classic/counts.hpp"
#include "formats/classic/encoder.hpp"
#include "formats/classic/postorder.hpp"
#include "formats/classic/preorder.hpp"
#include "outcome.hpp"

namespace huff::test {
namespace {

constexpr DecodeOptions kPreorder = {.format = Format::preorder};
constexpr DecodeOptions kCounts = {.format = Format::counts};

Bytes little_endian(std::uint64_t value, std::size_t size_bytes) {
  const auto bytes = std::as_bytes(std::span(&value, 1)).first(size_bytes);
  return {bytes.begin(), bytes.end()};
}

Bytes postorder_file(std::string_view dump, std::uint64_t size_bytes, const Bytes& codes = {}) {
  return joined({from_hex("0dd0efbe a481"), little_endian(dump.size(), 2),
                 little_endian(size_bytes, 8), bytes_of(dump), codes});
}

// Packs '0' and '1', most significant bit first.
Bytes from_bits(std::string_view bits) {
  Bytes bytes((bits.size() + 7) / 8);
  for (std::size_t i = 0; i < bits.size(); ++i) {
    bytes[i / 8] |= static_cast<std::byte>((bits[i] - '0') << (7 - i % 8));
  }
  return bytes;
}

std::string preorder_leaf(unsigned symbol) {
  std::string bits = {'1'};
  for (int bit = 8; bit >= 0; --bit) {
    bits += (symbol >> bit & 1) != 0 ? '1' : '0';
  }
  return bits;
}

// A chain in which byte n has n ones and a zero, and the end marker only ones.
std::string preorder_chain(unsigned bytes) {
  std::string bits;
  for (unsigned symbol = 0; symbol < bytes; ++symbol) {
    bits += '0' + preorder_leaf(symbol % 256);
  }
  return bits + preorder_leaf(256);
}

TEST(Postorder, ReadsTheWorkedExampleAndIgnoresBytesAfterIt) {
  const Bytes file = postorder_file("LaLbLdLcIII", 10, from_hex("50 fd 03"));
  expect_decodes(file, {}, bytes_of("aaaabbbccd"));
  expect_decodes(joined({file, random_bytes(40'000, 1)}), {}, bytes_of("aaaabbbccd"));
}

TEST(Postorder, WritesTwoLeavesForTheEmptyInput) {
  EXPECT_EQ(encoded({}, {.format = Format::postorder}), postorder_file({"L\0L\xFFI", 5}, 0));
}

TEST(Postorder, WritesAndReadsEachMagic) {
  for (const Magic magic : {Magic::beefd00d, Magic::deadbeef, Magic::beefbbad}) {
    const Bytes file = encoded(bytes_of("abc"), {.format = Format::postorder, .magic = magic});
    EXPECT_EQ(Bytes(file.begin(), file.begin() + 4), little_endian(std::uint32_t(magic), 4));
    expect_decodes(file, {}, bytes_of("abc"));
  }
}

TEST(Postorder, RecordsTheWholeModeButReportsOnlyPermissions) {
  const Bytes file = encoded(bytes_of("abc"), {.format = Format::postorder, .mode = 0106751});
  EXPECT_EQ(Bytes(file.begin() + 4, file.begin() + 6), little_endian(0106751, 2));
  const auto decoder = make_decoder();
  streamed(*decoder, file, 5);
  EXPECT_EQ(decoder->permissions(), 0751);
}

TEST(Postorder, ReadsATree255LevelsDeep) {
  std::string dump;
  for (int symbol = 0; symbol < 256; ++symbol) {
    dump += {'L', static_cast<char>(symbol)};
  }
  dump.append(255, 'I');
  // 255 ones for byte 0xff, a zero for 0x00, then 254 ones and a zero for 0xfe.
  const Bytes ones(31, std::byte{0xFF});
  const Bytes codes = joined({ones, from_hex("7f"), ones, from_hex("3f")});
  expect_decodes(postorder_file(dump, 3, codes), {}, from_hex("ff 00 fe"));
}

TEST(Postorder, ReadsATreeWithTwoLeavesForOneSymbol) {
  expect_decodes(postorder_file("LaLbLaII", 3, from_hex("1a")), {}, bytes_of("aba"));
}

TEST(Postorder, RejectsMalformedTrees) {
  const auto expect_corrupt = [](std::string_view dump, std::string_view words) {
    expect_refused(postorder_file(dump, 1, from_hex("00")), {}, ErrorCode::corrupt, words);
  };
  expect_corrupt("", "offset 6: the tree size is 0");
  expect_corrupt("La", "the tree size is 2");
  expect_corrupt(std::string(768, 'L'), "the tree size is 768");
  expect_corrupt(std::string(766, 'L'), "383 trees");
  expect_corrupt(std::string(767, 'L'), "inside a leaf");
  expect_corrupt("LaLbLcI", "2 trees");
  expect_corrupt("LaLbII", "offset 21: an inner node of the tree lacks a child");
  expect_corrupt("IIIII", "lacks a child");
  expect_corrupt("LaLbX", "offset 20: the tree dump has 0x58");
}

TEST(Postorder, RejectsAnAbsurdSize) {
  const Bytes file = postorder_file("LaLbI", UINT64_MAX, from_hex("00 00"));
  expect_refused(file, {}, ErrorCode::truncated, "after 16 of 18446744073709551615 symbols");
  const Bytes header(file.begin(), file.begin() + 16);
  expect_refused(header, {.max_size_bytes = 1 << 30}, ErrorCode::too_large, "declares");
}

TEST(Preorder, WritesAndReadsTheWorkedExamples) {
  for (const auto& [plain, hex] :
       {std::pair("aaaabbbccd", "4c 29 88 99 30 09 8c 2a ff 34"), std::pair("", "c0 00")}) {
    EXPECT_EQ(encoded(bytes_of(plain), {.format = Format::preorder}), from_hex(hex));
    expect_decodes(from_hex(hex), kPreorder, bytes_of(plain));
  }
}

TEST(Preorder, ReadsATree256LevelsDeep) {
  const std::string codes = std::string(255, '1') + "00" + std::string(256, '1');
  expect_decodes(from_bits(preorder_chain(256) + codes), kPreorder, from_hex("ff 00"));
}

TEST(Preorder, RejectsMalformedTrees) {
  const auto expect_corrupt = [](const Bytes& file, std::string_view words) {
    expect_refused(file, kPreorder, ErrorCode::corrupt, words);
  };
  expect_corrupt(from_bits(preorder_leaf('a')), "no end marker");
  expect_corrupt(from_bits('0' + preorder_leaf('a') + preorder_leaf('b')), "no end marker");
  expect_corrupt(from_bits('0' + preorder_leaf(256) + preorder_leaf(257)), "the symbol 257");
  expect_corrupt(from_bits(preorder_chain(257)), "more than 257 leaves");
  expect_corrupt(Bytes(100'000), "offset 32: the tree has more than 257 leaves");
}

TEST(Preorder, RejectsBytesAfterTheEnd) {
  for (const std::size_t size : {0, 10, 5000}) {
    const Bytes file = encoded(skewed_bytes(size, 1), {.format = Format::preorder});
    expect_refused(joined({file, Bytes(1)}), kPreorder, ErrorCode::corrupt,
                   "offset " + std::to_string(file.size()) + ": bytes follow the end marker");
  }
}

TEST(Preorder, RejectsTheEmptyInput) {
  expect_refused({}, kPreorder, ErrorCode::truncated, "inside the tree");
}

TEST(Counts, WritesAndReadsTheWorkedExamples) {
  for (const auto& [plain, hex] :
       {std::pair("aaaabbbccd", "61 04000000 62 03000000 63 02000000 64 01000000 61 0f ed 80"),
        std::pair("x", "78 01000000 78"), std::pair("", "")}) {
    EXPECT_EQ(encoded(bytes_of(plain), {.format = Format::counts}), from_hex(hex));
    expect_decodes(from_hex(hex), kCounts, bytes_of(plain));
  }
}

TEST(Counts, ReadsATableInAnyOrder) {
  expect_decodes(from_hex("63 02000000 61 04000000 64 01000000 62 03000000 63 0f ed 80"), kCounts,
                 bytes_of("aaaabbbccd"));
}

TEST(Counts, RejectsEachContradiction) {
  const auto expect_corrupt = [](std::string_view hex, std::string_view words) {
    expect_refused(from_hex(hex), kCounts, ErrorCode::corrupt, words);
  };
  expect_corrupt("61 01000000 62 00000000 61", "offset 5: byte 0x62 has the count 0");
  expect_corrupt("61 01000000 62 01000000 62 01000000 61", "offset 10: byte 0x62 is listed twice");
  expect_corrupt("61 01000000 62 01000000 61 40 00", "offset 12: bytes follow the last code");
  expect_corrupt("78 ffffffff 78 00", "offset 6: bytes follow the last code");
  expect_corrupt("61 01000000 62 01000000 61 00", "byte 0x61 2 times, but its count is 1");
  // The right size, but its codes are too long to give ten symbols.
  expect_corrupt("61 04000000 62 03000000 63 02000000 64 01000000 61 92 49 24", "its count is 4");
}

TEST(Counts, RejectsAbsurdCounts) {
  const Bytes table = from_hex("61 ffffffff 62 ffffffff 61");
  expect_refused(joined({table, Bytes(9)}), kCounts, ErrorCode::truncated, "1073741835 bytes");
  expect_refused(table, {.format = Format::counts, .max_size_bytes = 0xFFFFFFFF},
                 ErrorCode::too_large, "declares 8589934590 bytes");
}

TEST(Counts, HoldsCountsBelow2To32Only) {
  SymbolCounts counts = {0xFFFFFFFF, 0xFFFFFFFF};
  EXPECT_EQ(classic::encoded_size(counts::kScheme, counts), 11 + (1U << 30));
  ++counts[1];
  EXPECT_EQ(classic::encoded_size(counts::kScheme, counts), std::nullopt);
}

TEST(Classic, RefusesToEncodeASymbolOverItsSchemesLimit) {
  classic::Scheme scheme = counts::kScheme;
  scheme.max_count = 1000;
  const auto encode_run = [&](std::size_t size) {
    return error_of([&] { streamed(*classic::make_encoder(scheme, {}), Bytes(size), 300); });
  };
  EXPECT_EQ(encode_run(1000), std::nullopt);
  EXPECT_EQ(encode_run(1001), ErrorCode::too_large);
}

TEST(Classic, SizesHave64Bits) {
  constexpr std::uint64_t kHuge = std::uint64_t{1} << 62;
  SymbolCounts counts{};
  counts[0x00] = counts[0x01] = counts[0xFF] = kHuge;
  // Codes of 2, 2 and 1 bits; beside the end marker, of 3, 2 and 1 or of 2 bits each.
  EXPECT_EQ(classic::encoded_size(postorder::kScheme, counts), 16 + 8 + kHuge / 8 * 5);
  EXPECT_EQ(classic::encoded_size(preorder::kScheme, counts), 6 + kHuge / 8 * 6);
  const classic::Plan plan = postorder::kScheme.plan(counts, {});
  EXPECT_EQ(plan.header[15].value, 3 * kHuge >> 56);
}

TEST(Classic, ReadsAndMatchesTheFilesOfOtherPrograms) {
  if (!test_data()) {
    GTEST_SKIP() << "HUFF_TEST_DATA is not set";
  }
  const std::filesystem::path folder = *test_data() / "classic";
  for (const Format format : {Format::postorder, Format::preorder, Format::counts}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder / name(format))) {
      SCOPED_TRACE(entry.path().string());
      const Bytes file = read_file(entry);
      const Bytes plain = read_file(folder / "plain" / entry.path().stem());
      expect_decodes(file, {.format = format}, plain);
      const Bytes ours = encoded(plain, {.format = format});
      if (format != Format::postorder) {
        EXPECT_TRUE(ours == file);
      } else if (entry.path().extension() == ".beefd00d" ||
                 entry.path().extension() == ".deadbeef") {
        EXPECT_EQ(ours.size(), file.size());
      }
    }
  }
  expect_refused(read_file(folder / "damaged/bad-tree.postorder"), {}, ErrorCode::corrupt, "tree");
  expect_refused(read_file(folder / "damaged/cut-short.postorder"), {}, ErrorCode::truncated,
                 "of 32 symbols");
}

}  // namespace
}  // namespace huff::test
