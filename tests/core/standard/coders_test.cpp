// zstd, brotli and deflate as coders. The black-box tests hold them against other programs.
#include <gtest/gtest.h>

#include <cstring>
#include <utility>

#include <huff/spool.hpp>
#include <standard/formats.hpp>

#include "support/coding.hpp"

namespace huff::test {
namespace {

class StandardFormat : public testing::TestWithParam<Format> {
 protected:
  StandardFormat() { standard::add_formats(); }

  [[nodiscard]] static std::unique_ptr<Decoder> decoder(SpoolAllowance* spool = nullptr) {
    return make_decoder({.format = GetParam(), .spool = spool});
  }
};

TEST_P(StandardFormat, DecodesInputThatIsCutAnywhere) {
  const Bytes original = joined({skewed_bytes(300, 1), Bytes(300)});
  const Bytes packed = encoded(original, {.format = GetParam(), .level = 5});
  for (std::size_t size = 0; size < packed.size(); ++size) {
    EXPECT_EQ(streamed(*decoder(), packed, size + 1), original) << size;
    EXPECT_EQ(error_of([&] { streamed(*decoder(), slice(packed, 0, size), 7); }),
              ErrorCode::truncated)
        << size;
  }
}

TEST_P(StandardFormat, HasTheSameBytesHoweverTheInputIsCut) {
  for (const std::size_t size : {kMiB / 8, kMiB - 1, kMiB, 3 * kMiB / 2 + 1}) {
    const Bytes original = skewed_bytes(size, 2);
    const EncodeOptions options{.format = GetParam(), .level = 1};
    const Bytes packed = encoded(original, options);
    EXPECT_TRUE(streamed(*make_encoder(options), original, 40'001) == packed) << size;
    EXPECT_TRUE(streamed(*decoder(), packed, kMiB) == original) << size;
  }
}

TEST_P(StandardFormat, AFlushMakesAllInputDecodable) {
  for (const int level : {1, 5}) {
    const auto encoder = make_encoder({.format = GetParam(), .level = level});
    const auto reader = decoder();
    Bytes original;
    VectorSink restored;
    for (const std::size_t size : {std::size_t{0}, std::size_t{100}, kMiB + 70'000, kMiB / 3}) {
      const Bytes part = skewed_bytes(size, 4);
      VectorSink packed;
      encoder->write_all(part, packed);
      ASSERT_TRUE(encoder->flush(packed));
      reader->write_all(packed.bytes, restored);
      for (std::size_t before = 1;
           std::exchange(before, restored.bytes.size()) != restored.bytes.size();) {
        static_cast<void>(reader->write({}, restored));
      }
      original = joined({original, part});
      EXPECT_TRUE(restored.bytes == original) << level << ' ' << size;
    }
    VectorSink end;
    encoder->finish_all(end);
    EXPECT_TRUE(streamed(*reader, end.bytes, kMiB).empty());
  }
}

TEST_P(StandardFormat, StoresNoiseWithinItsBound) {
  for (const std::size_t size : {std::size_t{0}, std::size_t{100}, kMiB + 1}) {
    const EncodeOptions options{.format = GetParam(), .level = standard::levels(GetParam()).least};
    EXPECT_LE(streamed(*make_encoder(options), random_bytes(size, 3), kMiB).size(),
              max_encoded_size(size, options));
  }
}

TEST_P(StandardFormat, DecodesABombInBoundedCalls) {
  const Bytes packed = encoded(Bytes(4 * kMiB), {.format = GetParam(), .level = 3});
  const auto coder = decoder();
  VectorSink out;
  std::size_t size_bytes = 0;
  std::span<const std::byte> rest = packed;
  for (bool is_done = false; !is_done; out.bytes.clear()) {
    if (rest.empty()) {
      is_done = coder->finish(out);
    } else {
      rest = rest.subspan(coder->write(rest, out));
    }
    EXPECT_LE(out.bytes.size(), kMiB);
    size_bytes += out.bytes.size();
  }
  EXPECT_EQ(size_bytes, 4 * kMiB);
}

// With the second budget, a window moves to its file when it is partly filled.
TEST_P(StandardFormat, KeepsItsWindowInAFileWhenMemoryRunsOut) {
  const Bytes part = random_bytes(700'000, 4);
  const Bytes original = joined({part, part, part});
  EncodeOptions options{.format = GetParam(), .level = 5};
  const Bytes packed = encoded(original, options);
  ASSERT_LT(packed.size(), 2 * part.size());
  for (const std::size_t budget_bytes : {std::size_t{0}, 3 * kMiB / 2}) {
    SpoolStore store({.memory_budget_bytes = budget_bytes});
    SpoolAllowance allowance(store);
    options.spool = &allowance;
    const auto expect_through_file = [&](std::unique_ptr<Coder> coder, const Bytes& in,
                                         const Bytes& expected) {
      VectorSink out;
      coder->write_all(std::span(in).first(in.size() - 1), out);
      EXPECT_GT(store.disk_bytes(), kMiB);
      coder->write_all(std::span(in).last(1), out);
      coder->finish_all(out);
      EXPECT_TRUE(out.bytes == expected);
    };
    expect_through_file(make_encoder(options), original, packed);
    expect_through_file(decoder(&allowance), packed, original);
    EXPECT_EQ(store.memory_bytes() + store.disk_bytes(), 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Both, StandardFormat, testing::Values(Format::zstd, Format::brotli),
                         [](const auto& each) {
                           return each.param == Format::zstd ? "zstd" : "brotli";
                         });

bool is_verified(const Bytes& packed, std::optional<Format> format = std::nullopt) {
  const auto decoder = make_decoder({.format = format});
  streamed(*decoder, packed, 7);
  return decoder->is_verified();
}

TEST(Verification, NeedsAChecksumOverAllOfTheOutput) {
  const Bytes original = skewed_bytes(300, 1);
  for (const Format format : standard::formats()) {
    EXPECT_EQ(is_verified(encoded(original, {.format = format}), format),
              format == Format::native || format == Format::gzip || format == Format::zstd)
        << name(format);
  }
  const Bytes checked = encoded(original, {.format = Format::zstd});
  Bytes unchecked = slice(checked, 0, checked.size() - 4);
  unchecked[4] &= ~std::byte{4};  // The flag of the checksum.
  Bytes skippable(8);             // pzstd writes one before each frame.
  std::memcpy(skippable.data(), "\x50\x2A\x4D\x18", 4);
  EXPECT_TRUE(is_verified(joined({skippable, checked, checked})));
  EXPECT_FALSE(is_verified(joined({skippable, unchecked})));
  EXPECT_FALSE(is_verified(joined({checked, unchecked, checked})));
}

TEST(ZstdWindow, IsLimitedByTheOption) {
  standard::add_formats();
  const Bytes original = skewed_bytes(kMiB, 1);
  Bytes packed = encoded(original, {.format = Format::zstd});
  packed[5] = std::byte{(28 - 10) << 3};  // A window of 2^28 bytes.
  EXPECT_EQ(error_of([&] { decoded(packed, kMiB); }), ErrorCode::too_large);
  EXPECT_TRUE(decoded(packed, kMiB, {.max_window_bits = 28}) == original);
  EXPECT_EQ(error_of([&] { decoded(packed, kMiB, {.max_window_bits = 32}); }),
            ErrorCode::bad_parameter);
}

TEST(Deflate, DecodesInputThatIsCutAnywhereWithOrWithoutItsHeader) {
  for (const Bytes& packed :
       {from_hex("789c 4b4c4a4e8421 00 1de00499"), from_hex("4b4c4a4e8421 00")}) {
    for (std::size_t size = 1; size <= packed.size(); ++size) {
      EXPECT_EQ(streamed(*standard::make_deflate_decoder(), packed, size),
                bytes_of("abcabcabcabc"));
    }
  }
}

}  // namespace
}  // namespace huff::test
