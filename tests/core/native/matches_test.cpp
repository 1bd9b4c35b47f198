// The match model as a caller sees it.
#include <gtest/gtest.h>

#include <random>
#include <string>
#include <thread>

#include "samples.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

// One for each kind of search.
constexpr int kLevels[] = {1, 3, 5, 9};

// Returns the encoded size.
std::size_t checked_size(const Bytes& in, int level) {
  const Bytes stream = encoded(in, {.level = level});
  for_each_cpu([&](Cpu cpu) {
    EXPECT_TRUE(encoded(in, {.level = level}) == stream) << name(cpu) << ' ' << level;
    EXPECT_TRUE(decoded(stream, in.size()) == in) << name(cpu) << ' ' << level;
  });
  return stream.size();
}

Bytes request_lines(std::size_t size_bytes, std::uint32_t seed) {
  std::mt19937 random(seed);
  std::string lines;
  for (std::size_t time = 1700000000; lines.size() < size_bytes; time += random() % 3) {
    const std::size_t order = random() % 5000;
    lines += R"({"time":)" + std::to_string(time) + R"(,"level":"info","service":"checkout",)" +
             R"("path":"/api/v1/orders/)" + std::to_string(order) + R"(","status":)" +
             (random() % 9 == 0 ? "404" : "200") +
             R"(,"message":"the request is complete"})"
             "\n";
  }
  return bytes_of(lines.substr(0, size_bytes));
}

// Words from a vocabulary in which a few are common and most are rare.
Bytes prose(std::size_t size_bytes) {
  std::mt19937 random(1);
  std::vector<std::string> words(4096);
  for (std::string& word : words) {
    for (std::size_t left = 2 + random() % 8; left > 0; --left) {
      word += static_cast<char>('a' + random() % 26);
    }
  }
  std::string sentences;
  while (sentences.size() < size_bytes) {
    const std::size_t common = std::size_t{2} << random() % 12;
    sentences += words[random() % common] + ' ';
  }
  return bytes_of(sentences.substr(0, size_bytes));
}

// Random bytes and copies of earlier ones in turn, each up to so long.
Bytes patchwork(std::size_t size_bytes, std::size_t literals, std::size_t length, unsigned alphabet,
                std::uint32_t seed) {
  std::mt19937 random(seed);
  Bytes bytes(1);
  while (bytes.size() < size_bytes) {
    for (std::size_t left = random() % (literals + 1); left > 0; --left) {
      bytes.push_back(static_cast<std::byte>(random() % alphabet));
    }
    const std::size_t reach = std::min(bytes.size(), std::size_t{1} << random() % 20);
    const std::size_t offset = 1 + random() % reach;
    for (std::size_t left = 1 + random() % length; left > 0; --left) {
      bytes.push_back(bytes[bytes.size() - offset]);
    }
  }
  bytes.resize(size_bytes);
  return bytes;
}

TEST(Matches, LogsShrinkFarBelowTheirHuffmanSize) {
  const Bytes in = request_lines(300000, 1);
  for (const int level : kLevels) {
    EXPECT_LT(checked_size(in, level), encoded(in, {.level = 0}).size() / 10);
  }
}

TEST(Matches, AHigherLevelIsSmallerOnProse) {
  const Bytes in = prose(400000);
  EXPECT_LT(encoded(in, {.level = 1}).size(), encoded(in, {.level = 0}).size());
  EXPECT_LT(encoded(in, {.level = 5}).size(), encoded(in, {.level = 1}).size());
  EXPECT_LT(encoded(in, {.level = 9}).size(), encoded(in, {.level = 5}).size());
}

TEST(Matches, AnyMixOfLiteralsAndCopiesComesBackAlikeOnEveryPath) {
  std::mt19937 random(1);
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    const std::size_t size_bytes = 1 + random() % (std::size_t{64} << seed % 13);
    const std::size_t literals = std::size_t{1} << random() % 10;
    const std::size_t length = std::size_t{4} << random() % 9;
    SCOPED_TRACE(seed);
    checked_size(patchwork(size_bytes, literals, length, 2U << random() % 8, seed),
                 kLevels[seed % std::size(kLevels)]);
  }
}

TEST(Matches, EverySmallSizeComesBack) {
  const Bytes all = patchwork(300, 4, 24, 256, 1);
  for (std::size_t size_bytes = 1; size_bytes <= all.size(); ++size_bytes) {
    const Bytes in(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(size_bytes));
    checked_size(in, 1);
    checked_size(in, 9);
  }
}

TEST(Matches, EveryPeriodIsFoundInABufferBetweenGuardPages) {
  constexpr std::size_t kSizeBytes = 8192;
  for (std::size_t period = 1; period <= 65; ++period) {
    Bytes in = random_bytes(period, period);
    while (in.size() < kSizeBytes) {
      in.push_back(in[in.size() - period]);
    }
    for (const int level : kLevels) {
      EXPECT_LT(checked_size(in, level), period + 100) << period << ' ' << level;
    }
  }
}

TEST(Matches, TheOutputDoesNotDependOnWhatTheThreadEncodedBefore) {
  for (const int level : kLevels) {
    const Bytes in = joined({request_lines(70000, 1), prose(70000)});
    Bytes fresh;
    std::thread([&] { fresh = encoded(in, {.level = level}); }).join();
    encoded(joined({prose(90000), in}), {.level = level});
    EXPECT_TRUE(encoded(in, {.level = level}) == fresh) << level;
  }
}

TEST(Matches, BarelyCompressibleInputFillsThePlanesWithoutHarm) {
  for (const int level : kLevels) {
    // Mostly literals, and then nothing but the shortest matches.
    for (const Bytes& in : {patchwork(400000, 600, 40, 256, 1), patchwork(200000, 0, 5, 256, 2),
                            patchwork(200000, 1, 7, 256, 3)}) {
      EXPECT_LE(checked_size(in, level), encoded(in, {.level = 0}).size() * 1.005 + 8);
    }
  }
}

TEST(Matches, GoOnAfterAChunkThatWasStored) {
  const Bytes lines = request_lines(65536, 1);
  for (const int level : kLevels) {
    // The second copy of the lines is nearly free.
    const std::size_t once = encoded(lines, {.level = level}).size();
    EXPECT_LT(checked_size(joined({lines, random_bytes(65536, 1), lines}), level),
              65536 + 2 * once);
  }
}

TEST(Matches, AreLeftOutWhereLiteralsAreCheaper) {
  for (const unsigned alphabet : {2, 4, 16}) {
    const Bytes in = patchwork(150000, 150000, 1, alphabet, 1);
    for (const int level : kLevels) {
      EXPECT_LE(checked_size(in, level), encoded(in, {.level = 0}).size() * 1.005) << alphabet;
    }
  }
}

TEST(Matches, OneStrayByteDoesNotSpoilARun) {
  Bytes in(200000, std::byte{'x'});
  in[100] = in[100000] = std::byte{'y'};
  for (const int level : kLevels) {
    EXPECT_LT(checked_size(in, level), 200);
  }
}

TEST(Matches, AreFoundAfterMegabytesOfNoise) {
  const Bytes noise = random_bytes((2 << 20) + 300000, 1);
  const Bytes lines = request_lines(262144, 1);
  for (const int level : {1, 9}) {
    EXPECT_LT(encoded(joined({noise, lines}), {.level = level}).size(),
              noise.size() + lines.size() / 10);
  }
}

TEST(Matches, AreFoundWhereNoiseItselfRepeats) {
  for (const std::size_t size_bytes : {1000, 70001, 333333}) {
    const Bytes noise = random_bytes(size_bytes, 1);
    for (const int level : kLevels) {
      EXPECT_LT(checked_size(joined({noise, noise, noise}), level), size_bytes * 1.15 + 60)
          << size_bytes << ' ' << level;
    }
  }
}

}  // namespace
}  // namespace huff::test
