#include <gtest/gtest.h>

#include <random>
#include <string>

#include "samples.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

// The error for `stream`, with room to spare so that no damaged size counts as too_large.
Error refusal(const Bytes& stream) {
  static Bytes out(8 * kBlock);
  try {
    decode(stream, out, {.format = Format::native});
  } catch (const Error& error) {
    return error;
  }
  return {ErrorCode::internal, "accepted"};
}

bool is_damage(ErrorCode code) {
  return code == ErrorCode::corrupt || code == ErrorCode::truncated ||
         code == ErrorCode::unsupported_version || code == ErrorCode::unknown_format;
}

void expect_refusal(const Bytes& stream, ErrorCode code, std::string_view words) {
  const Error error = refusal(stream);
  EXPECT_EQ(name(error.code()), name(code)) << error.what();
  EXPECT_NE(std::string_view(error.what()).find(words), std::string_view::npos) << error.what();
}

// Short streams with each block type, transform and kind of node, and ones whose content would not
// change under another transform, offset or field size.
std::vector<Bytes> small_streams() {
  Bytes with_escape(6000);
  with_escape[4001] = std::byte{9};
  Bytes two_values = random_bytes(200, 1);
  for (std::byte& byte : two_values) {
    byte &= std::byte{1};
  }
  return {version1({}),
          version1(bytes_of("x"), {.mode = 0644}),
          version1(bytes_of("stored")),
          version1(Bytes(kBlock + 5)),
          version1(two_values),
          version1(text(500)),
          version1(skewed_bytes(700, 3)),
          version1(with_escape),
          version1(Bytes(203), {.element = Element::four}),
          version1(weights(801, 2)),
          version1(audio(900, 1)),
          version1(counter(4000, 8, 1000))};
}

TEST(NativeDamage, RejectsEveryFlippedBit) {
  for (Bytes& stream : small_streams()) {
    for (std::size_t bit = 0; bit < 8 * stream.size(); ++bit) {
      stream[bit / 8] ^= std::byte{1} << bit % 8;
      for_each_cpu([&](Cpu cpu) {
        EXPECT_TRUE(is_damage(refusal(stream).code()))
            << name(cpu) << ", bit " << bit << " of " << stream.size() << " bytes";
      });
      stream[bit / 8] ^= std::byte{1} << bit % 8;
    }
  }
}

TEST(NativeDamage, RejectsACutAtEveryByte) {
  for (Bytes& stream : small_streams()) {
    while (stream.size() > 1) {
      stream.pop_back();
      EXPECT_EQ(error_of([&] { decoded(stream, 2 * kBlock, {.format = Format::native}); }),
                ErrorCode::truncated)
          << stream.size();
    }
  }
}

TEST(NativeDamage, RejectsDroppedRepeatedAndSwappedBlocks) {
  // After these four bytes the running CRC is the same past each block of zeros.
  const Bytes stuck_crc = joined({from_hex("ffffffff"), Bytes(3 * kBlock)});
  for (const Bytes& in : {text(3 * kBlock + 99), Bytes(4 * kBlock), stuck_crc}) {
    const std::vector<Bytes> units = units_of(version1(in));
    const auto expect_refused = [&](const std::vector<Bytes>& changed) {
      Bytes stream;
      for (const Bytes& unit : changed) {
        stream.insert(stream.end(), unit.begin(), unit.end());
      }
      if (changed != units) {
        expect_refusal(stream, ErrorCode::corrupt, "dropped, repeated or moved");
      }
    };
    const std::ptrdiff_t blocks = std::ssize(units) - 2;
    ASSERT_GE(blocks, 4);
    for (std::ptrdiff_t i = 1; i <= blocks; ++i) {
      std::vector<Bytes> changed = units;
      changed.erase(changed.begin() + i);
      expect_refused(changed);
      changed = units;
      changed.insert(changed.begin() + i, units[i]);
      expect_refused(changed);
      for (std::ptrdiff_t j = 1; j < i; ++j) {
        changed = units;
        std::swap(changed[i], changed[j]);
        expect_refused(changed);
      }
    }
  }
}

TEST(NativeDamage, RejectsTrailingBytes) {
  const Bytes stream = version1(bytes_of("abc"));
  for (const char* trailer : {"00", "0a", "89", "894855", "89485547", "0000000000000000"}) {
    expect_refusal(joined({stream, from_hex(trailer)}), ErrorCode::corrupt, "offset 23");
  }
  expect_refusal(joined({stream, from_hex("894855460100")}), ErrorCode::truncated, "end marker");
}

TEST(NativeDamage, NamesWhatALaterReleaseMayHaveWritten) {
  const auto changed = [](std::size_t offset, int value) {
    Bytes stream = version1(Bytes(400), {.element = Element::two});
    stream.at(offset) = static_cast<std::byte>(value);
    return stream;
  };
  expect_refusal(changed(4, 3), ErrorCode::unsupported_version, "version 3");
  expect_refusal(changed(5, 4), ErrorCode::unsupported_version, "flags 4");
  expect_refusal(changed(6, 5), ErrorCode::unsupported_version, "block type 5");
  expect_refusal(changed(15, 0x61), ErrorCode::unsupported_version, "element layout 97");
  expect_refusal(changed(16, 4), ErrorCode::unsupported_version, "plane type 4");
}

TEST(NativeDamage, ABlockThatYieldsTooFewBytesLeaksNoEarlierContent) {
  // The checksum is right for what the reused buffers still hold from the first call.
  for (const Bytes& in : {random_bytes(100, 1), text(1000), weights(1000, 2)}) {
    std::vector<Bytes> units = units_of(version1(in));
    ASSERT_EQ(refusal(joined({units[0], units[1], units[2]})).code(), ErrorCode::internal);
    Bytes& block = units[1];
    ASSERT_NE(block[3], std::byte{0});
    block[3] = static_cast<std::byte>(std::to_integer<int>(block[3]) - 1);
    block.pop_back();
    expect_refusal(joined({units[0], block, units[2]}), ErrorCode::corrupt, "payload ends before");
  }
}

TEST(NativeDamage, RejectsTablesWithNoUsableCode) {
  const auto block_with = [](std::string_view table_hex) {
    Bytes payload = from_hex(table_hex);
    payload.resize(256);
    return joined({from_hex("894855460100 03 ffff ff00 00000000"), payload});
  };
  expect_refusal(block_with("00"), ErrorCode::corrupt, "symbol above 255");
  // Symbol 0 alone with one bit; three symbols with one bit; an escape with no room.
  expect_refusal(block_with("c0 01"), ErrorCode::corrupt, "complete code");
  expect_refusal(block_with("c0 06"), ErrorCode::corrupt, "complete code");
  expect_refusal(block_with("e0 02"), ErrorCode::corrupt, "complete code");
  expect_refusal(block_with("d8 02 f0"), ErrorCode::corrupt, "longer than 15 bits");
  expect_refusal(block_with("c7 00 01 00"), ErrorCode::corrupt, "all 256 values");
}

TEST(NativeDamage, RandomDamageNeverReadsOrWritesOutOfBounds) {
  std::mt19937 random(11);
  for (const Bytes& in : {text(9000), skewed_bytes(kBlock, 8), weights(20000, 8), audio(9000, 2)}) {
    const Bytes stream = version1(in);
    for (int round = 0; round < 100; ++round) {
      Bytes damaged = stream;
      for (unsigned changes = 1 + random() % 4; changes > 0; --changes) {
        // Half the rounds aim at the header and the table.
        damaged[random() % (round % 2 == 0 ? 80 : stream.size())] ^=
            static_cast<std::byte>(1 + random() % 255);
      }
      for_each_cpu([&](Cpu /*cpu*/) {
        EXPECT_NE(error_of([&] { decoded(damaged, in.size()); }), std::nullopt) << round;
      });
    }
  }
}

TEST(NativeDamage, TheMessageDependsOnThePayloadAlone) {
  const auto message = [](const Bytes& stream, std::byte follower) {
    Bytes out(256);
    try {
      decode(joined({stream, Bytes(1000, follower)}), out);
    } catch (const Error& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  // Short streams of a Huffman block, and of few matches with no literals, that end too early.
  for (const char* start : {"89485546 0230 ff00 00000000", "89485546 0260 ff02 00000000 0100"}) {
    for (int last = 0; last < 256; ++last) {
      const Bytes stream = joined({from_hex(start), Bytes(1, std::byte(last))});
      EXPECT_NE(message(stream, std::byte{0}), "");
      EXPECT_EQ(message(stream, std::byte{0}), message(stream, std::byte{0xFF})) << start << last;
    }
  }
}

}  // namespace
}  // namespace huff::test
