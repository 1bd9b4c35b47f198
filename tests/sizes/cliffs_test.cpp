// No ordinary input is much larger than with zstd or zlib, or than at a lower level, apart from the
// cliffs that known_cliffs.txt lists. `./run sizes` tries all seeds, and `./run test` the first few
// and those in that list. A listed cliff that is gone fails the test too, so the list only shrinks.
#include <gtest/gtest.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <random>
#include <set>

#include "ordinary.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"

namespace huff::test {
namespace {

std::size_t size_of(const Bytes& in, Format format, int level) {
  const Bytes packed = encoded(in, {.format = format, .level = level});
  EXPECT_TRUE(decoded(packed, in.size()) == in) << name(format) << ' ' << level;
  return packed.size();
}

// With its checksum, and for each MiB by itself at level 1, as native codes it.
std::size_t zstd_size(const Bytes& in, int level) {
  constexpr std::size_t kChecksumBytes = 4;
  const std::size_t part_bytes = level == 1 ? kMiB : in.size();
  Bytes out(ZSTD_compressBound(part_bytes));
  std::size_t size_bytes = 0;
  for (std::size_t from = 0; from < in.size(); from += part_bytes) {
    size_bytes += kChecksumBytes + ZSTD_compress(out.data(), out.size(), &in[from],
                                                 std::min(part_bytes, in.size() - from), level);
  }
  return size_bytes;
}

std::size_t zlib_6_size(const Bytes& in) {
  constexpr std::size_t kLongerWrappingBytes = 12;
  std::vector<Bytef> out(compressBound(in.size()));
  uLongf size_bytes = out.size();
  compress2(out.data(), &size_bytes, reinterpret_cast<const Bytef*>(in.data()), in.size(), 6);
  return size_bytes + kLongerWrappingBytes;
}

using CliffNames = std::set<std::string>;

// The levels that are left out search much as the one before them does.
CliffNames cliffs_of(const Bytes& in, const std::string& title = "") {
  CliffNames cliffs;
  const auto climb = [&](Format format, std::initializer_list<int> levels, auto peer_bytes) {
    std::size_t least_bytes = SIZE_MAX / 2;
    for (const int level : levels) {
      const std::string what = title + std::string(name(format)) + ' ' + std::to_string(level);
      const std::size_t size_bytes = size_of(in, format, level);
      if (size_bytes > least_bytes + least_bytes / 20 + 256) {
        cliffs.insert(what + " is larger than a lower level");
      }
      least_bytes = std::min(least_bytes, size_bytes);
      if (const std::size_t peer = peer_bytes(level);
          peer != 0 && size_bytes > peer * 115 / 100 + in.size() / 2000) {
        cliffs.insert(what + " is larger than its peer");
      }
    }
  };
  climb(Format::native, {0, 1, 2, 3, 4, 7},
        [&](int level) { return level == 1 || level == 3 ? zstd_size(in, level) : 0; });
  climb(Format::gzip, {0, 1, 6, 9}, [&](int level) { return level == 6 ? zlib_6_size(in) : 0; });
  return cliffs;
}

void expect_no_cliff(const Bytes& in) { EXPECT_EQ(cliffs_of(in), CliffNames{}); }

template <typename Number>
Bytes array_of(std::size_t count, auto number_at) {
  std::vector<Number> numbers(count);
  for (std::size_t i = 0; i < count; ++i) {
    numbers[i] = static_cast<Number>(number_at(i));
  }
  const auto bytes = std::as_bytes(std::span(numbers));
  return {bytes.begin(), bytes.end()};
}

std::size_t size_for(std::uint32_t seed) {
  constexpr std::array kSizes = {1'200'000, 300'000, 40'000, 600'000, 150'000, 5000};
  return kSizes.at(seed % kSizes.size());
}

TEST(Cliffs, FramesThatChangeInAFewPlaces) {
  std::mt19937 random(1);
  Bytes frame = random_bytes(256, 1);
  Bytes in;
  while (in.size() < kMiB) {
    for (int i = 0; i < 24; ++i) {
      frame[random() % frame.size()] = static_cast<std::byte>(random());
    }
    in.insert(in.end(), frame.begin(), frame.end());
  }
  expect_no_cliff(in);
}

TEST(Cliffs, CountersAndCycles) {
  expect_no_cliff(array_of<std::int32_t>(300'000, [](std::size_t i) { return i % 1000; }));
  expect_no_cliff(array_of<std::uint32_t>(150'000, [](std::size_t i) { return i; }));
  expect_no_cliff(array_of<std::uint8_t>(
      kMiB, [](std::size_t i) { return i % 769 == 768 ? std::size_t{'x'} : i % 769; }));
}

TEST(Cliffs, ArraysThatAreNearlyAllZeros) {
  expect_no_cliff(array_of<std::uint8_t>(kMiB, [](std::size_t i) { return i % 65536 == 100; }));
  expect_no_cliff(array_of<float>(kMiB / 2, [](std::size_t i) { return i % 1025 == 0; }));
}

TEST(Cliffs, PrintedCounterFromLevel3) {
  std::string lines;
  for (int i = 1; i <= 500'000; ++i) {
    lines += std::to_string(i) + '\n';
  }
  EXPECT_LT(size_of(bytes_of(lines), Format::native, 3), 2000);
}

TEST(Cliffs, CopiesOfAFileFromLevel3) {
  const Bytes file = joined({random_bytes(700'000, 1), Bytes(928)});
  for (const int level : {3, 9}) {
    EXPECT_LT(size_of(joined({file, file, file, file}), Format::native, level), 701'000) << level;
  }
}

TEST(Cliffs, ALogThatRepeatsItselfIsNoLargerThanWithZstd) {
  std::mt19937 random(1);
  std::string phases;
  while (phases.size() < 50'000) {
    phases += "[gc] phase " + std::to_string(random() % 3000) + " at " + std::to_string(random());
    phases += random() % 2 == 0 ? " has ended\n" : " goes on\n";
  }
  std::string log;
  for (int run = 0; run < 25; ++run) {
    log += "=== run " + std::to_string(run) + '\n' + phases;
  }
  EXPECT_LE(size_of(bytes_of(log), Format::native, 3), zstd_size(bytes_of(log), 3));
}

TEST(Cliffs, Levels8And9ShrinkProseFurther) {
  std::mt19937 random(1);
  const auto letters = [&](std::size_t count) {
    std::string word;
    while (word.size() < count) {
      word += static_cast<char>('a' + random() % (1 + random() % 26));
    }
    return word;
  };
  std::vector<std::string> words(3000);
  std::ranges::generate(words, [&] { return letters(2 + random() % 8) + ' '; });
  std::string text;
  while (text.size() < 200'000) {
    text += words[random() % (1 + random() % (1 + random() % words.size()))];
  }
  const auto size_at = [&](int level) { return size_of(bytes_of(text), Format::native, level); };
  EXPECT_LT(size_at(8), size_at(7) * 99 / 100);
  EXPECT_LT(size_at(9), size_at(8));
}

TEST(Cliffs, ShuffledRowsOfADictionaryAbove16MiB) {
  constexpr std::size_t kRowBytes = 48;
  std::mt19937 random(1);
  Bytes rows = random_bytes(18'000'000, 1);
  std::ranges::transform(rows, rows.begin(), [](std::byte byte) {
    return static_cast<std::byte>('0' + static_cast<unsigned>(byte) % 10);
  });
  const auto size_with = [&](std::size_t size_bytes) {
    Bytes in;
    while (in.size() < 500'000) {
      const std::byte* const row = &rows[random() % (size_bytes / kRowBytes) * kRowBytes];
      in.insert(in.end(), row, row + kRowBytes);
    }
    const Dictionary dictionary(Bytes(rows.data(), rows.data() + size_bytes));
    return encoded(in, {.dictionary = &dictionary}).size();
  };
  const std::size_t above_bytes = size_with(rows.size());
  EXPECT_LT(above_bytes, 500'000 / 6);  // Digits alone take 0.42 of their size.
  EXPECT_LT(above_bytes, size_with(15'000'000) * 6 / 5);
}

CliffNames cliffs_of_seed(std::uint32_t seed) {
  const std::string title = std::to_string(seed) + ": ";
  const OrdinaryInput in = ordinary_input(seed, size_for(seed));
  CliffNames cliffs = cliffs_of(in.bytes, title + in.recipe + ": ");

  // A swapped block's header and first two bytes.
  constexpr std::size_t kSwapBytes = 9;
  const OrdinaryInput big = ordinary_floats(seed, size_for(seed), true);
  const std::size_t twin_bytes =
      size_of(ordinary_floats(seed, size_for(seed), false).bytes, Format::native, 3);
  if (size_of(big.bytes, Format::native, 3) > twin_bytes + twin_bytes / 20 + kSwapBytes) {
    cliffs.insert(title + big.recipe + ": native 3 is larger than its little-endian twin");
  }
  return cliffs;
}

TEST(Cliffs, OrdinaryInputsHaveOnlyTheKnownOnes) {
  // Big-endian floats with negative zeros, and with values near zero.
  std::set<std::uint32_t> seeds = {775, 864};
  const std::uint32_t count = std::getenv("HUFF_ALL_SEEDS") != nullptr ? 1000 : 40;
  for (std::uint32_t seed = 0; seed < count; ++seed) {
    seeds.insert(seed);
  }
  CliffNames known;
  std::ifstream list(HUFF_KNOWN_CLIFFS);
  ASSERT_TRUE(list.is_open());
  for (std::string line; std::getline(list, line);) {
    known.insert(line);
    seeds.insert(std::stoul(line));
  }
  for (const std::uint32_t seed : seeds) {
    for (const std::string& cliff : cliffs_of_seed(seed)) {
      EXPECT_EQ(known.erase(cliff), 1) << "A new cliff: " << cliff;
    }
  }
  EXPECT_EQ(known, CliffNames{}) << "These are gone, so remove them from " HUFF_KNOWN_CLIFFS;
}

TEST(Cliffs, AnUnrelatedDictionaryCostsOnlyItsId) {
  const Dictionary dictionary(random_bytes(50'000, 9));
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    for (const OrdinaryInput& in :
         {ordinary_input(seed, size_for(seed)), ordinary_floats(seed, size_for(seed), true)}) {
      EXPECT_LE(encoded(in.bytes, {.dictionary = &dictionary}).size(), encoded(in.bytes).size() + 4)
          << in.recipe;
    }
  }
}

TEST(Cliffs, AnEarlierPartOfALogAsTheDictionaryCostsOnlyItsId) {
  for (const auto write : {table_text, json_lines, log_lines}) {
    const Dictionary dictionary(bytes_of(write(500'000, {.seed = 1})));
    const Bytes in = bytes_of(write(500'000, {.seed = 2}));
    for (const int level : {3, 9}) {
      EXPECT_LE(encoded(in, {.level = level, .dictionary = &dictionary}).size(),
                encoded(in, {.level = level}).size() + 4);
    }
  }
}

}  // namespace
}  // namespace huff::test
