#include <gtest/gtest.h>

#include "net/capacity.hpp"
#include "quantities.hpp"

namespace huff::service {
namespace {

using namespace report;
using namespace std::chrono_literals;

TEST(ConnectionPlan, GrantsTheWishIfDescriptorsAbound) {
  const ConnectionLimits limits = plan_connections(4096, 524288, 8);
  EXPECT_EQ(limits.admitted, 4096U);
  EXPECT_EQ(limits.surplus, 1024U);
}

TEST(ConnectionPlan, LeavesDescriptorsForProbesAndSpools) {
  for (const std::size_t descriptors : {64, 1024, 4096}) {
    const ConnectionLimits limits = plan_connections(4096, descriptors, 2);
    EXPECT_GT(limits.admitted, descriptors / 2);
    EXPECT_GE(limits.surplus, 2U);
    EXPECT_LT(limits.admitted + limits.surplus, descriptors - 14);
  }
}

TEST(Quantities, TakeUnitsAndFractions) {
  EXPECT_EQ(parse_size("4097"), 4097U);
  EXPECT_EQ(parse_size("1.5KiB"), 1536U);
  EXPECT_EQ(parse_size("8gib"), 8ULL << 30);
  EXPECT_EQ(parse_size("1G"), 1U << 30);
  EXPECT_EQ(parse_size(".5 m"), 1U << 19);
  EXPECT_EQ(parse_size("18446744073709551615"), UINT64_MAX);
  EXPECT_EQ(parse_duration("0"), 0ms);
  EXPECT_EQ(parse_duration("250ms"), 250ms);
  EXPECT_EQ(parse_duration("0.3s"), 300ms);
  EXPECT_EQ(parse_duration("2m"), 2min);
}

TEST(Quantities, RefuseWhatIsUnclearOrAbsurd) {
  for (const char* text :
       {"", "KiB", "-1", "1e3", "1.2.3", "1MB", ".", "inf", "0x10", "16777216TiB"}) {
    EXPECT_FALSE(parse_size(text)) << text;
  }
  for (const char* text : {"", "s", "10", "-1s", "1m30s", "6M", "9999999999999999999s"}) {
    EXPECT_FALSE(parse_duration(text)) << text;
  }
}

}  // namespace
}  // namespace huff::service
