// The column kernels of each CPU path undo each other, in buffers that end at a guard page exactly
// where their contract ends.
#include <gtest/gtest.h>

#include <cstring>

#include "kernels/kernels.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"

namespace huff::kernels {
namespace {

// Random numbers, with room for those that differences read before them, and slack.
class GuardedColumn {
 public:
  GuardedColumn(std::size_t size_bytes, std::uint32_t seed)
      : buffer_(test::random_bytes(kBeforeBytes + size_bytes + kSlackBytes, seed)) {}

  [[nodiscard]] Byte* data() const {
    return reinterpret_cast<Byte*>(buffer_.bytes().data()) + kBeforeBytes;
  }

 private:
  static constexpr std::size_t kBeforeBytes = kMaxOrder * kWordBytes;

  test::GuardedBuffer buffer_;
};

// The numbers take four values, some of which differ only in their first or their last byte.
void check_repeats(const ColumnKernels& cpu, std::size_t width_bytes, std::size_t count,
                   bool are_runs) {
  const GuardedColumn in(count * width_bytes, 1);
  const GuardedColumn kept(count * width_bytes, 2);
  const GuardedColumn restored(count * width_bytes, 3);
  const GuardedColumn bitmap((count + 7) / 8, 4);
  std::vector<Byte> expected_bitmap((count + 7) / 8);
  std::size_t expected_kept = 0;
  std::uint64_t value = 1;
  for (std::size_t i = 0; i < count; ++i) {
    Byte* const at = in.data() + i * width_bytes;
    const std::uint64_t number = (at[0] & 1U) | std::uint64_t{at[1] & 1U} << (8 * width_bytes - 1);
    std::memcpy(at, &number, width_bytes);
    expected_bitmap[i / 8] |= (number != value ? 1 : 0) << i % 8;
    expected_kept += number != value ? 1 : 0;
    value = are_runs ? number : value;
  }
  EXPECT_EQ(cpu.drop_repeats(in.data(), count, {are_runs, 1}, bitmap.data(), kept.data()),
            expected_kept);
  EXPECT_EQ(std::vector(bitmap.data(), bitmap.data() + (count + 7) / 8), expected_bitmap);
  cpu.restore_repeats(bitmap.data(), count, {are_runs, 1}, kept.data(), restored.data());
  EXPECT_EQ(std::memcmp(restored.data(), in.data(), count * width_bytes), 0) << "runs " << are_runs;
}

void check(const ColumnKernels& cpu, std::size_t width_bytes, std::size_t count) {
  const std::size_t size_bytes = count * width_bytes;
  const GuardedColumn in(size_bytes, 1);
  const GuardedColumn out(size_bytes, 2);
  const GuardedColumn side(size_bytes, 3);
  std::memset(in.data() - kMaxOrder * width_bytes, 0, kMaxOrder * width_bytes + size_bytes / 3);
  const auto is_back = [&] { return std::memcmp(out.data(), in.data(), size_bytes) == 0; };

  for (unsigned order = 0; order <= kMaxOrder; ++order) {
    const std::uint64_t starts[kMaxOrder] = {};
    cpu.to_residuals(in.data(), count, {order, 5}, out.data());
    cpu.from_residuals(out.data(), count, {order, 5}, starts);
    EXPECT_TRUE(is_back()) << "order " << order;
  }
  cpu.subtract(in.data(), side.data(), count, out.data());
  cpu.add(out.data(), side.data(), count, out.data());
  EXPECT_TRUE(is_back()) << "relative";

  std::uint32_t length_bits = 0;
  for (std::size_t i = 0; i < count; ++i) {
    std::uint64_t number = 0;
    std::memcpy(&number, in.data() + i * width_bytes, width_bytes);
    length_bits += std::bit_width(number);
  }
  EXPECT_EQ(cpu.sum_bit_lengths(in.data(), count), length_bits);

  if (width_bytes >= 2) {
    cpu.to_quotients(in.data(), count, {9, 125, 3}, out.data());
    cpu.from_quotients(out.data(), count, {9, 125, 3});
    EXPECT_TRUE(is_back()) << "multiples";
    check_repeats(cpu, width_bytes, count, false);
    check_repeats(cpu, width_bytes, count, true);
  }
  if (width_bytes >= 4) {
    cpu.to_decimals(in.data(), count, 2, out.data(), side.data());
    cpu.from_decimals(out.data(), count, 2, side.data());
    EXPECT_TRUE(is_back()) << "decimals";
  }
}

TEST(NumberKernels, EachPairUndoesItselfWithinItsSlack) {
  test::for_each_cpu([](Cpu cpu) {
    for (std::size_t log_width = 0; log_width < 4; ++log_width) {
      for (const std::size_t count : {1, 7, 8, 9, 31, 32, 33, 63, 64, 65, 1025, 4099}) {
        SCOPED_TRACE(std::string(name(cpu)) + ", " + std::to_string(count) + " numbers of " +
                     std::to_string(1U << log_width));
        check(active().numbers->columns[log_width], std::size_t{1} << log_width, count);
      }
    }
  });
}

}  // namespace
}  // namespace huff::kernels
