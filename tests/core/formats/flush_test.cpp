#include <gtest/gtest.h>

#include <huff/spool.hpp>

#include "engine/span_sink.hpp"
#include "gzip_peers.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

// Flushes after parts of these sizes, and expects a decoder to have all of them each time.
Bytes flushed(const Bytes& in, const std::vector<std::size_t>& sizes,
              const EncodeOptions& options) {
  const auto encoder = make_encoder(options);
  const auto decoder = make_decoder();
  VectorSink stream;
  VectorSink content;
  std::size_t written_bytes = 0;
  for (const std::size_t size : sizes) {
    const std::size_t read_bytes = stream.bytes.size();
    encoder->write_all(std::span(in).subspan(written_bytes, size), stream);
    written_bytes += size;
    EXPECT_TRUE(encoder->flush(stream));
    EXPECT_EQ(stream.bytes.size() == read_bytes, size == 0);
    decoder->write_all(std::span(stream.bytes).subspan(read_bytes), content);
    EXPECT_EQ(content.bytes.size(), written_bytes);
  }
  encoder->write_all(std::span(in).subspan(written_bytes), stream);
  encoder->finish_all(stream);
  EXPECT_TRUE(decoded(stream.bytes, in.size()) == in);
  return stream.bytes;
}

TEST(Flush, MakesAllInputDecodableWithTheSameBytesOnAnyThreads) {
  const Bytes in = joined({repetitive_bytes(200000, 1), random_bytes(70000, 2), Bytes(3 << 20)});
  const std::vector<std::size_t> sizes = {0, 1, 40, 0, 65535, 65536, 150000, 8 * 65535, 2200000};
  SpoolStore store;
  SpoolAllowance allowance(store);
  for (const Format format : {Format::native, Format::gzip}) {
    for (const int level : {0, 1, 4}) {
      SCOPED_TRACE(testing::Message() << name(format) << ' ' << level);
      const Bytes stream =
          flushed(in, sizes, {.format = format, .spool = &allowance, .level = level});
      EXPECT_TRUE(flushed(in, sizes, {.format = format, .level = level, .threads = 2}) == stream);
      EXPECT_TRUE(format != Format::gzip || zlib_decoded(stream, in.size()) == in);
    }
  }
}

TEST(Flush, AfterEveryByteStaysWithinTheLimitOnIdleInput) {
  const Bytes in = random_bytes(80000, 3);
  // A lone byte is the same block at every level, and level 0 does not index its history each time.
  const auto encoder = make_encoder({.format = Format::gzip, .level = 0});
  Bytes stream(64 * in.size());
  SpanSink out(Workspace::of_thread(), stream);
  for (const std::byte& byte : in) {
    encoder->write_all({&byte, 1}, out);
    ASSERT_TRUE(encoder->flush(out));
  }
  encoder->finish_all(out);
  stream.resize(out.size_bytes());
  EXPECT_GT(stream.size(), 512 * 1024);
  EXPECT_TRUE(decoded(stream, in.size()) == in);
}

TEST(Flush, KeepsGzipsHistory) {
  const Bytes line = random_bytes(1000, 4);
  EXPECT_LT(flushed(joined({line, line, line}), {1000, 1000}, {.format = Format::gzip}).size(),
            1200);
}

TEST(Flush, IsRefusedByAFormatThatNeedsAllInputFirst) {
  const auto encoder = make_encoder({.format = Format::postorder});
  VectorSink out;
  encoder->write_all(bytes_of("text"), out);
  EXPECT_EQ(error_of([&] { encoder->flush(out); }), ErrorCode::bad_parameter);
  encoder->finish_all(out);
  EXPECT_EQ(decoded(out.bytes, 4), bytes_of("text"));
}

}  // namespace
}  // namespace huff::test
