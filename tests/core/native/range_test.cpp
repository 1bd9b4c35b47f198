#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "samples.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"

namespace huff::test {
namespace {

// Like a pipe, it cannot go back.
class ForwardSource final : public Source {
 public:
  explicit ForwardSource(const Bytes& bytes) : bytes_(bytes) {}

  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override {
    EXPECT_GE(offset_bytes, end_bytes_);
    const Bytes part = slice(bytes_, offset_bytes, out.size());
    std::copy(part.begin(), part.end(), out.begin());
    end_bytes_ = offset_bytes + part.size();
    read_bytes += part.size();
    return part.size();
  }

  std::uint64_t read_bytes = 0;

 private:
  const Bytes& bytes_;
  std::uint64_t end_bytes_ = 0;
};

// Returns the error, if any. Whatever either form of the call gives out must be right.
std::optional<ErrorCode> range_error(const Bytes& stream, const Bytes& content,
                                     std::uint64_t offset, std::size_t length) {
  const Bytes expected = slice(content, offset, length);
  const GuardedBuffer out(length);
  const auto error = error_of([&] {
    const auto result = out.bytes().first(decode_range(stream, offset, out.bytes()));
    EXPECT_TRUE(Bytes(result.begin(), result.end()) == expected) << offset << " + " << length;
  });
  ForwardSource source(stream);
  VectorSink sink;
  EXPECT_EQ(error, error_of([&] {
              EXPECT_EQ(decode_range(source, offset, length, sink).size_bytes, expected.size());
            }));
  EXPECT_TRUE(sink.bytes == (error ? slice(expected, 0, sink.bytes.size()) : expected));
  return error;
}

// Streams of both versions and both forms, and the offsets at which their units start.
struct Joined {
  Joined() {
    const Bytes three_blocks = joined({text(kBlock), weights(kBlock, 2), random_bytes(99, 1)});
    for (const auto& [part, level] : {std::pair{text(200), 1},
                                      {three_blocks, 0},
                                      {Bytes(), 1},
                                      {joined({Bytes(kSegment - 5), text(5000)}), 1},
                                      {weights(3000, 4), 1},
                                      {three_blocks, 0},
                                      {three_blocks, 1}}) {
      for (std::size_t at = 0; at < part.size(); at += level == 0 ? kBlock : kSegment) {
        edges.push_back(content.size() + at);
      }
      content = joined({content, part});
      stream = joined({stream, encoded(part, {.level = level})});
    }
    edges.push_back(content.size());
  }

  Bytes content;
  Bytes stream;
  std::vector<std::size_t> edges;
};

TEST(NativeRange, GivesEveryPartOfJoinedStreams) {
  const Joined data;
  EXPECT_EQ(decoded_size(data.stream), data.content.size());
  for (const std::size_t edge : data.edges) {
    for (const std::size_t offset : {edge - 1, edge, edge + 1}) {
      for (const std::size_t length : {0, 1, 2, 70000, 2000000}) {
        EXPECT_EQ(range_error(data.stream, data.content, offset, length), std::nullopt);
      }
    }
  }
}

TEST(NativeRange, TakesALengthThatWouldWrap) {
  const Bytes stream = encoded(bytes_of("abcdef"), {.mode = 0600});
  ForwardSource source(stream);
  VectorSink out;
  EXPECT_EQ(decode_range(source, 2, UINT64_MAX, out).permissions, 0600);
  EXPECT_EQ(out.bytes, bytes_of("cdef"));
}

TEST(NativeRange, ReadsOnlyHeadersAndWhatHoldsTheRange) {
  const Bytes content = random_bytes(6 * kSegment, 1);
  for (const auto& [stream, limit_bytes] : {std::pair{version1(content), kBlock + 1000},
                                            {encoded(content, {.level = 1}), kSegment + 1000}}) {
    ForwardSource source(stream);
    VectorSink out;
    decode_range(source, 4 * kSegment + 10, 4096, out);
    EXPECT_TRUE(out.bytes == slice(content, 4 * kSegment + 10, 4096));
    EXPECT_LT(source.read_bytes, limit_bytes);

    ForwardSource headers(stream);
    EXPECT_EQ(decoded_size(headers), content.size());
    EXPECT_LT(headers.read_bytes, 1000);
  }
}

TEST(NativeRange, ADamagedPayloadFailsOnlyTheRangesThatTouchIt) {
  const Bytes content = random_bytes(3 * kSegment, 1);
  for (const int level : {0, 1}) {
    Bytes stream = encoded(content, {.level = level});
    stream[kSegment + 5000] ^= std::byte{1};
    EXPECT_EQ(range_error(stream, content, 0, kSegment), std::nullopt);
    EXPECT_EQ(range_error(stream, content, 2 * kSegment, 2 * kSegment), std::nullopt);
    EXPECT_EQ(range_error(stream, content, kSegment - 1, 2), ErrorCode::corrupt);
  }
}

TEST(NativeRange, NoFlippedBitInASkippedHeaderShiftsTheRange) {
  const Bytes runs = joined({Bytes(kBlock), Bytes(kBlock, std::byte{1}), text(40)});
  const Bytes segments = joined({Bytes(kSegment, std::byte{2}), text(40)});
  const Bytes content = joined({Bytes(300), runs, segments, text(50)});
  Bytes stream =
      joined({encoded(Bytes(300)), version1(runs), encoded(segments), encoded(text(50))});
  for (std::size_t bit = 0; bit < 8 * stream.size(); ++bit) {
    stream[bit / 8] ^= std::byte{1} << bit % 8;
    for (const std::size_t end : {300 + runs.size(), content.size() - 50, content.size() + 5}) {
      range_error(stream, content, end - 30, 20);
    }
    stream[bit / 8] ^= std::byte{1} << bit % 8;
  }
}

TEST(NativeRange, ACutInputIsNoShorterOriginal) {
  for (const int level : {0, 1}) {
    for (const Bytes& content : {text(100), Bytes(kSegment + 1)}) {
      for (Bytes stream = encoded(content, {.level = level}); stream.pop_back(), !stream.empty();) {
        EXPECT_EQ(error_of([&] { decoded_size(stream); }), ErrorCode::truncated);
        EXPECT_EQ(range_error(stream, content, content.size() - 1, 2), ErrorCode::truncated);
      }
    }
  }
}

TEST(NativeRange, RefusesOtherFormats) {
  for (const Bytes& other : {Bytes(), text(3), encoded(text(99), {.format = Format::gzip})}) {
    EXPECT_EQ(error_of([&] { decoded_size(other); }), ErrorCode::unknown_format);
    EXPECT_EQ(range_error(other, {}, 0, 0), ErrorCode::unknown_format);
  }
}

using Shares = std::map<std::string, std::pair<std::uint64_t, std::uint64_t>>;

Shares by_name(const std::vector<ModelShare>& shares) {
  Shares map;
  for (const ModelShare& share : shares) {
    map[share.model] = {share.content_bytes, share.coded_bytes};
  }
  return map;
}

TEST(ModelShares, NameWhatCodedEachPart) {
  const Bytes stream =
      version1(joined({text(2 * kBlock), random_bytes(kBlock, 1), weights(kBlock, 4), Bytes(100)}));
  ForwardSource source(stream);
  const std::vector<ModelShare> shares = model_shares(source);
  ASSERT_EQ(shares.size(), 4);
  EXPECT_EQ(shares[0].model, "huffman");
  EXPECT_EQ(by_name(shares)["stored"], Shares::mapped_type(kBlock, kBlock));
  EXPECT_EQ(by_name(shares)["run"], Shares::mapped_type(100, 1));
  EXPECT_EQ(by_name(shares)["planes"].first, kBlock);
}

TEST(ModelShares, AreTheSameFromTheAnalyzerAndFromTheStream) {
  const Joined data;
  for (const int level : {0, 1, 3}) {
    for (const Bytes& content : {Bytes(), text(100), data.content}) {
      Analyzer analyzer(level);
      analyzer.write(content);
      const Analysis analysis = analyzer.finish();
      const Bytes stream = encoded(content, {.level = level});
      ForwardSource source(stream);
      EXPECT_EQ(by_name(analysis.models), by_name(model_shares(source)));
      EXPECT_EQ(analysis.compressed_bytes[0], stream.size());
      std::uint64_t content_bytes = 0;
      for (const ModelShare& share : analysis.models) {
        content_bytes += share.content_bytes;
      }
      EXPECT_EQ(content_bytes, content.size());
    }
  }
}

}  // namespace
}  // namespace huff::test
