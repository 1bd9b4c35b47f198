// CRC-32C against its definition, in buffers that end at a guard page.
#include "support/crc32c.hpp"

#include <gtest/gtest.h>

#include "kernels/x86/crc32c_folding.hpp"
#include "support/guarded_buffer.hpp"
#include "support/inputs.hpp"

namespace huff::kernels {
namespace {

constexpr std::uint32_t kBefore = 0x1234ABCD;

// Random bytes, and their CRC bit by bit after bytes whose CRC was kBefore.
struct Checked {
  explicit Checked(std::size_t size_bytes) : buffer(test::random_bytes(size_bytes, 1)) {
    for (const std::uint8_t byte : bytes) {
      state ^= byte;
      for (int bit = 0; bit < 8; ++bit) {
        state = state >> 1 ^ (state % 2 * 0x82F63B78);
      }
    }
  }

  test::GuardedBuffer buffer;
  std::span<const std::uint8_t> bytes{reinterpret_cast<const std::uint8_t*>(buffer.bytes().data()),
                                      buffer.bytes().size()};
  std::uint32_t state = ~kBefore;
};

TEST(Crc32c, FollowsTheDefinitionAtEverySize) {
  for (const std::size_t size_bytes : {0, 1, 1023, 1024, 1025, 1152, 1279, 65536, 100001}) {
    const Checked checked(size_bytes);
    EXPECT_EQ(crc32c(kBefore, checked.bytes), ~checked.state) << size_bytes;
  }
}

#ifdef __x86_64__
// The test above reaches the wide kernel, and never this one, on a CPU that can run both.
TEST(Crc32c, NarrowKernelFollowsTheDefinition) {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("pclmul")) {
    GTEST_SKIP() << "this CPU cannot run it";
  }
  for (const std::size_t steps : {1, 2, 100}) {
    const Checked checked(steps * kNarrowCrcStepBytes);
    EXPECT_EQ(fold_crc32c_narrow(~kBefore, checked.bytes.data(), steps), checked.state) << steps;
  }
}
#endif

}  // namespace
}  // namespace huff::kernels
