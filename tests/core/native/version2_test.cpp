// The container of version 2: its forms, their framing, and where a streaming coder keeps a
// segment.
#include <gtest/gtest.h>

#include <huff/spool.hpp>

#include "samples.hpp"
#include "support/coding.hpp"
#include "version2_streams.hpp"

namespace huff::test {
namespace {

std::size_t growth(std::size_t size_bytes, const EncodeOptions& options = {}) {
  return encoded(random_bytes(size_bytes, 1), options).size() - size_bytes;
}

TEST(Version2, IsWrittenAtEveryLevel) {
  for (int level = 0; level <= kMaxLevel; ++level) {
    EXPECT_EQ(encoded(text(50), {.level = level}).at(4), std::byte{2});
  }
}

TEST(Version2, FramesSmallInputsInAtMost14Bytes) {
  EXPECT_EQ(growth(0), 11);
  EXPECT_EQ(growth(1), 12);
  EXPECT_EQ(growth(256), 12);
  EXPECT_EQ(growth(257), 14);
  EXPECT_EQ(growth(kBlock), 14);
  EXPECT_EQ(growth(kBlock, {.mode = 0644}), 16);
}

TEST(Version2, GrowsNoiseBy72BytesASegment) {
  EXPECT_EQ(growth(kBlock + 1), 11 + 72);
  EXPECT_EQ(growth(kSegment), 11 + 72);
  EXPECT_EQ(growth(2 * kSegment + 1, {.level = 1}), 11 + 3 * 72);
}

TEST(Version2, StaysWithinTheBoundWhereBlocksBarelyShrink) {
  for (std::size_t run_bytes = 0; run_bytes < 2000; run_bytes += 97) {
    for (const std::size_t size : {kBlock, kBlock + 1, 3 * kBlock - 1}) {
      const Bytes in = joined({Bytes(run_bytes), random_bytes(size - run_bytes, 1)});
      const Bytes stream = encoded(in);
      EXPECT_LE(stream.size(), size + (size > kBlock ? 83 : 14));
      EXPECT_TRUE(decoded(stream, size) == in);
    }
  }
}

TEST(Version2, TakesEveryElementSize) {
  const Bytes in = audio(5001, 3);
  for (int size_bytes = 0; size_bytes <= kMaxElementBytes; ++size_bytes) {
    EXPECT_TRUE(decoded(encoded(in, {.element = Element{size_bytes}}), in.size()) == in);
  }
}

TEST(Version2, StreamsAndBuffersAgreeAroundEachEdge) {
  const Bytes all = joined({random_bytes(3 * kBlock, 1), Bytes(3 * kBlock),
                            Bytes(kBlock, std::byte{1}), text(kSegment), weights(kSegment, 2)});
  for (const std::size_t edge : {std::size_t{256}, kBlock, kSegment, 2 * kSegment}) {
    for (const std::size_t size : {edge - 1, edge, edge + 1}) {
      const Bytes in = slice(all, 0, size);
      const Bytes stream = encoded(in);
      EXPECT_TRUE(decoded(stream, size) == in) << size;
      for (const std::size_t piece : {std::size_t{9973}, kSegment, SIZE_MAX}) {
        EXPECT_TRUE(streamed(*make_encoder(), in, piece) == stream) << size << ", " << piece;
        EXPECT_TRUE(streamed(*make_decoder(), stream, piece) == in) << size << ", " << piece;
      }
    }
  }
}

TEST(Version2, JoinedStreamsOfEachKindSplitAtEveryByte) {
  const Bytes part = weights(90, 2);
  const Bytes stream = joined({encoded(part), version1(part, {.element = Element::two}),
                               joined_units(long_form_units(part, 40)), encoded(part)});
  for (std::size_t split = 0; split <= stream.size(); ++split) {
    VectorSink out;
    const auto decoder = make_decoder();
    decoder->write_all(std::span(stream).first(split), out);
    decoder->write_all(std::span(stream).subspan(split), out);
    decoder->finish_all(out);
    ASSERT_EQ(out.bytes, joined({part, part, part, part})) << split;
  }
}

TEST(Version2, ALaterStreamNarrowsThePermissions) {
  const auto decoder = make_decoder();
  streamed(*decoder, joined({encoded(text(9), {.mode = 0664}), encoded(text(9), {.mode = 0700})}),
           5);
  EXPECT_EQ(decoder->permissions(), 0600);
}

TEST(Version2, AFewBytesThatExpandStopAtTheLimitASegmentAtATime) {
  const Bytes stream = encoded(Bytes(8 * kSegment), {.level = 1});
  ASSERT_LT(stream.size(), 800);
  const auto decoder = make_decoder({.max_size_bytes = 3 * kSegment + 5});
  VectorSink out;
  EXPECT_EQ(error_of([&] {
              for (auto in = std::span(stream); !in.empty();) {
                const std::size_t before_bytes = out.bytes.size();
                in = in.subspan(decoder->write(in, out));
                EXPECT_LE(out.bytes.size() - before_bytes, kSegment);
              }
            }),
            ErrorCode::too_large);
  EXPECT_EQ(out.bytes.size(), 3 * kSegment);
}

TEST(Version2, AnUnfinishedSegmentCountsAgainstTheSpoolAndSpillsWithIt) {
  const Bytes in = random_bytes(kSegment + 300000, 1);
  const Bytes stream = encoded(in);
  for (const std::uint64_t budget_bytes : {0, 200000, 1 << 30}) {
    SpoolStore store({.memory_budget_bytes = budget_bytes});
    SpoolAllowance allowance(store);
    const auto expect_spooled = [&](Coder& coder, std::span<const std::byte> from,
                                    const Bytes& to) {
      VectorSink out;
      coder.write_all(from.first(kBlock), out);
      EXPECT_EQ(store.memory_bytes() + store.disk_bytes(), 0);
      coder.write_all(from.subspan(kBlock, 500000), out);
      EXPECT_GE(store.memory_bytes() + store.disk_bytes(), kBlock + 499000);
      EXPECT_EQ(store.disk_bytes() != 0, budget_bytes < kSegment);
      coder.write_all(from.subspan(kBlock + 500000), out);
      coder.finish_all(out);
      EXPECT_TRUE(out.bytes == to);
      EXPECT_EQ(store.memory_bytes() + store.disk_bytes(), 0);
    };
    expect_spooled(*make_encoder({.spool = &allowance}), in, stream);
    expect_spooled(*make_decoder({.spool = &allowance}), stream, in);
  }
}

}  // namespace
}  // namespace huff::test
