#include "resources.hpp"

#include <unistd.h>

#include <fstream>

#include <gtest/gtest.h>
#include <api/quantities.hpp>

#include "net/capacity.hpp"

namespace huff::service {
namespace {

using namespace api;

namespace fs = std::filesystem;
using namespace std::chrono_literals;

class Cgroup : public testing::Test {
 protected:
  void TearDown() override { fs::remove_all(root); }

  void write(const fs::path& path, std::string_view content) const {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << content;
  }

  const fs::path root = fs::path(testing::TempDir()) / ("cgroup-" + std::to_string(getpid()));
};

TEST_F(Cgroup, SetsNoQuotaByDefault) {
  EXPECT_EQ(cgroup_cpu_quota(root), std::nullopt);
  write("proc/self/cgroup", "1:cpu:/\n0::/\n");
  write("sys/fs/cgroup/cpu.max", "max 100000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroup_cpu_quota(root), std::nullopt);
}

TEST_F(Cgroup, Version2TakesTheTightestAncestorAndRoundsUp) {
  write("proc/self/cgroup", "0::/pod/container\n");
  write("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/pod/container/cpu.max", "800000 100000\n");
  EXPECT_EQ(cgroup_cpu_quota(root), 3U);
}

TEST_F(Cgroup, Version1IsFoundWhereAContainerSeesIt) {
  write("proc/self/cgroup", "3:cpuset:/other\n2:cpuacct,cpu:/docker/abc\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroup_cpu_quota(root), 1U);
}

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
  EXPECT_EQ(parse_duration("0"), 0ms);
  EXPECT_EQ(parse_duration("250ms"), 250ms);
  EXPECT_EQ(parse_duration("0.3s"), 300ms);
  EXPECT_EQ(parse_duration("2m"), 2min);
}

TEST(Quantities, RefuseWhatIsUnclearOrAbsurd) {
  for (const char* text :
       {"", "KiB", "-1", "1e3", "1.2.3", "1MB", "1M", "inf", "0x10", "1025TiB"}) {
    EXPECT_THROW(parse_size(text), std::invalid_argument) << text;
  }
  for (const char* text : {"", "s", "10", "-1s", "1m30s", "9999999999999999999s"}) {
    EXPECT_THROW(parse_duration(text), std::invalid_argument) << text;
  }
}

}  // namespace
}  // namespace huff::service
