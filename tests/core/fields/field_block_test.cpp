// Field blocks that no encoder writes.
#include <gtest/gtest.h>

#include <cstring>
#include <random>
#include <string>

#include "models/block_header.hpp"
#include "models/fields/hash_index.hpp"
#include "models/fields/number_printer.hpp"
#include "models/segment_encoder.hpp"
#include "models/table.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"
#include "support/texts.hpp"

namespace huff::test {
namespace {

using native::BlockType;

// The content of a block, or the reason why it is refused.
std::string outcome(const Bytes& payload, std::size_t size_bytes) {
  const GuardedBuffer in(payload);
  const GuardedBuffer out(size_bytes);
  auto* const content = reinterpret_cast<Byte*>(out.bytes().data());
  try {
    native::decode_block(Workspace::of_thread(), {BlockType::fields, size_bytes, payload.size()},
                         as_symbols(in.bytes()), {content, size_bytes}, 0);
  } catch (const native::Damage& damage) {
    return std::string("refused: ") + damage.what();
  } catch (const native::UnknownFeature& feature) {
    return std::string("unknown: ") + feature.what();
  }
  return {content, content + size_bytes};
}

// Four fields of one node, whose glue is 16 dashes. All its lists lie in the pool, in hexadecimal.
struct HandBuilt {
  [[nodiscard]] std::string read() const {
    const Bytes all_text = bytes_of(std::string(16, '-') + text);
    const Bytes pool = from_hex(glue_sizes + columns + sequence + values + codes);
    Bytes payload;
    for (const std::size_t count : {fields, nodes, column_count, all_text.size(), pool.size()}) {
      payload.resize(payload.size() + 3);
      std::memcpy(&payload[payload.size() - 3], &count, 3);
    }
    for (const Bytes& part : {all_text, pool}) {
      Bytes header(native::kBlockHeaderBytes);
      native::write_block_header({inner_type, part.size(), part.size()},
                                 reinterpret_cast<Byte*>(header.data()));
      payload = joined({payload, header, part});
    }
    std::string content = outcome(payload, size_bytes);
    for (std::size_t at = 0; (at = content.find(std::string(16, '-'))) != std::string::npos;) {
      content.replace(at, 16, " ");
    }
    return content;
  }

  std::size_t fields = 4;
  std::size_t nodes = 1;
  std::size_t column_count = 1;
  BlockType inner_type = BlockType::stored;
  std::string text = "a\nb\n";
  std::string glue_sizes = "00 10000000 00000000";
  std::string columns = "03 00";
  std::string sequence = "03 00";
  std::string values = "020000 00 00 03 00";
  std::string codes = "00 00 03 00 01 00";
  std::size_t size_bytes = 68;
};

TEST(FieldBlock, ReadsEachKindOfCodeAndSpelling) {
  EXPECT_EQ(HandBuilt{}.read(), " a b b a");
  EXPECT_EQ(HandBuilt{.codes = "01 00 05"}.read(), " a a b b");
  // Each value is the one that followed the value before last time.
  EXPECT_EQ(HandBuilt{.codes = "02 01 00 01 00 07 00 03 00 00"}.read(), " a b a b");
  EXPECT_EQ(
      (HandBuilt{.text = "a\nb\n", .values = "040000 02 00 00 00000101", .codes = "00"}.read()),
      " a b a b");
  EXPECT_EQ((HandBuilt{.text = "<\3.cb>\n",
                       .values = "040000 00 01 03 02 01 00 00 fb 64 78",
                       .codes = "00",
                       .size_bytes = 86}
                 .read()),
            " <0.0> <-0.05> <1.0> <1.2>");
  EXPECT_EQ((HandBuilt{.text = "\1:\2\1\n",
                       .values = "040000 00 01 03 02 01 00 00 3b 3c 7f",
                       .codes = "00",
                       .size_bytes = 80}
                 .read()),
            " 0:00 0:59 1:00 2:07");
  EXPECT_EQ((HandBuilt{.text = "\4x\4\nab\ncdefg",
                       .values = "040000 00 01 03 02 00",
                       .codes = "00",
                       .size_bytes = 76}
                 .read()),
            " axb \nxc dxe fxg");
}

TEST(FieldBlock, RefusesWhatDoesNotExistOrDoesNotAddUp) {
  const std::string numbers = "020000 00 01 03 02 01 03 ";
  const std::pair<HandBuilt, std::string_view> cases[] = {
      {{.fields = 0}, "out of range"},
      {{.fields = 2'000'000}, "out of range"},
      {{.nodes = 5}, "out of range"},
      {{.column_count = 2}, "out of range"},
      {{.inner_type = BlockType::fields}, "inner block"},
      {{.glue_sizes = "00 ffffffff 00000000"}, "text ends"},
      {{.columns = "03 01"}, "column does not exist"},
      {{.columns = "04 00"}, "unknown: kind of list"},
      {{.sequence = "00 00000100"}, "node does not exist"},
      {{.text = "a\nb"}, "text ends"},
      {{.text = "a\nb\nc"}, "goes on"},
      {{.values = "000000"}, "without values"},
      {{.values = "050000"}, "more than it has fields"},
      {{.values = "020000 00 00 03 02"}, "shape does not exist"},
      {{.values = "020000 00 03 03 02"}, "more shapes than values"},
      {{.values = "020000 00 00 03 01"}, "copy of itself"},
      {{.values = "020000 00 01 03 02 03"}, "width"},
      {{.text = "no mark\n", .values = numbers + "00"}, "shape is not valid"},
      {{.text = "\3.a\n", .values = numbers + "00"}, "shape is not valid"},
      {{.text = "\3.ab\n", .values = numbers + "00"}, "shape is not valid"},
      {{.text = "\3.ta\n", .values = numbers + "00"}, "shape is not valid"},
      {{.text = std::string(19, '\1') + '\n', .values = numbers + "00"}, "shape is not valid"},
      {{.text = "\2\n", .values = numbers + "06"}, "does not fit its shape"},
      {{.text = "\1\n", .values = numbers + "ff"}, "does not fit its shape"},
      {{.text = std::string(40, 'x') + "\1\n", .values = numbers + "00"}, "values add up to more"},
      {{.text = std::string(65, 'x') + '\n', .values = "020000 00 01 03 02 00", .size_bytes = 200},
       "stencil"},
      {{.text = "\4\4\nabc", .values = "020000 00 01 03 02 00"}, "text ends"},
      {{.codes = "00 00 03 00 02 00"}, "value that does not exist"},
      {{.codes = "00 00 07 00 00"}, "more or fewer new values"},
      {{.codes = "01 00 00"}, "more or fewer new values"},
      {{.codes = "02 00 00 01"}, "distance or table"},
      {{.codes = "02 01 00 04"}, "distance or table"},
      {{.codes = "03"}, "unknown: kind of guess"},
      {{.codes = ""}, "pool ends"},
      {{.codes = "01 00 05 00"}, "goes on"},
      {{.size_bytes = 67}, "fields add up to more"},
      {{.size_bytes = 69}, "fields add up to less"},
  };
  for (const auto& [block, complaint] : cases) {
    EXPECT_NE(block.read().find(complaint), std::string::npos)
        << block.read() << " / " << complaint;
  }
}

// The checksum is left out here, so damage reaches every part of the reader.
TEST(FieldBlock, ReadsDamageAlikeOnEveryPathWhateverTheWorkspaceHeld) {
  std::mt19937 random(1);
  for (const auto write : {table_text, json_lines, log_lines}) {
    const Bytes content = bytes_of(write(20'000, {.odd_share = 50}));
    Bytes blocks(content.size() + native::kSegmentSlackBytes);
    blocks.resize(native::encode_segment({Workspace::of_thread(), as_symbols(content), 9},
                                         reinterpret_cast<Byte*>(blocks.data()))
                      .size_bytes);
    ASSERT_EQ(blocks[0], std::byte{8});
    for (int round = 0; round < 400; ++round) {
      Bytes payload = slice(blocks, native::kBlockHeaderBytes, SIZE_MAX);
      payload[random() % payload.size()] ^= std::byte{1} << random() % 8;
      const std::string expected = outcome(payload, content.size());
      for_each_cpu([&](Cpu cpu) {
        std::memset(Buffer(Workspace::of_thread(), 1 << 19).data(), round, 1 << 19);
        EXPECT_TRUE(outcome(payload, content.size()) == expected) << round << name(cpu);
      });
    }
  }
}

TEST(FieldShapes, PrintWhatTheyParsedAtEveryScale) {
  namespace fields = native::fields;
  std::mt19937 random(1);
  std::size_t parsed = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::array<Byte, 64> text{};
    const huff::Bytes value(text.data(), 1 + random() % 24);
    std::generate_n(text.data(), value.size() + 1,
                    [&] { return "0001256789.-:,x"[random() % (round % 2 == 0 ? 15 : 11)]; });
    const auto places = static_cast<unsigned>(random() % 19);
    fields::ShapeText shape_text{};
    if (const auto integer = fields::parse_number(
            value, {places, static_cast<unsigned>(random() % (places + 1))}, shape_text)) {
      const fields::NumberShape shape({shape_text.bytes.data(), shape_text.size_bytes});
      std::array<Byte, fields::kMaxPrintedBytes + 64> printed{};
      fields::Extent extent{};
      fields::NumberPrinter({shape_text.bytes.data(), shape_text.size_bytes})
          .print(&*integer, {&extent, 1}, printed.data(), 0);
      ASSERT_EQ(std::string(printed.data(), printed.data() + extent.size_bytes),
                std::string(value.begin(), value.end()));
      const fields::Extent whole{0, static_cast<std::uint32_t>(value.size())};
      std::int64_t again = *integer;
      ASSERT_EQ(shape.parse(text.data(), {&whole, 1}, &again), 1);
      ASSERT_EQ(again, *integer);
      ++parsed;
    }
  }
  EXPECT_GT(parsed, 19'000);
}

TEST(FieldHashIndex, ComparesFewOfTheValuesThatCollide) {
  constexpr std::uint32_t kCount = 5000;
  native::fields::HashIndex index(Workspace::of_thread(), kCount);
  std::size_t comparisons = 0;
  for (std::uint32_t i = 0; i < kCount; ++i) {
    EXPECT_EQ(index.find_or_add(7, [&](std::uint32_t) { return ++comparisons == 0; }), i);
  }
  EXPECT_LE(comparisons, 16 * kCount);
}

}  // namespace
}  // namespace huff::test
