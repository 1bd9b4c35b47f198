#include <gtest/gtest.h>
#include <sys/mman.h>

#include <random>
#include <string>

#include "formats/native/unit_walker.hpp"
#include "samples.hpp"
#include "support/arrays.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"
#include "support/messages.hpp"

namespace huff::test {
namespace {

// One that ends at a guard page.
Dictionary guarded(const Bytes& bytes) {
  const auto buffer = std::make_shared<GuardedBuffer>(bytes);
  return Dictionary::borrow(buffer->bytes(), buffer);
}

// The size of the encoding, which must decode.
std::size_t size_with(const Dictionary& dictionary, const Bytes& content, int level = 1) {
  const Bytes stream = encoded(content, {.level = level, .dictionary = &dictionary});
  EXPECT_TRUE(decoded(stream, content.size(), {.dictionary = &dictionary}) == content) << level;
  return stream.size();
}

TEST(Dictionary, IsNamedByItsTrainedIdOrElseItsChecksum) {
  const Dictionary plain(bytes_of("123456789"));
  EXPECT_EQ(plain.id(), 0xE3069283);
  EXPECT_FALSE(plain.is_trained());
  const Dictionary trained(trained_dictionary());
  EXPECT_EQ(trained.id(), 123456);
  EXPECT_TRUE(trained.is_trained());
  for (const std::size_t size : {0, 100, 70000}) {
    const Bytes stream = encoded(text(size), {.mode = 0600, .dictionary = &trained});
    EXPECT_EQ(dictionary_id(slice(stream, 0, 64)), 123456);
    EXPECT_EQ(dictionary_id(slice(stream, 0, 9)), std::nullopt);
    EXPECT_EQ(dictionary_id(encoded(text(size))), std::nullopt);
  }
  EXPECT_EQ(dictionary_id(text(64)), std::nullopt);
}

TEST(Dictionary, CopiesItsBytesOrKeepsTheirOwner) {
  auto bytes = std::make_shared<Bytes>(text(100));
  const std::weak_ptr<Bytes> watched = bytes;
  const Dictionary copied(*bytes);
  std::optional<Dictionary> last = Dictionary::borrow(*bytes, bytes);
  EXPECT_EQ(last->bytes().data(), bytes->data());
  bytes.reset();
  EXPECT_FALSE(watched.expired());
  last.reset();
  EXPECT_TRUE(watched.expired());
  EXPECT_TRUE(std::ranges::equal(copied.bytes(), text(100)));
}

TEST(Dictionary, IsRefusedAbove4GiBWithoutBeingRead) {
  constexpr std::size_t kSize = Dictionary::kMaxBytes + 1;
  void* const pages = mmap(nullptr, kSize, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  ASSERT_NE(pages, MAP_FAILED);
  const std::span bytes(static_cast<const std::byte*>(pages), kSize);
  EXPECT_EQ(error_of([&] { Dictionary::borrow(bytes); }), ErrorCode::too_large);
  EXPECT_EQ(error_of([&] { const Dictionary copy(bytes); }), ErrorCode::too_large);
  munmap(pages, kSize);
}

TEST(Dictionary, IsRefusedAtLevel0AndByOtherFormats) {
  const Dictionary dictionary(text(100));
  for (const Format format : kFormats) {
    const int level = format == Format::native ? 0 : 1;
    EXPECT_EQ(error_of([&] {
                make_encoder({.format = format, .level = level, .dictionary = &dictionary});
              }),
              ErrorCode::bad_parameter);
  }
}

TEST(Dictionary, ShrinksMessagesAtEveryLevelAndTheTrainedCodeHelps) {
  Bytes file = trained_dictionary();
  const Dictionary trained = guarded(file);
  file[0] = {};
  const Dictionary untrained = guarded(file);
  for (int level = 1; level <= kMaxLevel; ++level) {
    std::size_t sizes[3] = {};
    for (std::uint32_t seed = 0; seed < 20; ++seed) {
      sizes[0] += size_with(trained, events(1, seed), level);
      sizes[1] += size_with(untrained, events(1, seed), level);
      sizes[2] += encoded(events(1, seed), {.level = level}).size();
    }
    EXPECT_LT(sizes[0], sizes[1] * 0.95) << level;
    EXPECT_LT(sizes[1], sizes[2] * 0.35) << level;
  }
}

TEST(Dictionary, AnyDamageToATrainedFilesTablesStillGivesACode) {
  const Bytes file = trained_dictionary();
  const Bytes message = joined({events(1, 1), random_bytes(40, 1)});
  for (std::size_t bit = 64; bit < 8 * 70; ++bit) {
    Bytes changed = file;
    changed[bit / 8] ^= std::byte{1} << bit % 8;
    EXPECT_LT(size_with(guarded(changed), message), message.size());
    size_with(guarded(slice(changed, 0, bit / 8 + bit % 8)), message);
  }
}

TEST(Dictionary, VersionsOfEverySizeComeBackAlikeOnEveryPath) {
  std::mt19937 random(1);
  for (std::uint32_t round = 0; round < 400; ++round) {
    const std::size_t size = round < 80 ? round : random() % (2 << round % 17);
    const Bytes bases[] = {text(size), skewed_bytes(size, round), counter(size, 4, round)};
    const Bytes& base = bases[random() % 3];
    const Dictionary dictionary = guarded(base);
    const Bytes content = edited(base, random() % (size / 30 + 3), round);
    const EncodeOptions options{.level = static_cast<int>(1 + round % 9),
                                .dictionary = &dictionary};
    const Bytes stream = streamed(*make_encoder(options), content, 1000);
    for_each_cpu([&](Cpu cpu) {
      ASSERT_TRUE(encoded(content, options) == stream) << round << name(cpu);
      ASSERT_TRUE(decoded(stream, content.size(), {.dictionary = &dictionary}) == content) << round;
    });
  }
}

TEST(Dictionary, AnEditCostsLittleMoreThanItsOwnBytes) {
  const Bytes base = random_bytes(kMiB / 2, 1);
  const Dictionary dictionary = guarded(base);
  for (const int level : {1, 3, 9}) {
    EXPECT_LE(size_with(dictionary, base, level), 42 + 55);  // With its summary.
    // Two in five edits bring ten new bytes on average. The most need several blocks.
    for (const std::size_t edits : {100, 2000, 18000}) {
      EXPECT_LT(size_with(dictionary, edited(base, edits, 2), level), 105 + 11 * edits) << level;
    }
  }
}

TEST(Dictionary, AMatchStopsAtTheDictionarysEnd) {
  const Bytes base = random_bytes(100, 1);
  EXPECT_LT(size_with(guarded(base), joined({base, base, base, slice(base, 50, 50), base})), 32);
}

TEST(Dictionary, ALargeBaseIsFoundWhereverItMovesOnAnyThreadsAndInRanges) {
  const Bytes base = random_bytes(17 * kMiB, 1);
  const Dictionary dictionary = guarded(base);
  const Bytes content =
      edited(joined({slice(base, 13 * kMiB + 3, SIZE_MAX), slice(base, 1, kMiB)}), 50, 1);
  for (const int level : {1, 3}) {
    const Bytes stream = encoded(content, {.level = level, .dictionary = &dictionary});
    EXPECT_LT(stream.size(), 1500);
    EXPECT_TRUE(encoded(content, {.level = level, .threads = 3, .dictionary = &dictionary}) ==
                stream);
    EXPECT_TRUE(decoded(stream, content.size(), {.threads = 3, .dictionary = &dictionary}) ==
                content);
    Bytes range(1000);
    EXPECT_EQ(decode_range(stream, 4 * kMiB - 9, range, {.dictionary = &dictionary}), range.size());
    EXPECT_EQ(range, slice(content, 4 * kMiB - 9, range.size()));
    EXPECT_EQ(error_of([&] { decode_range(stream, 0, range); }), ErrorCode::unknown_dictionary);
    // These need no dictionary.
    EXPECT_EQ(decoded_size(stream), content.size());
    native::BufferSource source(stream);
    EXPECT_EQ(model_shares(source).at(0).model, "patch");
  }
}

TEST(Dictionary, ArraysArePredictedFromTheSamePlace) {
  for (const std::size_t width : {1, 2, 4, 8}) {
    const Bytes base = random_bytes(kMiB + 50001, 1);
    const Dictionary dictionary = guarded(base);
    // Two bits for each number. The new version is longer than its base, or shorter.
    const Bytes content = nudged(base, width, width - 1);
    EXPECT_LT(size_with(dictionary, joined({content, Bytes(999)})), base.size() / width * 3 / 10);
    EXPECT_LT(size_with(dictionary, slice(content, 0, 3001), 9), 3001 / width * 3 / 10 + 99);
  }
}

TEST(Dictionary, NewContentAfterTheBaseTakesWhatItWouldAlone) {
  const Bytes base = text(300000);
  const Bytes added = counter(100000, 8, 12345);
  for (const int level : {1, 3}) {
    EXPECT_LT(size_with(guarded(base), joined({base, added}), level),
              encoded(added, {.level = level}).size() + 60);
  }
}

TEST(Dictionary, NeverCostsMoreThanItsIdWhereItDoesNotHelp) {
  std::vector<Bytes> contents = {text(70000), random_bytes(70000, 1), Bytes(70000)};
  for (const KnownArray& array : known_arrays(70000)) {
    contents.push_back(array.bytes);
  }
  for (const Bytes& bytes : {Bytes{}, trained_dictionary(), random_bytes(80000, 2)}) {
    const Dictionary dictionary = guarded(bytes);
    for (const Bytes& whole : contents) {
      for (const std::size_t size : {0, 1, 200, 5000, 70000}) {
        const Bytes content = slice(whole, 0, size);
        const EncodeOptions options{.mode = 0600, .level = 3, .dictionary = &dictionary};
        EXPECT_LE(size_with(dictionary, content, 3), encoded(content, {.level = 3}).size() + 4);
        EXPECT_LE(encoded(content, options).size(), max_encoded_size(size, options));
      }
    }
  }
  // The dictionary resembles a batch of messages, but adds nothing to what that knows of itself.
  const Bytes batch = events(3000, 1);
  EXPECT_LE(size_with(guarded(trained_dictionary()), batch, 3),
            encoded(batch, {.level = 3}).size() + 4);
}

TEST(Dictionary, ALogWithAnEarlierOneAsItsBaseIsNoLargerThanAlone) {
  if (!test_data()) {
    GTEST_SKIP() << "HUFF_TEST_DATA is not set";
  }
  const Bytes log = read_file(*test_data() / "messages/spark_events.txt");
  const Dictionary earlier = guarded(slice(log, 0, kMiB));
  const Bytes later = slice(log, kMiB, SIZE_MAX);
  const std::size_t alone_bytes = encoded(later, {.level = 3}).size();
  EXPECT_LE(size_with(earlier, later, 3), alone_bytes + 4);
  EXPECT_LE(size_with(earlier, log, 3), alone_bytes * 1.05);
}

TEST(Dictionary, AMissingOrOtherOneIsNamedByItsId) {
  const Dictionary trained(trained_dictionary());
  const Dictionary other(bytes_of("123456789"));
  const auto message_with = [&](const Dictionary* given) -> std::string {
    try {
      decoded(encoded(events(1, 1), {.dictionary = &trained}), 1000, {.dictionary = given});
    } catch (const Error& error) {
      return std::string(name(error.code())) + ": " + error.what();
    }
    return "accepted";
  };
  EXPECT_EQ(message_with(nullptr),
            "unknown_dictionary: the data needs the dictionary with ID 123456, which is missing");
  EXPECT_EQ(message_with(&other),
            "unknown_dictionary: the data needs the dictionary with ID 123456, but the one given "
            "has ID 3808858755");
  EXPECT_EQ(decoded(encoded(text(99)), 99, {.dictionary = &other}), text(99));
}

TEST(Dictionary, AnotherWithTheSameIdNeverGivesWrongData) {
  const Bytes file = trained_dictionary();
  const Dictionary trained(file);
  const Bytes content = events(2, 1);
  const Bytes stream = encoded(content, {.dictionary = &trained});
  std::size_t refusals = 0;
  for (std::size_t at = 8; at < file.size(); ++at) {
    Bytes changed = file;
    changed[at] ^= std::byte{1};
    for (const Dictionary& other : {guarded(changed), guarded(slice(file, 0, at))}) {
      const auto error =
          error_of([&] { EXPECT_EQ(decoded(stream, 1000, {.dictionary = &other}), content); });
      EXPECT_EQ(error.value_or(ErrorCode::corrupt), ErrorCode::corrupt);
      refusals += error ? 1 : 0;
    }
  }
  EXPECT_GT(refusals, file.size() / 2);
}

TEST(Dictionary, ABaseThatChangesUnderItsBorrowerGivesCorruptData) {
  Bytes base = text(20000);
  const Bytes content = edited(base, 5, 1);
  const Dictionary dictionary = Dictionary::borrow(base);
  const Bytes stream = encoded(content, {.dictionary = &dictionary});
  std::ranges::reverse(base);
  EXPECT_EQ(error_of([&] { decoded(stream, content.size(), {.dictionary = &dictionary}); }),
            ErrorCode::corrupt);
  size_with(dictionary, content);  // The stale index only misleads.
}

TEST(Dictionary, JoinedStreamsEachLookUpTheirOwn) {
  const Dictionary first(trained_dictionary());
  const Dictionary second(text(70000));
  DictionaryList list({first, second});
  Bytes stream;
  Bytes content;
  for (const Dictionary* dictionary : {&first, &first, &second, {}, &second, &first}) {
    const Bytes part = dictionary == &second ? edited(text(70000), 3, 1) : events(1, stream.size());
    stream = joined({stream, encoded(part, {.dictionary = dictionary})});
    content = joined({content, part});
  }
  for (const unsigned threads : {1, 2}) {
    for (const std::size_t step : {1, 100000}) {
      const DecodeOptions options{.threads = threads, .dictionaries = &list};
      EXPECT_TRUE(streamed(*make_decoder(options), stream, step) == content);
      EXPECT_EQ(error_of([&] {
                  streamed(*make_decoder({.threads = threads, .dictionary = &first}), stream, step);
                }),
                ErrorCode::unknown_dictionary);
    }
  }
  Bytes range(500);
  decode_range(stream, content.size() - 500, range, {.dictionaries = &list});
  EXPECT_EQ(range, slice(content, content.size() - 500, 500));
}

TEST(Dictionary, EveryFlippedBitAndEveryCutIsRefused) {
  const Bytes base = joined({trained_dictionary(), random_bytes(3000, 1)});
  const Dictionary dictionary = guarded(base);
  for (const Bytes& content :
       {events(2, 1), joined({edited(base, 9, 1), counter(6000, 1, 0), skewed_bytes(1100, 1)}),
        nudged(slice(base, 0, 2000), 4, 0)}) {
    const Bytes stream = encoded(content, {.dictionary = &dictionary});
    for (std::size_t bit = 0; bit < 8 * stream.size(); bit += bit < 800 ? 1 : 7) {
      Bytes changed = stream;
      changed[bit / 8] ^= std::byte{1} << bit % 8;
      for (const Bytes& damaged : {changed, slice(stream, 0, bit / 8)}) {
        ASSERT_TRUE(error_of([&] { decoded(damaged, 70000, {.dictionary = &dictionary}); })) << bit;
      }
    }
  }
}

TEST(Dictionary, WeightsAfterASmallUpdateTakeUnderTwoFifths) {
  if (!test_data()) {
    GTEST_SKIP() << "HUFF_TEST_DATA is not set";
  }
  const Bytes base = read_file(*test_data() / "corpus/weights.bf16");
  Bytes content = base;
  std::mt19937 random(1);
  std::normal_distribution<float> noise(0, 0.0003F);
  for (std::size_t at = 0; at + 2 <= content.size(); at += 2) {
    std::uint16_t weight = 0;
    std::memcpy(&weight, &content[at], 2);
    const float updated = std::bit_cast<float>(std::uint32_t{weight} << 16) + noise(random);
    weight = (std::bit_cast<std::uint32_t>(updated) + 0x8000) >> 16;
    std::memcpy(&content[at], &weight, 2);
  }
  for (const int level : {1, 3, 9}) {
    EXPECT_LT(size_with(guarded(base), content, level),
              0.3 * encoded(content, {.level = level}).size());
  }
}

}  // namespace
}  // namespace huff::test
