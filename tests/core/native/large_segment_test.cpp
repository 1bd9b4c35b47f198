#include <gtest/gtest.h>

#include <vector>

#include "formats/native/unit_walker.hpp"
#include "samples.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

constexpr std::size_t kFirstUnitAt = 6;

std::vector<std::size_t> segment_sizes(const Bytes& stream) {
  native::BufferSource source(stream);
  std::vector<std::size_t> sizes;
  for (native::UnitWalker units(source); const native::Unit* unit = units.next();) {
    if (unit->body.content_bytes != 0) {
      sizes.push_back(unit->body.content_bytes);
    }
  }
  return sizes;
}

// Two large segments at level 3, which are quick to code.
const Bytes& content() {
  static const Bytes bytes =
      joined({text(70000), Bytes(4 * kMiB - 140000), random_bytes(99000, 1)});
  return bytes;
}

TEST(LargeSegments, GrowWithTheLevelAndTakeATypeThatRelease2Refuses) {
  using Sizes = std::vector<std::size_t>;
  const Bytes zeros(8 * kMiB + 1);
  for (int level = 1; level <= kMaxLevel; ++level) {
    const Bytes stream = encoded(zeros, {.level = level});
    const std::size_t segment_mib = level < 3 ? 1 : level < 6 ? 4 : 8;
    Sizes expected(8 / segment_mib, segment_mib * kMiB);
    expected.push_back(1);
    EXPECT_EQ(segment_sizes(stream), expected) << level;
    EXPECT_EQ(stream[kFirstUnitAt], std::byte(level < 3 ? 1 : 4)) << level;
  }
}

TEST(LargeSegments, FitTheBoundWhereNothingShrinks) {
  for (const std::size_t size : {std::size_t{65537}, kMiB, kMiB + 1, 4 * kMiB + 1}) {
    const Bytes noise = random_bytes(size, 2);
    const Bytes stream = encoded(noise, {.level = 3});
    EXPECT_LE(stream.size(), size + 11 + 72 * ((size + kMiB - 1) / kMiB));
    EXPECT_TRUE(decoded(stream, size) == noise) << size;
  }
}

TEST(LargeSegments, GiveRangesListingsAndAnalyses) {
  const Bytes stream = encoded(content(), {.level = 3});
  EXPECT_EQ(decoded_size(stream), content().size());
  for (const std::size_t offset : {std::size_t{69000}, 4 * kMiB - 1000, 4 * kMiB}) {
    Bytes range(2000);
    EXPECT_EQ(decode_range(stream, offset, range), range.size());
    EXPECT_TRUE(range == slice(content(), offset, range.size())) << offset;
  }
  Analyzer analyzer(3);
  analyzer.write(content());
  const Analysis analysis = analyzer.finish();
  EXPECT_EQ(analysis.compressed_bytes[0], stream.size());
  native::BufferSource source(stream);
  std::uint64_t listed_bytes = 0;
  const std::vector<ModelShare> shares = model_shares(source);
  ASSERT_EQ(shares.size(), analysis.models.size());
  for (std::size_t i = 0; i < shares.size(); ++i) {
    EXPECT_EQ(shares[i].coded_bytes, analysis.models[i].coded_bytes);
    listed_bytes += shares[i].content_bytes;
  }
  EXPECT_EQ(listed_bytes, content().size());
}

TEST(LargeSegments, RefuseEachFlippedBit) {
  const Bytes in = joined({Bytes(kMiB), text(40)});
  const Bytes stream = encoded(in, {.level = 3});
  Bytes out(in.size());
  for (std::size_t bit = 0; bit < 8 * stream.size(); ++bit) {
    Bytes damaged = stream;
    damaged[bit / 8] ^= std::byte(1 << bit % 8);
    const auto error = error_of([&] { decode(damaged, out); });
    EXPECT_TRUE(error && error != ErrorCode::too_large) << bit;
  }
}

// Offers any reservation, and tells how much of it was written.
class WatchingSink final : public Sink {
 public:
  std::byte* reserve(std::size_t size_bytes) override {
    memory.assign(size_bytes, kUntouched);
    return memory.data();
  }
  void commit(std::size_t /*size_bytes*/) override { ADD_FAILURE(); }
  [[nodiscard]] bool offers_large(std::size_t /*size_bytes*/) const override { return true; }

  static constexpr std::byte kUntouched{0xA5};
  Bytes memory;
};

TEST(LargeSegments, TouchOnlyTheMemoryThatTheirBlocksFill) {
  Bytes stream = encoded(Bytes(kMiB + 1), {.level = 3});
  stream[kFirstUnitAt + 3] = std::byte{0xFF};  // Declares nearly 16 MiB.
  WatchingSink out;
  EXPECT_EQ(error_of([&] { make_decoder()->write_all(stream, out); }), ErrorCode::corrupt);
  ASSERT_GT(out.memory.size(), 15 * kMiB);
  EXPECT_TRUE(Bytes(out.memory.begin() + 2 * kMiB, out.memory.end()) ==
              Bytes(out.memory.size() - 2 * kMiB, WatchingSink::kUntouched));
}

}  // namespace
}  // namespace huff::test
