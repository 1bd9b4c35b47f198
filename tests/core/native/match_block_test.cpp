// Match blocks that are made by hand, without a finder, and decoded without a checksum.
#include <gtest/gtest.h>

#include <memory>
#include <random>
#include <string>

#include "models/matches/match_encoder.hpp"
#include "models/table.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"

namespace huff::test {
namespace {

using huff::Byte;
using native::BlockType;

// Decodes between guard pages, after `earlier` in the same segment.
Bytes decoded_block(BlockType type, const Bytes& payload, std::size_t size_bytes,
                    const Bytes& earlier = {}) {
  const GuardedBuffer in(payload);
  const GuardedBuffer out(joined({earlier, Bytes(size_bytes)}));
  native::decode_block(huff::Workspace::of_thread(), {type, size_bytes, payload.size()},
                       huff::as_symbols(in.bytes()),
                       {reinterpret_cast<Byte*>(out.bytes().data()), out.bytes().size()},
                       earlier.size());
  return {out.bytes().begin() + std::ssize(earlier), out.bytes().end()};
}

void expect_damage(BlockType type, const Bytes& payload, std::size_t size_bytes,
                   std::string_view cause) {
  for_each_cpu([&](Cpu cpu) {
    try {
      decoded_block(type, payload, size_bytes);
      ADD_FAILURE() << "accepted, though " << cause << ' ' << name(cpu);
    } catch (const native::Damage& damage) {
      EXPECT_NE(std::string(damage.what()).find(cause), std::string::npos) << damage.what();
    }
  });
}

// Content that grows together with the matches that describe it.
class Script {
 public:
  void literals(std::size_t count) {
    for (; count > 0; --count) {
      content_.push_back(static_cast<std::byte>(random_()));
    }
  }

  void match(std::size_t offset, std::size_t length) {
    matches_->starts[matches_->count] = content_.size();
    for (; length > 0; --length) {
      content_.push_back(content_[content_.size() - offset]);
    }
    matches_->ends[matches_->count] = content_.size();
    matches_->offsets[matches_->count++] = offset;
  }

  [[nodiscard]] std::size_t size_bytes() const { return content_.size(); }

  // Returns the block's type.
  BlockType expect_round_trip() const {
    std::optional<Bytes> first;
    BlockType type = BlockType::none;
    for_each_cpu([&](Cpu cpu) {
      const GuardedBuffer in(content_);
      const GuardedBuffer out(content_.size() + native::kMatchSlackBytes);
      native::MatchEncoder encoder(Workspace::of_thread(), huff::as_symbols(in.bytes()));
      encoder.add(*matches_, 0, content_.size());
      const native::Block block = encoder.write(reinterpret_cast<Byte*>(out.bytes().data()));
      const auto written = out.bytes().first(block.payload_bytes);
      const Bytes payload(written.begin(), written.end());
      type = block.type;
      EXPECT_TRUE(decoded_block(type, payload, content_.size()) == content_) << name(cpu);
      EXPECT_TRUE(payload == first.value_or(payload)) << name(cpu);
      first = payload;
    });
    return type;
  }

 private:
  std::mt19937 random_{1};
  Bytes content_;
  std::unique_ptr<kernels::Matches> matches_ = std::make_unique<kernels::Matches>();
};

TEST(MatchBlock, CopiesEveryPeriodWithLengthsAroundEachVectorSize) {
  for (std::size_t period = 1; period <= 130; ++period) {
    // The mean length picks the width of the copies.
    for (const std::size_t fillers : {0, 30, 400}) {
      Script script;
      script.literals(period);
      for (const std::size_t size : {4, 16, 32, 64, 128, 258, 512}) {
        for (const std::size_t length : {size - 1, size, size + 1}) {
          script.match(period, length);
          script.literals(period);
        }
      }
      for (std::size_t i = 0; i < fillers; ++i) {
        script.match(period, 5);
      }
      SCOPED_TRACE(period);
      EXPECT_EQ(script.expect_round_trip(),
                fillers < 400 ? BlockType::few_matches : BlockType::matches);
    }
  }
}

TEST(MatchBlock, ReachesFromTheFirstByteOfAnExactBufferToItsLast) {
  constexpr std::size_t kPageBytes = 4096;
  for (const std::size_t offset : {1, 2, 7, 8, 15, 16, 33, 63, 64, 65, 200}) {
    for (const std::size_t last_bytes : {3, 31, 32, 33, 64, 127, 128, 129, 300}) {
      Script script;
      script.literals(offset);
      script.match(offset, kPageBytes - offset - last_bytes - 1);
      script.literals(1);
      script.match(last_bytes % 2 == 0 ? offset : script.size_bytes(), last_bytes);
      script.expect_round_trip();
    }
  }
}

TEST(MatchBlock, NamesOffsetsFromEachOfTheLastSixteenMatches) {
  std::mt19937 random(2);
  for (const std::size_t offsets : {1, 2, 5, 16, 17, 40}) {
    for (const std::size_t count : {200, 3000}) {
      Script script;
      script.literals(400);
      for (std::size_t i = 0; i < count; ++i) {
        script.match(1 + 9 * (count == 200 ? i % offsets : random() % offsets), 3 + random() % 20);
        script.literals(random() % 3);
      }
      script.expect_round_trip();
    }
  }
}

TEST(MatchBlock, TakesRunsOfLiteralsAroundEachLimit) {
  for (const std::size_t fillers : {0, 300}) {
    Script script;
    for (const std::size_t size : {16, 32, 64, 255, 255 + 128, 255 + 16384}) {
      for (const std::size_t count : {size - 1, size, size + 1}) {
        script.literals(count);
        script.match(count, 600);
      }
    }
    for (std::size_t i = 0; i < fillers; ++i) {
      script.match(50, 6);
    }
    script.literals(100);
    script.expect_round_trip();
  }
}

// One match, three literals; then stored planes for its two lengths, no long ones, and its offset.
Bytes one_match(std::string_view literal_length, std::string_view length, std::string_view offset) {
  return from_hex("01 03 01 616263 01" + std::string(literal_length) + "01" + std::string(length) +
                  "00 01" + std::string(offset));
}

TEST(MatchBlock, ReadsTheExamplesOfTheSpecification) {
  const Bytes content = bytes_of("abcabcabcabcabcabcabc");
  EXPECT_EQ(decoded_block(BlockType::matches, one_match("03", "0f", "11 00"), 21), content);
  EXPECT_EQ(decoded_block(BlockType::few_matches, from_hex("01 03 01 616263 e2 3f 01"), 21),
            content);
}

TEST(MatchBlock, RefusesAnOffsetBeforeTheSegment) {
  for (const std::size_t tail_bytes : {0, 1000}) {
    // Bytes after the block decide between the fast loop and the careful one.
    const GuardedBuffer out(21 + tail_bytes);
    const Bytes payload = one_match("03", "0f", "11 01");
    for_each_cpu([&](Cpu) {
      EXPECT_THROW(
          native::decode_block(huff::Workspace::of_thread(),
                               {BlockType::matches, 21, payload.size()}, huff::as_symbols(payload),
                               {reinterpret_cast<Byte*>(out.bytes().data()), 21 + tail_bytes}, 0),
          native::Damage);
    });
  }
  expect_damage(BlockType::matches, one_match("03", "0f", "ef ffffff0f"), 21, "before its segment");
  expect_damage(BlockType::matches, one_match("03", "0f", "f0 00000000"), 21, "32 bits");
  EXPECT_EQ(decoded_block(BlockType::matches, one_match("03", "00", "11 01"), 6, bytes_of("x")),
            bytes_of("abcxab"));
}

TEST(MatchBlock, RefusesARecentOffsetThatTheBlockHasNotHad) {
  // The block before leaves its offsets in the thread's memory.
  decoded_block(BlockType::matches, one_match("03", "0f", "11 00"), 21);
  for (const std::string_view code : {"00", "01", "0f"}) {
    expect_damage(BlockType::matches, one_match("03", "0f", code), 21, "not known yet");
  }
}

TEST(MatchBlock, RefusesLengthsThatDisagreeWithItsSizeOrItsLiterals) {
  expect_damage(BlockType::matches, one_match("03", "0f", "11 00"), 20, "do not add up");
  expect_damage(BlockType::matches, one_match("03", "0f", "11 00"), 22, "do not add up");
  expect_damage(BlockType::matches, one_match("04", "0f", "11 00"), 21, "more literals than it");
  expect_damage(BlockType::matches, one_match("03", "ff", "11 00"), 261, "fewer long lengths");
  expect_damage(BlockType::matches, from_hex("01 03 01 616263 0103 01ff 02 01 0000 01 11 00"), 261,
                "more long lengths");
  expect_damage(BlockType::matches, from_hex("01 03 01 616263 0103 01ff 03 02 ff 01 11 00"), 261,
                "more than three bytes");
}

TEST(MatchBlock, RefusesLengthsWhoseSumWouldWrap) {
  // 2,048 lengths of 2^21 + 3 each come to 6,144 modulo 2^32.
  Bytes longs;
  for (int i = 0; i < 2048; ++i) {
    longs = joined({longs, from_hex("81 fe 7f")});
  }
  expect_damage(BlockType::matches,
                joined({from_hex("8010 00 0200 02ff 8030 01"), longs, from_hex("02 00")}), 6144,
                "do not add up");
  expect_damage(BlockType::matches, from_hex("808002 00 02ff 02ff"), 1000, "more than a segment");
}

TEST(MatchBlock, RefusesMoreThanItsPlanesHold) {
  expect_damage(BlockType::matches, from_hex("818002 00"), 100000, "more matches");
  expect_damage(BlockType::few_matches, from_hex("8108 00"), 100000, "more matches");
  expect_damage(BlockType::matches, from_hex("00 818004 0261 00"), 65537, "more literals");
  expect_damage(BlockType::few_matches, joined({from_hex("00 00"), Bytes(200000)}), 200002,
                "goes on");
}

TEST(MatchBlock, NoChangeOfAPayloadLeavesTheBuffersOrDependsOnThePath) {
  std::mt19937 random(3);
  const Bytes many =
      from_hex("04 05 01 6162636465 01 03000101 01 0f20ff00 01 01 05 01 11001801 00");
  const Bytes few = from_hex("01 03 01 616263 e2 3f 01");
  ASSERT_EQ(decoded_block(BlockType::matches, many, 324).size(), 324);
  for (int round = 0; round < 4000; ++round) {
    const bool is_few = round % 2 == 0;
    Bytes payload = is_few ? few : many;
    payload[random() % payload.size()] = static_cast<std::byte>(random());
    std::optional<Bytes> first;
    for_each_cpu([&](Cpu cpu) {
      Bytes outcome;
      try {
        outcome = decoded_block(is_few ? BlockType::few_matches : BlockType::matches, payload,
                                is_few ? 21 : 324);
      } catch (const std::runtime_error& refusal) {
        outcome = bytes_of(refusal.what());
      }
      EXPECT_TRUE(outcome == first.value_or(outcome)) << round << name(cpu);
      first = outcome;
    });
  }
}

}  // namespace
}  // namespace huff::test
