#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <set>

#include <huff/pieces.hpp>

#include "formats/native/unit_walker.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"

namespace huff::test {
namespace {

using native::Summary;
using native::Unit;

// Counts what is read, and holds a reader to the order that a pipe allows.
class WatchedSource final : public Source {
 public:
  WatchedSource(const Bytes& file, bool is_pipe) : file_(file), is_pipe_(is_pipe) {}

  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override {
    EXPECT_TRUE(!is_pipe_ || offset_bytes >= end_bytes_);
    const std::size_t size_bytes = file_.read(offset_bytes, out);
    end_bytes_ = offset_bytes + size_bytes;
    read_bytes += size_bytes;
    return size_bytes;
  }

  std::size_t read_bytes = 0;

 private:
  native::BufferSource file_;
  bool is_pipe_;
  std::uint64_t end_bytes_ = 0;
};

struct Recovered {
  Bytes content;
  std::vector<Loss> losses;
};

Recovered recovered(const Bytes& file, const DecodeOptions& options = {},
                    std::optional<std::uint64_t> tail_lines = std::nullopt) {
  WatchedSource in(file, !tail_lines);
  VectorSink out;
  std::vector<Loss> losses;
  const auto on_loss = [&](const Loss& loss, std::uint64_t written_bytes) {
    EXPECT_EQ(written_bytes, out.bytes.size());
    losses.push_back(loss);
  };
  const DecodedRange range = tail_lines ? decode_tail(in, *tail_lines, out, on_loss, options)
                                        : recover(in, out, on_loss, options);
  EXPECT_EQ(range.size_bytes, out.bytes.size());
  return {out.bytes, losses};
}

Bytes log_of(std::size_t size_bytes, std::uint32_t seed = 1) {
  return bytes_of(log_lines(size_bytes, {.seed = seed}));
}

// Where each unit with content lies in a sound file, and what it holds.
struct Part {
  std::size_t from, to;
  Bytes content;
};

std::vector<Part> parts_of(const Bytes& file, const Bytes& content) {
  native::BufferSource source(file);
  native::UnitWalker units(source);
  std::vector<Part> parts;
  for (std::size_t at = 0; const Unit* unit = units.next(); at += unit->body.content_bytes) {
    if (unit->body.content_bytes != 0) {
      parts.push_back({static_cast<std::size_t>(unit->offset_bytes),
                       static_cast<std::size_t>(units.reader().next_offset_bytes()),
                       slice(content, at, unit->body.content_bytes)});
    }
  }
  return parts;
}

// Appends the content of each part that `damaged` still has as `file` had it.
void append_intact(const std::vector<Part>& parts, const Bytes& file, const Bytes& damaged,
                   Bytes& out) {
  for (const auto& [from, to, content] : parts) {
    if (slice(file, from, to - from) == slice(damaged, from, to - from)) {
      out.insert(out.end(), content.begin(), content.end());
    }
  }
}

Bytes flipped(Bytes file, std::size_t at, unsigned bit = 0) {
  file[at] ^= std::byte{1} << bit;
  return file;
}

Bytes zeroed(Bytes file, std::size_t at, std::size_t size_bytes) {
  std::fill_n(&file[at], std::min(size_bytes, file.size() - at), std::byte{});
  return file;
}

std::string message_of(const Bytes& file, std::size_t part_bytes = 1 << 20) {
  try {
    streamed(*make_decoder(), file, part_bytes);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

struct Sound {
  Sound(const Bytes& content, Bytes encoded)
      : file(std::move(encoded)), parts(parts_of(file, content)) {}

  Bytes file;
  std::vector<Part> parts;
};

// The first is large, and one needs `dictionary`.
std::vector<Sound> ordinary_streams(const Dictionary& dictionary) {
  const Bytes large = joined({log_of(1'500'000), random_bytes(1'200'000, 1)});
  std::vector<Sound> streams = {{large, encoded(large, {.level = 1})}};
  for (std::uint32_t seed = 1; seed <= 3; ++seed) {
    const Bytes log = log_of(60'000, seed);
    streams.emplace_back(log, flushed(log, 3000 * seed));
    streams.emplace_back(slice(log, 0, 700 * seed), encoded(slice(log, 0, 700 * seed)));
  }
  streams.emplace_back(log_of(30'000),
                       flushed(log_of(30'000), 4000, {.mode = 0640, .dictionary = &dictionary}));
  streams.emplace_back(random_bytes(30'000, 2), flushed(random_bytes(30'000, 2), 2500));
  return streams;
}

// Flips a bit, zeroes a run or cuts. Half of the faults start among the headers around a segment.
Bytes with_fault(const Bytes& file, const std::vector<Part>& parts, std::mt19937& random) {
  const Part& part = parts[random() % parts.size()];
  const std::size_t at =
      (random() % 2 == 0 ? random() : part.from + 70 * file.size() + random() % 100 - 70) %
      file.size();
  switch (random() % 3) {
    case 0:
      return flipped(file, at, random() % 8);
    case 1:
      return zeroed(file, at, 1 + random() % (1 << random() % 21));
    default:
      return slice(file, 0, at + 1);
  }
}

unsigned trial_count() {
  const char* const asked = std::getenv("HUFF_DAMAGED_FILES");
  return asked != nullptr ? std::stoul(asked) : 600;
}

TEST(Recover, ReturnsEverySegmentThatWasNotHitInSeededDamage) {
  const Dictionary dictionary(log_of(20'000, 9));
  const std::vector<Sound> known = ordinary_streams(dictionary);
  for (unsigned seed = 0; seed < trial_count(); ++seed) {
    std::mt19937 random(seed);
    Bytes file;
    Bytes expected;
    bool is_damaged = false;
    // Up to three streams, of which one is hit.
    const unsigned streams = 1 + random() % 3;
    const unsigned hit = random() % streams;
    for (unsigned stream = 0; stream < streams; ++stream) {
      const auto& [sound, parts] = known[seed % 16 == 0 ? 0 : 1 + random() % (known.size() - 1)];
      const Bytes damaged = stream == hit ? with_fault(sound, parts, random) : sound;
      is_damaged |= damaged != sound;
      append_intact(parts, sound, damaged, expected);
      file = joined({file, damaged});
    }
    const auto [content, losses] = recovered(file, {.dictionary = &dictionary});
    ASSERT_TRUE(content == expected)
        << "seed " << seed << ": " << content.size() << " of " << expected.size();
    ASSERT_EQ(!losses.empty(), is_damaged) << "seed " << seed;
  }
}

std::vector<Bytes> inner_streams() {
  return {encoded(random_bytes(900, 4)), flushed(log_of(9000, 5), 3000), encoded(log_of(2000, 6)),
          flushed(random_bytes(6000, 3), 700)};
}

// Streams that store native data: as it is, over several segments, in the middle of other bytes,
// and among the literals of a match block.
std::vector<Sound> nesting_streams(const std::vector<Bytes>& inner) {
  std::vector<Sound> streams;
  for (const Bytes& file : {inner[0], inner[3], joined({inner[0], inner[1], inner[2], inner[3]})}) {
    for (const Bytes& content : {file, joined({random_bytes(512, 6), file, random_bytes(99, 7)}),
                                 joined({Bytes(512), file, Bytes(20'000)})}) {
      streams.emplace_back(content, encoded(content));
      streams.emplace_back(content, flushed(content, 2500, {.level = 0}));
    }
  }
  return streams;
}

// Whether the damage has left, byte for byte, what a series of streams could be too: it took a
// segment's header and all later summaries, or cut at the very end of an inner stream.
bool is_ambiguous(const Sound& sound, const Bytes& damaged, const std::vector<Bytes>& inner) {
  const auto has = [&](std::size_t at, std::size_t size_bytes) {
    return slice(sound.file, at, size_bytes) == slice(damaged, at, size_bytes);
  };
  for (auto part = sound.parts.rbegin();
       part != sound.parts.rend() && !has(part->to, Summary::kBytes); ++part) {
    if (constexpr std::size_t kHeadersBytes = 17;
        part->from + kHeadersBytes < damaged.size() && !has(part->from, kHeadersBytes)) {
      return true;
    }
  }
  return damaged.size() >= 4 && std::ranges::any_of(inner, [&](const Bytes& stream) {
           return std::equal(stream.end() - 4, stream.end(), damaged.end() - 4);
         });
}

// Whether `content` consists of some of `parts`, in their order.
bool is_made_of(const Bytes& content, const std::vector<Part>& parts) {
  std::set<std::size_t> ends = {0};
  for (const Part& part : parts) {
    for (const std::size_t at : std::set(ends)) {
      if (slice(content, at, part.content.size()) == part.content) {
        ends.insert(at + part.content.size());
      }
    }
  }
  return ends.contains(content.size());
}

TEST(Recover, WritesNoWrongByteAndSeldomLosesMoreAfterSeveralFaultsOfSeededDamage) {
  const Dictionary dictionary(log_of(20'000, 9));
  const std::vector<Sound> ordinary = ordinary_streams(dictionary);
  const std::vector<Bytes> inner = inner_streams();
  const std::vector<Sound> nesting = nesting_streams(inner);
  const unsigned trials = 5 * trial_count();
  unsigned inexact_trials = 0;
  for (unsigned seed = 0; seed < trials; ++seed) {
    std::mt19937 random(seed);
    Bytes file;
    Bytes expected;
    std::vector<Part> parts;
    for (unsigned streams = 1 + random() % 3; streams != 0; --streams) {
      const bool nests = seed % 2 == 0 && random() % 3 != 0;
      const Sound& sound = nests ? nesting[random() % nesting.size()]
                                 : ordinary[1 + random() % (ordinary.size() - 1)];
      Bytes damaged = sound.file;
      for (unsigned faults = random() % 4; faults != 0; --faults) {
        Bytes worse = with_fault(damaged, sound.parts, random);
        damaged = nests && is_ambiguous(sound, worse, inner) ? damaged : worse;
      }
      append_intact(sound.parts, sound.file, damaged, expected);
      parts.insert(parts.end(), sound.parts.begin(), sound.parts.end());
      file = joined({file, damaged});
    }
    const auto [content, losses] = recovered(file, {.dictionary = &dictionary});
    if (content != expected) {
      EXPECT_TRUE(is_made_of(content, parts) && !losses.empty()) << "seed " << seed;
      ++inexact_trials;
    }
  }
  // Some segments have lost both ways to reach them, and some could be another stream's content.
  EXPECT_LE(inexact_trials, trials / 50);
  RecordProperty("inexact_trials", static_cast<int>(inexact_trials));
}

TEST(Recover, LosesOnlyWhatAFlipHitsAndSaysHowMuch) {
  const Bytes log = log_of(1500);
  const Dictionary dictionary(log_of(500, 2));
  const Bytes file = flushed(log, 400, {.mode = 0640, .dictionary = &dictionary});
  const std::vector<Part> parts = parts_of(file, log);
  for (std::size_t at = 0; at < file.size(); ++at) {
    const Bytes damaged = flipped(file, at, at % 8);
    Bytes expected;
    append_intact(parts, file, damaged, expected);
    const auto [content, losses] = recovered(damaged, {.dictionary = &dictionary});
    ASSERT_EQ(content, expected) << at;
    ASSERT_EQ(losses.size(), 1U) << at;
    EXPECT_LE(losses[0].offset_bytes, at);
    EXPECT_GT(losses[0].offset_bytes + losses[0].size_bytes, at);
    if (at < parts.back().to) {
      EXPECT_EQ(losses[0].content_bytes, log.size() - content.size()) << at;
    }
  }
}

TEST(Recover, GivesBothStreamsWhereverTheFirstIsCutAndTheDecoderSaysSo) {
  const Bytes first = joined({log_of(1200), random_bytes(300, 1)});
  const Bytes file = flushed(first, 500);
  for (const Bytes& second : {bytes_of("one line\n"), first}) {
    const Bytes appended = second == first ? file : encoded(second);
    for (std::size_t size = 1; size < file.size(); ++size) {
      const Bytes both = joined({slice(file, 0, size), appended});
      Bytes expected;
      append_intact(parts_of(file, first), file, both, expected);
      ASSERT_EQ(recovered(both).content, joined({expected, second})) << size;
      if (size >= native::kMagic.size()) {
        ASSERT_NE(message_of(both, 1 + size % 90)
                      .find("is cut and another follows, at offset " + std::to_string(size) +
                            ": `huff -d --recover`"),
                  std::string::npos)
            << size << ": " << message_of(both);
      }
    }
  }
}

TEST(Recover, GoesOnWhereBytesWereRemovedOrInserted) {
  const Bytes log = log_of(40'000);
  const Bytes file = flushed(log, 4000);
  const std::vector<Part> parts = parts_of(file, log);
  const Bytes without = joined({slice(log, 0, 8000), slice(log, 12'000, log.size())});
  const Bytes front = slice(file, 0, parts[2].from + 30);
  EXPECT_EQ(recovered(joined({front, slice(file, front.size() + 99, file.size())})).content,
            without);
  EXPECT_EQ(recovered(joined({front, Bytes(99), slice(file, front.size(), file.size())})).content,
            without);
  EXPECT_EQ(recovered(slice(file, front.size(), file.size())).content,
            slice(log, 12'000, log.size()));
}

TEST(Recover, NeverTakesNativeDataInsideASegmentForItsOwn) {
  const Bytes noise = random_bytes(9000, 1);
  const Bytes inner =
      joined({flushed(noise, 700), Bytes(9), encoded(slice(noise, 0, 99)), Bytes(9)});
  for (const std::size_t segment_bytes : {std::size_t{2500}, inner.size()}) {
    const Bytes file = flushed(inner, segment_bytes, {.level = 0});
    const std::vector<Part> parts = parts_of(file, inner);
    for (std::size_t at = 0; at < file.size(); at += at < 40 ? 1 : 23) {
      for (const Bytes& damaged :
           {flipped(file, at), zeroed(file, at, 50), zeroed(file, at, 3000), slice(file, 0, at)}) {
        Bytes expected;
        append_intact(parts, file, damaged, expected);
        ASSERT_TRUE(recovered(damaged).content == expected) << segment_bytes << " " << at;
      }
    }
  }
}

TEST(Recover, NeverTakesItOutOfASmallFileWithOneFault) {
  const std::vector<Bytes> inner = inner_streams();
  for (const Sound& sound : nesting_streams(inner)) {
    const auto& [file, parts] = sound;
    for (std::size_t at = 0; at < 30; ++at) {
      const Bytes cut = slice(file, 0, parts[0].to - 1 - at);
      for (const Bytes& damaged : {flipped(file, at, at % 8), zeroed(file, 0, at * 20), cut}) {
        Bytes expected;
        append_intact(parts, file, damaged, expected);
        ASSERT_TRUE(recovered(damaged).content == expected ||
                    (damaged == cut && is_ambiguous(sound, cut, inner)))
            << file.size() << " " << at;
      }
    }
  }
}

TEST(Recover, KeepsTheStreamsBetweenTwoHolesAndACutEnd) {
  Bytes log;
  Bytes file;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    log = joined({log, log_of(2000, seed)});
    file = joined({file, encoded(log_of(2000, seed))});
  }
  const Bytes damaged = slice(zeroed(zeroed(file, 4096, 4096), 16'384, 4096), 0, file.size() - 9);
  Bytes expected;
  append_intact(parts_of(file, log), file, damaged, expected);
  EXPECT_EQ(recovered(damaged).content, expected);
}

TEST(Recover, NeverTakesItAfterASecondFaultEither) {
  const Bytes first = slice(flushed(log_of(3000), 3000), 0, 60);
  const Bytes outer = flushed(flushed(random_bytes(3000, 1), 700), 9000);
  EXPECT_TRUE(recovered(joined({first, slice(outer, 0, 2500)})).content.empty());
  EXPECT_TRUE(recovered(flipped(flipped(outer, 3000), outer.size() - 9)).content.empty());
}

TEST(Recover, TakesADamagedStreamAfterACutInStoredBytes) {
  const Bytes log = log_of(9000);
  const Bytes file = flushed(log, 1000);
  const Bytes damaged = zeroed(file, parts_of(file, log)[1].from, 20);
  for (const std::size_t claimed_bytes : {file.size() / 2, 2 * file.size()}) {
    const Bytes cut = slice(flushed(random_bytes(claimed_bytes, 1), claimed_bytes), 0, 50);
    EXPECT_EQ(recovered(joined({cut, damaged})).content, recovered(damaged).content);
  }
}

TEST(Recover, FollowsTheHeadersOfStreamsWithoutSummaries) {
  const std::filesystem::path golden = HUFF_GOLDEN_DIR;
  unsigned hit_parts = 0;
  for (const char* const folder : {"native-1/valid", "native-2/valid"}) {
    for (const auto& entry : std::filesystem::directory_iterator(golden / folder)) {
      std::filesystem::path path = entry.path();
      if (path.extension() != ".huff") {
        continue;
      }
      const Bytes file = read_file(path);
      const Bytes content = read_file(path.replace_extension(".plain"));
      EXPECT_TRUE(recovered(file).content == content && recovered(file).losses.empty()) << path;
      const std::vector<Part> parts = parts_of(file, content);
      for (std::size_t i = 0; i + 1 < std::min<std::size_t>(parts.size(), 4); ++i, ++hit_parts) {
        const Bytes damaged = flipped(file, parts[i].to - 1);
        Bytes expected;
        append_intact(parts, file, damaged, expected);
        EXPECT_TRUE(recovered(damaged).content == expected) << path << " " << i;
      }
    }
  }
  EXPECT_GT(hit_parts, 10U);
}

// Each false header claims 8 MiB. To try them all would take minutes.
TEST(Recover, GetsThroughAFileFullOfFalseMarkers) {
  const Bytes log = log_of(3000);
  const Bytes sound = flushed(log, 1000);
  const Bytes summary = slice(sound, parts_of(sound, log)[0].to, Summary::kBytes);
  const Bytes header = from_hex("89485546 0200 04 ffff7f 060080 00000000 01 ffff7f ffff7f");
  for (const Bytes& marker : {slice(header, 0, 4), slice(summary, 0, 7),
                              joined({summary, Bytes(200)}), joined({header, Bytes(500)})}) {
    Bytes file;
    while (file.size() < (marker.size() > 500 ? 10 << 20 : 1 << 18)) {
      file.insert(file.end(), marker.begin(), marker.end());
    }
    EXPECT_EQ(recovered(joined({file, sound, encoded(log)})).content, joined({log, log}));
  }
}

TEST(Recover, NamesADictionaryThatIsMissing) {
  const Bytes log = log_of(3000);
  const Dictionary dictionary(log);
  const auto [content, losses] =
      recovered(joined({flushed(log, 500, {.dictionary = &dictionary}), encoded(log)}));
  EXPECT_EQ(content, log);
  ASSERT_EQ(losses.size(), 1U);
  EXPECT_EQ(losses[0].cause.code(), ErrorCode::unknown_dictionary);
}

Bytes last_lines(const Bytes& text, std::size_t lines) {
  std::size_t start = text.size();
  for (; lines != 0 && start != 0; --lines) {
    for (--start; start != 0 && text[start - 1] != std::byte{'\n'}; --start) {
    }
  }
  return slice(text, start, text.size());
}

TEST(Tail, GivesTheLastLinesHoweverTheyLieInSegmentsAndStreams) {
  const Bytes log = log_of(900'000);
  const Bytes long_line(700'000, std::byte{'x'});
  for (const Bytes& content :
       {log, slice(log, 0, 899'990), joined({log, long_line}), bytes_of("\n\n"), Bytes()}) {
    const Bytes front = slice(content, 0, 300'001);
    for (const Bytes& file :
         {flushed(content, 130'000),
          joined({encoded(front, {.level = 1}),
                  encoded(slice(content, front.size(), content.size())), encoded({})})}) {
      for (const std::size_t lines : {0, 1, 2, 1500, 5000, 1'000'000}) {
        const auto [tail, losses] = recovered(file, {}, lines);
        EXPECT_TRUE(tail == last_lines(content, lines) && losses.empty())
            << lines << " " << content.size();
      }
    }
  }
}

TEST(Tail, ReadsOnlyTheHeadersOfEarlierSegmentsAndReportsOnlyItsOwnGaps) {
  const Bytes log = log_of(6'000'000);
  const Bytes file = flipped(flushed(log, 300'000, {.level = 0}), 5000);
  WatchedSource in(file, false);
  VectorSink out;
  decode_tail(in, 100, out, [](const Loss&, std::uint64_t) { FAIL(); });
  EXPECT_EQ(out.bytes, last_lines(log, 100));
  EXPECT_LT(in.read_bytes, file.size() / 4);

  const Bytes cut = slice(file, 0, file.size() / 2);
  const auto [tail, losses] = recovered(cut, {}, 100);
  EXPECT_EQ(tail, last_lines(recovered(cut).content, 100));
  ASSERT_EQ(losses.size(), 1U);
  EXPECT_TRUE(losses[0].is_cut_end);
}

std::optional<Mending> mending_of(const Bytes& file) {
  native::BufferSource source(file);
  return plan_mending(source);
}

TEST(Mending, MakesAFileWholeWhereverItIsCutAndKeepsAllThatVerifies) {
  const Bytes log = log_of(1500);
  const Bytes file = joined({encoded(log), flushed(log, 400), encoded(log)});
  for (std::size_t size = 0; size <= file.size(); ++size) {
    Bytes cut = slice(file, 0, size);
    const Bytes content = recovered(cut).content;
    if (const std::optional<Mending> mending = mending_of(cut)) {
      cut = joined({slice(cut, 0, mending->keep_bytes), mending->ending});
    }
    ASSERT_EQ(decoded(joined({cut, encoded(log)}), 4 * log.size()), joined({content, log})) << size;
  }
  EXPECT_FALSE(mending_of(file));
}

TEST(Mending, RefusesAnyOtherFaultAndSoDropsNothingThatVerifies) {
  const Bytes log = log_of(1500);
  const Bytes file = flushed(log, 400);
  EXPECT_EQ(error_of([&] { mending_of(log); }), ErrorCode::unknown_format);
  EXPECT_EQ(error_of([&] {
              mending_of(joined({slice(file, 0, 99), encoded(bytes_of("x"))}));
            }),
            ErrorCode::corrupt);
  for (std::size_t at = 0; at < parts_of(file, log).back().to; ++at) {
    EXPECT_TRUE(error_of([&] { mending_of(flipped(file, at, 7)); })) << at;
  }
}

TEST(Summaries, OneThatClaimsAnImpossiblePlaceIsNotBelieved) {
  const Bytes file = flushed(log_of(20'000), 10'000);
  const std::size_t at = parts_of(file, log_of(20'000))[0].to;
  const auto summary = Summary::read(as_symbols(std::span(file).subspan(at)));
  ASSERT_TRUE(summary);
  for (const auto number : {&Summary::Place::offset_bytes, &Summary::Place::content_bytes}) {
    for (const unsigned bits : {61, 62, 63}) {
      Summary forged = summary.value_or(Summary{});
      forged.place.*number = std::uint64_t{1} << bits;
      std::array<Byte, Summary::kBytes> unit;
      forged.write(unit.data());
      EXPECT_EQ(Summary::read(unit).has_value(), bits < 62);
    }
  }
}

TEST(Summaries, ZerosOverAHeaderAreCalledZeros) {
  const Bytes log = log_of(1500);
  const Bytes file = flushed(log, 400);
  const std::size_t at = parts_of(file, log)[1].from;
  EXPECT_EQ(message_of(zeroed(file, at, 100)),
            "the native stream is damaged: it has zeros at offset " + std::to_string(at) +
                ", where a header should be");
}

TEST(Summaries, CountTheLinesOfSegmentsWithFieldsAndTextIsCutAtLineEnds) {
  const Bytes log = joined({log_of(4'300'000), Bytes(1)});
  const Bytes file = encoded(log);
  native::BufferSource source(file);
  const auto pieces = read_pieces(source);
  for (const Part& part : parts_of(file, log)) {
    const bool is_first = part.from < 10;
    const auto line_feeds =
        static_cast<std::size_t>(std::ranges::count(part.content, std::byte{'\n'}));
    EXPECT_EQ(pieces->next()->segment->lines(), (LineCount{line_feeds, is_first, !is_first}));
  }
  EXPECT_EQ(pieces->next(), nullptr);
}

TEST(Summaries, CutsDependOnTheContentAloneAndKeepArraysInStep) {
  const Bytes log = log_of(2'200'000);
  const Bytes file = encoded(log, {.level = 0});
  for (const std::size_t part_bytes : {1000, 65'536, 1'000'000, (1 << 20) - 1}) {
    EXPECT_TRUE(streamed(*make_encoder({.level = 0, .threads = 2}), log, part_bytes) == file);
  }
  EXPECT_EQ(parts_of(file, log)[1].content.back(), std::byte{'\n'});
  for (const Bytes& array : {random_bytes(1'100'000, 1), Bytes(1'100'000, std::byte{'x'})}) {
    EXPECT_EQ(parts_of(encoded(array, {.level = 0}), array)[0].content.size(), 1U << 20);
  }
}

TEST(Summaries, ALargeSegmentGrowsToTheEndOfALongLineButNotForEver) {
  for (const auto& [line_end, expected] :
       {std::pair{4 * kMiB + 300'000, 4 * kMiB + 300'001}, {5 * kMiB + 9, 5 * kMiB}}) {
    Bytes text(5 * kMiB + 70'000, std::byte{'x'});
    text[line_end] = std::byte{'\n'};
    const Bytes file = encoded(text);
    EXPECT_EQ(parts_of(file, text)[0].content.size(), expected);
    for (const std::size_t part_bytes : {50'000, 1'400'000}) {
      EXPECT_TRUE(streamed(*make_encoder(), text, part_bytes) == file);
    }
  }
}

TEST(IdleInput, EmptyStreamsHaveALimitAndStreamsFlushedAfterEachByteHaveNone) {
  const Bytes empty = encoded({});
  Bytes file = encoded(bytes_of("x"));
  for (int i = 0; i < 60'000; ++i) {
    file.insert(file.end(), empty.begin(), empty.end());
  }
  for (const unsigned threads : {1, 2}) {
    EXPECT_EQ(error_of([&] { streamed(*make_decoder({.threads = threads}), file, file.size()); }),
              ErrorCode::too_large);
  }
  const Bytes log = log_of(30'000);
  EXPECT_EQ(decoded(flushed(log, 1, {.level = 0}), log.size()), log);
}

}  // namespace
}  // namespace huff::test
