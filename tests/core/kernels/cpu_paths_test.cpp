#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "support/coding.hpp"

namespace huff::test {
namespace {

using CpuPath = testing::TestWithParam<Cpu>;

// A path that the tests leave out so shows as skipped in CTest's summary.
TEST_P(CpuPath, IsTestedOnThisMachine) {
  if (!is_supported(GetParam())) {
    GTEST_SKIP() << "This machine lacks " << name(GetParam());
  }
  int visits = 0;
  for_each_cpu([&](Cpu /*cpu*/) { visits += active_cpu() == GetParam() ? 1 : 0; });
  EXPECT_EQ(visits, 1);
}

INSTANTIATE_TEST_SUITE_P(Every, CpuPath, testing::ValuesIn(kEveryCpu),
                         [](const auto& each) { return std::string(name(each.param)); });

TEST(CpuPaths, AreAllKnownToTheTests) {
  EXPECT_EQ(std::count_if(kEveryCpu.begin(), kEveryCpu.end(), is_supported),
            supported_cpus().size());
}

}  // namespace
}  // namespace huff::test
