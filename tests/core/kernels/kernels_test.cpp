// Each kernel of each CPU path against a plain loop, in buffers that end at a guard page exactly
// where the kernel's contract ends.
#include "kernels/kernels.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <map>
#include <numeric>

#include "huffman/histogram.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"

namespace huff::kernels {
namespace {

using Symbols = std::vector<Byte>;

Symbols random_symbols(std::size_t count, std::uint32_t seed) {
  const test::Bytes bytes = test::random_bytes(count, seed);
  const auto* symbols = reinterpret_cast<const Byte*>(bytes.data());
  return {symbols, symbols + count};
}

unsigned field(const Byte* bits, std::size_t index, unsigned field_bits) {
  unsigned value = 0;
  for (unsigned i = 0; i < field_bits; ++i) {
    const std::size_t bit = index * field_bits + i;
    value |= (bits[bit / 8] >> bit % 8 & 1U) << i;
  }
  return value;
}

class KernelTest : public testing::Test {
 protected:
  void for_each_cpu_and_count(const std::function<void(const Kernels&, std::size_t)>& body) {
    test::for_each_cpu([&](Cpu cpu) {
      for (const std::size_t count : {0,  1,  7,   8,   9,   15,  16,  17,  31,  32,  33,  63,
                                      64, 65, 127, 128, 129, 255, 256, 257, 511, 512, 513, 4099}) {
        SCOPED_TRACE(std::string(name(cpu)) + ", " + std::to_string(count) + " symbols");
        body(active(), count);
        buffers_.clear();
      }
    });
  }

  // `content`, then `extra_bytes` of rubbish, then a guard page.
  Byte* guarded(Symbols content, std::size_t extra_bytes = 0) {
    const Symbols rubbish = random_symbols(extra_bytes, buffers_.size());
    content.insert(content.end(), rubbish.begin(), rubbish.end());
    return reinterpret_cast<Byte*>(
        buffers_.emplace_back(std::as_bytes(std::span(content))).bytes().data());
  }

  Byte* whole_strides(std::size_t count) {
    return guarded({}, (count + kStride - 1) / kStride * kStride);
  }

 private:
  std::deque<test::GuardedBuffer> buffers_;
};

TEST_F(KernelTest, TranslateLooksUpEachByteAndNoMore) {
  for_each_cpu_and_count([&](const Kernels& cpu, std::size_t count) {
    // A path may be faster where the values lie close together.
    for (const auto& [lowest, values] : {std::pair(0, 256),
                                         {0, 128},
                                         {127, 129},
                                         {200, 56},
                                         {7, 64},
                                         {7, 65},
                                         {99, 32},
                                         {99, 33},
                                         {250, 6}}) {
      const Symbols table = random_symbols(256, 1);
      Symbols in = random_symbols(count, 2);
      Symbols expected;
      for (Byte& symbol : in) {
        expected.push_back(table[symbol = lowest + symbol % values]);
      }
      Byte* out = guarded({}, count);
      cpu.translate(guarded(in), count, guarded(table), out);
      EXPECT_EQ(Symbols(out, out + count), expected);
    }
  });
}

TEST_F(KernelTest, PartitionDealsInOrderAndMergeUndoesIt) {
  for_each_cpu_and_count([&](const Kernels& cpu, std::size_t count) {
    for (const Byte split : {1, 127, 128, 200, 255}) {
      const Symbols ranks = random_symbols(count, split);
      Symbols left;
      Symbols right;
      Symbols with_leaf;
      for (const Byte rank : ranks) {
        (rank >= split ? right : left).push_back(rank);
        with_leaf.push_back(rank >= split ? rank : 42);
      }

      Byte* in_place = guarded(ranks, kSlackBytes);
      Byte* bitmap = guarded({}, (count + 7) / 8 + kSlackBytes);
      Byte* dealt = guarded({}, right.size() + kSlackBytes);
      EXPECT_EQ(cpu.partition(in_place, count, split, bitmap, nullptr, dealt), right.size());
      EXPECT_EQ(Symbols(dealt, dealt + right.size()), right);
      EXPECT_EQ(cpu.partition(in_place, count, split, bitmap, in_place, dealt), right.size());
      EXPECT_EQ(Symbols(in_place, in_place + left.size()), left);
      EXPECT_EQ(Symbols(dealt, dealt + right.size()), right);
      for (std::size_t i = 0; i < count; ++i) {
        ASSERT_EQ(field(bitmap, i, 1), ranks[i] >= split ? 1 : 0);
      }
      EXPECT_EQ(cpu.count_ones(bitmap, count), right.size());

      Byte* out = whole_strides(count);
      cpu.merge(bitmap, count, guarded(left, kSlackBytes), dealt, out);
      EXPECT_EQ(Symbols(out, out + count), ranks);
      cpu.merge_leaf(bitmap, count, 42, dealt, out);
      EXPECT_EQ(Symbols(out, out + count), with_leaf);
    }
  });
}

TEST_F(KernelTest, PackStoresFieldsOfEverySizeAndUnpackLooksThemUp) {
  for_each_cpu_and_count([&](const Kernels& cpu, std::size_t count) {
    for (unsigned field_bits = 1; field_bits <= kMaxFieldBits; ++field_bits) {
      constexpr Byte kBase = 121;
      const Symbols table = random_symbols(1U << kMaxFieldBits, 3);
      Symbols ranks = random_symbols(count, field_bits);
      Symbols expected;
      for (Byte& rank : ranks) {
        rank = kBase + rank % (1U << field_bits);
        expected.push_back(table[rank - kBase]);
      }

      Byte* fields = guarded({}, (count * field_bits + 7) / 8 + kSlackBytes);
      cpu.pack(guarded(ranks, kSlackBytes), count, kBase, field_bits, fields);
      for (std::size_t i = 0; i < count; ++i) {
        ASSERT_EQ(field(fields, i, field_bits), ranks[i] - kBase);
      }
      Byte* out = whole_strides(count);
      cpu.unpack(fields, count, field_bits, guarded(table), out);
      EXPECT_EQ(Symbols(out, out + count), expected);
    }
  });
}

std::uint64_t transformed(const Byte* element, ElementType type) {
  const auto value_at = [&](const Byte* at) {
    std::uint64_t value = 0;
    std::copy_n(at, type.width_bytes, reinterpret_cast<Byte*>(&value));
    return value;
  };
  const std::uint64_t value = value_at(element);
  if (type.transform == Transform::rotate) {
    return value << 1 | value >> (8 * type.width_bytes - 1);
  }
  return type.transform == Transform::delta
             ? value - value_at(element - type.width_bytes) + kDeltaBias
             : value;
}

TEST_F(KernelTest, PlanesHoldTheTransformedBytesAndJoinBack) {
  for_each_cpu_and_count([&](const Kernels& cpu, std::size_t count) {
    for (const std::size_t width : {2, 4, 8}) {
      for (const Transform transform : {Transform::none, Transform::rotate, Transform::delta}) {
        const ElementType type{width, transform};
        const Symbols content = random_symbols((count + 1) * width, width);
        std::array<Byte*, 8> planes{};
        std::generate_n(planes.begin(), width, [&] { return guarded({}, count); });

        cpu.split_planes(guarded(content) + width, count, type, planes.data());
        for (std::size_t i = 0; i < count * width; ++i) {
          const std::uint64_t value = transformed(&content[(i / width + 1) * width], type);
          ASSERT_EQ(planes[i % width][i / width], static_cast<Byte>(value >> i % width * 8));
        }
        Byte* out = guarded({content.data(), content.data() + width}, count * width);
        cpu.join_planes(planes.data(), count, type, out + width);
        EXPECT_EQ(Symbols(out, out + content.size()), content);
      }
    }
  });
}

TEST_F(KernelTest, CountsMatchAPlainLoop) {
  for_each_cpu_and_count([&](const Kernels& cpu, std::size_t words) {
    const Symbols in = random_symbols(words * kWordBytes + words % kWordBytes, 4);
    Histogram all{};
    Histogram odd_places{};
    for (std::size_t i = 0; i < in.size(); ++i) {
      ++all[in[i]];
      odd_places[in[i]] += i < words * kWordBytes ? i % 2 : 0;
    }
    const Byte* bytes = guarded(in);
    EXPECT_EQ(count_bytes(std::as_bytes(std::span(bytes, in.size()))), all);

    std::array<Counts, kWordBytes> lanes;
    Counts sum;
    cpu.count_lanes(bytes, words, lanes.data());
    cpu.add_counts(&lanes[1], 4, 2, sum);
    EXPECT_TRUE(std::equal(odd_places.begin(), odd_places.end(), sum.of));
  });
}

TEST_F(KernelTest, HistogramDoesNotWrapOnALongRun) {
  EXPECT_EQ(count_bytes(test::Bytes(3000001))[0], 3000001);
}

TEST_F(KernelTest, ListsValuesAndSortsThemByLength) {
  for_each_cpu_and_count([&](const Kernels& cpu, std::size_t seed) {
    const Symbols random = random_symbols(256, seed);
    const unsigned floor = seed % 256;
    Counts counts;
    Symbols values;
    Symbols lengths;
    for (unsigned value = 0; value < 256; ++value) {
      counts.of[value] = random[value] + 1;
      if (counts.of[value] > floor) {
        values.push_back(value);
        lengths.push_back(1 + random[value] % 15);
      }
    }
    Byte* listed = guarded({}, values.size() + kSlackBytes);
    std::array<std::uint32_t, 256 + kSlackBytes / 4> listed_counts{};
    ASSERT_EQ(cpu.list_values(counts, floor, listed, listed_counts.data()), values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      EXPECT_EQ(listed[i], values[i]);
      EXPECT_EQ(listed_counts[i], counts.of[values[i]]);
    }

    Byte* sorted = guarded({}, values.size() + kSlackBytes);
    LengthStarts starts{};
    cpu.sort_by_length(listed, guarded(lengths, kSlackBytes), values.size(), sorted, starts);
    for (unsigned length = 1; length < 16; ++length) {
      Symbols expected;
      std::copy_if(values.begin(), values.end(), std::back_inserter(expected),
                   [&](Byte value) { return 1U + random[value] % 15 == length; });
      EXPECT_EQ(Symbols(sorted + starts.of[length], sorted + starts.of[length + 1]), expected);
    }
  });
}

TEST_F(KernelTest, PredictedCostIsTheEntropyButAtLeastOneBit) {
  test::for_each_cpu([](Cpu /*cpu*/) {
    const auto bits_a_symbol = [](std::initializer_list<std::uint16_t> list) {
      Counts counts{};
      std::copy(list.begin(), list.end(), counts.of + 100);
      const std::uint32_t total = std::accumulate(list.begin(), list.end(), 0U);
      return active().predict_cost(counts, total) / 1024.0 / total;
    };
    EXPECT_EQ(bits_a_symbol({5000}), 0);
    EXPECT_NEAR(bits_a_symbol({3000, 3000, 3000}), std::log2(3), 0.02);
    EXPECT_NEAR(bits_a_symbol({4000, 2000, 1000, 1000}), 1.75, 0.02);
    EXPECT_NEAR(bits_a_symbol({16000, 2}), 1, 0.02);
  });
}

TEST(Dispatch, SelectsEachSupportedPathWithItsOwnKernels) {
  const std::map<Cpu, const Kernels*> all = {
      {Cpu::portable, &kPortable},
#ifdef __x86_64__
      {Cpu::avx2, &kAvx2},
      {Cpu::avx512, &kAvx512},
#elif defined(__aarch64__)
      {Cpu::neon, &kNeon},
#endif
  };
  EXPECT_EQ(supported_cpus().front(), Cpu::portable);
  test::for_each_cpu([&](Cpu cpu) {
    EXPECT_EQ(active_cpu(), cpu);
    EXPECT_EQ(&active(), all.at(cpu));
  });
}

TEST(Dispatch, NamesAndRefusesThePathsOfOtherCpus) {
  EXPECT_EQ(name(Cpu::avx2), "avx2");
  EXPECT_EQ(name(Cpu::neon), "neon");
#ifdef __aarch64__
  EXPECT_EQ(supported_cpus().back(), Cpu::neon);
  constexpr Cpu kForeign = Cpu::avx2;
#else
  constexpr Cpu kForeign = Cpu::neon;
#endif
  EXPECT_EQ(test::error_of([] { select_cpu(kForeign); }), ErrorCode::bad_parameter);
}

}  // namespace
}  // namespace huff::kernels
