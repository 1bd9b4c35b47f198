// What the encoder makes of arrays, with no hint of what they are.
#include <gtest/gtest.h>

#include <algorithm>

#include "formats/native/unit_walker.hpp"
#include "samples.hpp"
#include "support/arrays.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

constexpr std::size_t kChunk = 65536;

double size_of(const Bytes& in, const EncodeOptions& options = {}) {
  return static_cast<double>(encoded(in, options).size());
}

double share(const Bytes& in) { return size_of(in) / static_cast<double>(in.size()); }

std::string main_model(const Bytes& stream) {
  native::BufferSource source(stream);
  const std::vector<ModelShare> shares = model_shares(source);
  return std::max_element(
             shares.begin(), shares.end(),
             [](const auto& a, const auto& b) { return a.content_bytes < b.content_bytes; })
      ->model;
}

const std::vector<KnownArray>& arrays() {
  static const std::vector<KnownArray> all = known_arrays(3 * kChunk + 4321);
  return all;
}

TEST(Numbers, EachKindGetsItsModelAndTheSameBytesOnEveryPath) {
  for (const KnownArray& array : arrays()) {
    const Bytes stream = encoded(array.bytes);
    EXPECT_EQ(main_model(stream), array.model) << array.kind;
    for_each_cpu([&](Cpu cpu) {
      EXPECT_TRUE(encoded(array.bytes) == stream) << array.kind << ' ' << name(cpu);
      EXPECT_TRUE(decoded(stream, array.bytes.size()) == array.bytes)
          << array.kind << ' ' << name(cpu);
    });
  }
}

TEST(Numbers, AnArrayMayStartAtAnyByteAndEndInHalfARecord) {
  for (const KnownArray& array : arrays()) {
    for (const std::size_t offset : {0, 1, 3, 5, 44}) {
      const Bytes in = joined({random_bytes(offset, 1), array.bytes});
      EXPECT_LE(share(in), array.max_ratio) << array.kind << " after " << offset;
      EXPECT_TRUE(decoded(encoded(in), in.size()) == in) << array.kind << " after " << offset;
    }
  }
}

TEST(Numbers, AChangeOfTypeCostsLittleMoreThanItsChunk) {
  for (std::size_t i = 0; i < arrays().size(); ++i) {
    for (const Bytes& first :
         {arrays()[(i + 5) % arrays().size()].bytes, weights(2 * kChunk + 999, 4)}) {
      const Bytes& second = arrays()[i].bytes;
      const Bytes in = joined({first, second});
      EXPECT_LE(size_of(in), 1.03 * (size_of(first) + size_of(second)) + 0.8 * kChunk)
          << "to " << arrays()[i].kind << " after " << first.size();
      EXPECT_TRUE(decoded(encoded(in), in.size()) == in);
    }
  }
}

TEST(Numbers, NoNamedElementIsTwoPercentBetterThanAuto) {
  for (const KnownArray& array : known_arrays(kChunk)) {
    const double automatic = size_of(array.bytes);
    for (const int element : {1, 2, 3, 4, 6, 8, 12, 21, 64}) {
      EXPECT_LE(automatic, 1.02 * size_of(array.bytes, {.element = Element(element)}))
          << array.kind << " as " << element;
    }
  }
}

TEST(Numbers, EveryRecordSizeComesBackOnEveryPath) {
  for (std::size_t record_bytes = 1; record_bytes <= kMaxElementBytes; ++record_bytes) {
    // Each place in the record has values of its own.
    Bytes in = random_bytes(300 * record_bytes + record_bytes / 2, 1);
    for (std::size_t i = 0; i < in.size(); ++i) {
      in[i] = (in[i] & std::byte{3}) ^ static_cast<std::byte>(i % record_bytes * 4);
    }
    const EncodeOptions options{.element = Element(record_bytes)};
    const Bytes stream = encoded(in, options);
    EXPECT_LT(stream.size(), in.size() / 2) << record_bytes;
    for_each_cpu([&](Cpu cpu) {
      EXPECT_TRUE(encoded(in, options) == stream) << record_bytes << ' ' << name(cpu);
      EXPECT_TRUE(decoded(stream, in.size()) == in) << record_bytes << ' ' << name(cpu);
    });
  }
}

TEST(Numbers, WeightsKeepTheirQuickPlanes) {
  for (const std::size_t width_bytes : {2, 4, 8}) {
    const Bytes in = weights(3 * kChunk, width_bytes);
    EXPECT_EQ(main_model(encoded(in)), "planes");
    EXPECT_LE(size_of(in), 1.001 * size_of(in, {.level = 0}));
  }
}

TEST(Numbers, TheNumberSetMeetsItsLimits) {
  if (!test_data()) {
    GTEST_SKIP() << "HUFF_TEST_DATA is not set";
  }
  for (const auto& [file, limit] : {std::pair{"city_temperature.f64", 0.115},
                                    {"nyc_longitude.f64", 0.43},
                                    {"music_16bit_44k.wav", 0.64},
                                    {"music_24bit_96k.wav", 0.725},
                                    {"pixels.rgb", 0.72},
                                    {"sparse.i8", 0.09},
                                    {"quake_time_ms.i64", 0.329},
                                    {"facemesh.f16", 0.847}}) {
    const Bytes in = read_file(test_data().value_or("") / "numbers" / file);
    for (const std::size_t offset : {0, 1, 3, 5}) {
      EXPECT_LE(share(joined({random_bytes(offset, 1), in})), limit) << file << " + " << offset;
    }
  }
}

}  // namespace
}  // namespace huff::test
