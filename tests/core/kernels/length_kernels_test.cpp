// The length codes of each CPU path against their definition, in buffers that end at a guard page.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <random>

#include "kernels/kernels.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"

namespace huff::kernels {
namespace {

using Symbols = std::vector<Byte>;

// `content`, then rubbish as slack, then a guard page.
template <typename T>
class Guarded {
 public:
  explicit Guarded(const std::vector<T>& content)
      : buffer_(test::random_bytes(content.size() * sizeof(T) + kSlackBytes, 1)) {
    std::copy(content.begin(), content.end(), data());
  }
  [[nodiscard]] T* data() const { return reinterpret_cast<T*>(buffer_.bytes().data()); }
  [[nodiscard]] std::vector<T> first(std::size_t count) const { return {data(), data() + count}; }

 private:
  test::GuardedBuffer buffer_;
};

template <typename T>
void check(const LengthKernelsOf<T>& cpu, std::size_t count, unsigned leading_bits, bool has_floors,
           unsigned spread_bits, unsigned unused_bits = 0) {
  std::mt19937_64 random(count);
  Symbols floors((count + kGroupSize - 1) / kGroupSize);
  std::generate(floors.begin(), floors.end(),
                [&] { return random() % (8 * sizeof(T) - leading_bits - unused_bits); });
  const LengthCoding coding{leading_bits, has_floors ? floors.data() : nullptr};
  std::vector<T> numbers;
  Symbols codes;
  Symbols low_bits;
  std::size_t size_bits = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const T number = static_cast<T>(random()) >> unused_bits >> random() % spread_bits;
    const int floor = static_cast<int>(coding.floor_bits(i));
    const int low = std::max(floor, static_cast<int>(std::bit_width(number) - 1 - leading_bits));
    numbers.push_back(number);
    codes.push_back(((low - floor) << leading_bits) + (number >> low));
    low_bits.resize((size_bits + low + 7) / 8);
    for (int bit = 0; bit < low; ++bit, ++size_bits) {
      low_bits[size_bits / 8] |= (number >> bit & 1) << size_bits % 8;
    }
  }

  const Guarded<Byte> codes_out(Symbols(count, 1));
  const Guarded<Byte> low_bits_out(Symbols(low_bits.size(), 1));
  EXPECT_EQ(
      cpu.split(Guarded(numbers).data(), count, coding, codes_out.data(), low_bits_out.data()),
      size_bits);
  EXPECT_EQ(codes_out.first(count), codes);
  EXPECT_EQ(low_bits_out.first(low_bits.size()), low_bits);
  EXPECT_EQ(cpu.count_low_bits(Guarded(codes).data(), count, coding), size_bits);
  const Guarded<T> numbers_out(std::vector<T>(count, 1));
  cpu.join(Guarded(codes).data(), count, coding, Guarded(low_bits).data(), numbers_out.data());
  EXPECT_EQ(numbers_out.first(count), numbers);
}

TEST(LengthKernels, SplitFollowsTheDefinitionAndJoinUndoesIt) {
  test::for_each_cpu([](Cpu cpu) {
    for (const std::size_t count : {0, 1, 7, 8, 9, 15, 16, 17, 63, 64, 65, 128, 129, 1001}) {
      SCOPED_TRACE(std::string(name(cpu)) + ", " + std::to_string(count) + " numbers");
      for (const bool has_floors : {false, true}) {
        for (const bool is_widest : {false, true}) {
          check(active().lengths->of_32, count, 2, has_floors, is_widest ? 1 : 32);
          check(active().lengths->of_32, count, 3, has_floors, is_widest ? 1 : 32);
          check(active().lengths->of_64, count, 2, has_floors, is_widest ? 1 : 64);
          // A path may treat numbers of fewer bits in another way.
          for (const unsigned bits : {17, 18, 28, 29, 31}) {
            check(active().lengths->of_32, count, 2, has_floors, is_widest ? 1 : 32, 32 - bits);
          }
          for (const unsigned bits : {17, 31, 32, 59, 60, 61}) {
            check(active().lengths->of_64, count, 2, has_floors, is_widest ? 1 : 32, 64 - bits);
          }
        }
      }
    }
  });
}

TEST(LengthKernels, CountRefusesACodeOrAFloorThatOverflows) {
  test::for_each_cpu([](Cpu /*cpu*/) {
    const LengthKernels& cpu = *active().lengths;
    for (const std::size_t at : {0, 63, 64, 99}) {
      const auto count = [&](const auto& kernels, unsigned leading_bits, Byte code, Byte floor) {
        const Guarded<Byte> codes(Symbols(100, 0));
        codes.data()[at] = code;
        Symbols floors(2);
        floors[at / kGroupSize] = floor;
        return kernels.count_low_bits(codes.data(), 100, {leading_bits, floors.data()});
      };
      EXPECT_EQ(count(cpu.of_32, 3, 239, 0), 28);
      EXPECT_EQ(count(cpu.of_32, 3, 240, 0), kBadLengthCode);
      EXPECT_EQ(count(cpu.of_32, 2, 123, 0), 29);
      EXPECT_EQ(count(cpu.of_32, 2, 123, 1), kBadLengthCode);
      EXPECT_EQ(count(cpu.of_32, 2, 8, 255), kBadLengthCode);
      EXPECT_EQ(count(cpu.of_64, 2, 251, 0), 61);
      EXPECT_EQ(count(cpu.of_64, 2, 252, 0), kBadLengthCode);
    }
  });
}

}  // namespace
}  // namespace huff::kernels
