// No ordinary input is much larger than with zstd or zlib, or larger at a higher level.
// HUFF_ORDINARY_INPUTS sets how many seeded inputs are tried.
#include <gtest/gtest.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <random>

#include "ordinary.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

constexpr std::size_t kMiB = 1 << 20;

std::size_t size_of(const Bytes& in, Format format, int level) {
  const Bytes packed = encoded(in, {.format = format, .level = level});
  EXPECT_TRUE(decoded(packed, in.size()) == in) << name(format) << ' ' << level;
  return packed.size();
}

// With its checksum, and for each MiB by itself, as level 1 codes it.
std::size_t zstd_1_size(const Bytes& in) {
  constexpr std::size_t kChecksumBytes = 4;
  Bytes out(ZSTD_compressBound(kMiB));
  std::size_t size_bytes = 0;
  for (std::size_t from = 0; from < in.size(); from += kMiB) {
    size_bytes += kChecksumBytes + ZSTD_compress(out.data(), out.size(), &in[from],
                                                 std::min(kMiB, in.size() - from), 1);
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

// The levels that are left out search as the one before them does.
void expect_no_cliff(const Bytes& in) {
  const auto climb = [&](Format format, std::initializer_list<int> levels, int compared_level,
                         std::size_t peer_bytes) {
    std::size_t least_bytes = SIZE_MAX / 2;
    for (const int level : levels) {
      const std::size_t size_bytes = size_of(in, format, level);
      EXPECT_LE(size_bytes, least_bytes + least_bytes / 100 + 256)
          << name(format) << ' ' << level << " is larger than a lower level";
      least_bytes = std::min(least_bytes, size_bytes);
      if (level == compared_level) {
        EXPECT_LE(size_bytes, peer_bytes * 115 / 100 + in.size() / 2000)
            << name(format) << ' ' << level << " is larger than its peer";
      }
    }
  };
  climb(Format::native, {0, 1, 2, 3, 4, 7, 9}, 1, zstd_1_size(in));
  climb(Format::gzip, {0, 1, 2, 6, 9}, 6, zlib_6_size(in));
}

template <typename Number>
Bytes array_of(std::size_t count, auto number_at) {
  std::vector<Number> numbers(count);
  for (std::size_t i = 0; i < count; ++i) {
    numbers[i] = static_cast<Number>(number_at(i));
  }
  const auto bytes = std::as_bytes(std::span(numbers));
  return {bytes.begin(), bytes.end()};
}

std::uint32_t input_count() {
  const char* const count = std::getenv("HUFF_ORDINARY_INPUTS");
  return count != nullptr ? static_cast<std::uint32_t>(std::stoul(count)) : 40;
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

TEST(Cliffs, OrdinaryInputs) {
  for (std::uint32_t seed = 0; seed < input_count(); ++seed) {
    const OrdinaryInput in = ordinary_input(seed, size_for(seed));
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + in.recipe);
    expect_no_cliff(in.bytes);
  }
}

void expect_size_of_twin(std::uint32_t seed) {
  // A swapped block's header and first two bytes.
  constexpr std::size_t kSwapBytes = 9;
  const OrdinaryInput big = ordinary_floats(seed, size_for(seed), true);
  const std::size_t twin_bytes =
      size_of(ordinary_floats(seed, size_for(seed), false).bytes, Format::native, 3);
  EXPECT_LE(size_of(big.bytes, Format::native, 3), twin_bytes + twin_bytes / 20 + kSwapBytes)
      << "seed " << seed << ": " << big.recipe;
}

TEST(Cliffs, BigEndianFloatsTakeWhatTheirTwinsDo) {
  for (std::uint32_t seed = 0; seed < input_count(); ++seed) {
    expect_size_of_twin(seed);
  }
}

TEST(Cliffs, BigEndianFloatsWithNegativeOrNearZeros) {
  expect_size_of_twin(775);
  expect_size_of_twin(864);
}

}  // namespace
}  // namespace huff::test
