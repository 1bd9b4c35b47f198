#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <string>

#include "samples.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"
#include "version2_streams.hpp"

namespace huff::test {
namespace {

struct Outcome {
  Bytes written;
  std::optional<ErrorCode> error;
};

Outcome outcome_of(const Bytes& stream) {
  VectorSink out;
  const auto error = error_of([&] {
    const auto decoder = make_decoder({.format = Format::native});
    decoder->write_all(stream, out);
    decoder->finish_all(out);
  });
  return {std::move(out.bytes), error};
}

bool is_bad_data(std::optional<ErrorCode> code) {
  return code == ErrorCode::corrupt || code == ErrorCode::truncated ||
         code == ErrorCode::unsupported_version || code == ErrorCode::unknown_format ||
         code == ErrorCode::unknown_dictionary;
}

bool starts_with(const Bytes& whole, const Bytes& start) {
  return start.size() <= whole.size() && std::equal(start.begin(), start.end(), whole.begin());
}

TEST(Version2Damage, RejectsEveryFlippedBitAndWritesNothingWrong) {
  for (const KnownStream& known : version2_streams()) {
    ASSERT_TRUE(outcome_of(known.stream).written == known.content);
    Bytes stream = known.stream;
    for_each_cpu([&](Cpu cpu) {
      for (std::size_t bit = 0; bit < 8 * stream.size(); ++bit) {
        stream[bit / 8] ^= std::byte{1} << bit % 8;
        const Outcome outcome = outcome_of(stream);
        EXPECT_TRUE(is_bad_data(outcome.error) && starts_with(known.content, outcome.written))
            << name(cpu) << ", bit " << bit << " of " << stream.size() << " bytes";
        stream[bit / 8] ^= std::byte{1} << bit % 8;
      }
    });
  }
}

TEST(Version2Damage, RejectsACutAtEveryByte) {
  for (const KnownStream& known : version2_streams()) {
    for (Bytes stream = known.stream; stream.pop_back(), !stream.empty();) {
      EXPECT_EQ(outcome_of(stream).error, ErrorCode::truncated) << stream.size();
    }
  }
}

TEST(Version2Damage, RejectsDroppedRepeatedSwappedAndForeignSegments) {
  for (const Bytes& content : {text(500), Bytes(500)}) {
    const std::vector<Bytes> units = long_form_units(content, 100);
    const std::vector<Bytes> foreign = long_form_units(random_bytes(500, 1), 100);
    const auto expect_refused = [&](const std::function<void(std::vector<Bytes>&)>& change) {
      std::vector<Bytes> changed = units;
      change(changed);
      const Outcome outcome = outcome_of(joined_units(changed));
      EXPECT_EQ(outcome.error, ErrorCode::corrupt);
      EXPECT_TRUE(starts_with(content, outcome.written));
    };
    for (std::ptrdiff_t i = 1; i <= 5; ++i) {
      expect_refused([&](auto& all) { all.erase(all.begin() + i); });
      expect_refused([&](auto& all) { all.insert(all.begin() + i, units[i]); });
      for (std::ptrdiff_t j = 1; j < i; ++j) {
        expect_refused([&](auto& all) { std::swap(all[i], all[j]); });
        expect_refused([&](auto& all) { all[i] = foreign[i]; });
      }
    }
  }
}

TEST(Version2Damage, NamesTheCauseAndThePlace) {
  const auto message = [](Bytes stream, std::size_t offset, int value) {
    stream.resize(std::max(stream.size(), offset + 1));
    stream[offset] = static_cast<std::byte>(value);
    try {
      decoded(stream, 1000);
    } catch (const Error& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  const Bytes small = encoded(bytes_of("abc"));
  const Bytes large = joined_units(long_form_units(bytes_of("abcdef"), 3, {.level = 1}));
  for (const auto& [actual, words] :
       {std::pair{message(small, 12, 0), "the stream at offset 0 is damaged: its CRC-32C"},
        {message(small, 15, 0), "at offset 15, do not start another native stream"},
        {message(small, 5, 0x18), "unknown flags 24"},
        {message(small, 5, 0xE0), "unknown block type 14"},
        {message(large, 98, 0), "the segment at offset 81 is damaged: its CRC-32C"},
        {message(large, 81, 3), "unknown unit type 3"},
        {message(large, 84, 16), "larger than 1 MiB"},
        {message(large, 40, 9), "the summary at offset 26 is damaged"},
        {message(large, 157, 0), "the end marker at offset 156 is damaged"}}) {
    EXPECT_NE(actual.find(words), std::string::npos) << actual;
  }
}

// Never two whole streams in a row, which would be valid.
Bytes damaged(const Bytes& stream, const Bytes& other, std::mt19937& random) {
  const std::size_t at = random() % stream.size();
  const std::size_t length = 1 + random() % std::min<std::size_t>(stream.size() - 1, 40);
  Bytes changed = stream;
  switch (random() % 7) {
    case 0:
      for (unsigned flips = 1 + random() % 8; flips > 0; --flips) {
        changed[random() % stream.size()] ^= std::byte{1} << random() % 8;
      }
      return changed;
    case 1:  // Most sizes and tables lie near the start.
      changed[at % 48] = static_cast<std::byte>(random());
      return changed;
    case 2:
      std::generate_n(&changed[at], std::min(length, stream.size() - at),
                      [&, mask = random()] { return static_cast<std::byte>(random() & mask); });
      return changed;
    case 3:
      return slice(stream, 0, at);
    case 4:
      return joined({slice(stream, 0, at), slice(stream, at + length, SIZE_MAX)});
    case 5:
      return joined({slice(stream, 0, at + length), slice(stream, at, SIZE_MAX)});
    default:
      return joined({slice(stream, 0, at),
                     slice(other, random() % 2 == 0 ? at : random() % other.size(), SIZE_MAX)});
  }
}

// $HUFF_DAMAGED_STREAMS sets their number.
TEST(Version2Damage, ASeededCampaignNeverGivesWrongData) {
  const char* const wanted = std::getenv("HUFF_DAMAGED_STREAMS");
  const std::size_t rounds = wanted != nullptr ? std::stoull(wanted) : 9000;
  const std::vector<KnownStream>& streams = version2_streams();
  std::mt19937 random(1);
  const GuardedBuffer room(2 << 20);
  for_each_cpu([&](Cpu cpu) {
    for (std::size_t round = 0; round * supported_cpus().size() < rounds; ++round) {
      const KnownStream& one = streams[random() % streams.size()];
      const KnownStream& other = streams[random() % streams.size()];
      const Bytes stream = damaged(one.stream, other.stream, random);
      SCOPED_TRACE(testing::Message() << name(cpu) << ", round " << round);

      // A splice may leave nothing but the other stream.
      const Outcome outcome = outcome_of(stream);
      ASSERT_TRUE(starts_with(one.content, outcome.written) ||
                  starts_with(other.content, outcome.written));
      ASSERT_EQ(is_bad_data(outcome.error), stream != one.stream && stream != other.stream);

      const GuardedBuffer in(stream);
      ASSERT_EQ(
          error_of([&] { decode(in.bytes(), room.bytes().last(one.content.size())); }).has_value(),
          stream != one.stream &&
              (stream != other.stream || other.content.size() > one.content.size()));

      const std::size_t offset = random() % (one.content.size() + 2);
      Bytes part(1 + random() % 400);
      if (!error_of([&] { part.resize(decode_range(in.bytes(), offset, part)); })) {
        ASSERT_TRUE(part == slice(one.content, offset, part.capacity()) ||
                    part == slice(other.content, offset, part.capacity()));
      }
    }
  });
}

}  // namespace
}  // namespace huff::test
