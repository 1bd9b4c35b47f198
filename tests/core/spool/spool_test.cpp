#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <random>
#include <thread>

#include <gtest/gtest.h>
#include <huff/spool.hpp>

#include "support/coding.hpp"

namespace huff::test {
namespace {

constexpr std::size_t kKiB = 1024;

Bytes content_of(const Spool& spool) {
  Bytes content;
  Bytes buffer(100'000);
  for (auto piece = spool.read(0, buffer); !piece.empty();
       piece = spool.read(content.size(), buffer)) {
    EXPECT_LE(piece.size(), buffer.size());
    content.insert(content.end(), piece.begin(), piece.end());
  }
  return content;
}

// Writes as coders do: it reserves more than it commits, and abandons some reservations.
void write_unevenly(Spool& spool, std::span<const std::byte> bytes, std::uint32_t seed) {
  std::mt19937 random(seed);
  while (!bytes.empty()) {
    const std::size_t room_bytes = random() % ((Sink::kMaxReserveBytes >> random() % 12) + 1);
    std::byte* room = spool.reserve(room_bytes);
    std::fill_n(room, room_bytes, std::byte{0xEE});
    if (random() % 8 != 0) {
      const std::size_t size_bytes = std::min(bytes.size(), random() % (room_bytes + 1));
      std::copy_n(bytes.begin(), size_bytes, room);
      spool.commit(size_bytes);
      bytes = bytes.subspan(size_bytes);
    }
  }
}

TEST(Spool, HoldsNothingWhileEmpty) {
  const Spool spool;
  EXPECT_EQ(spool.size_bytes(), 0U);
  EXPECT_TRUE(content_of(spool).empty());
}

TEST(Spool, ReturnsWhatWasWrittenUnderEveryMemoryBudget) {
  const Bytes bytes = random_bytes(9 * kMiB, 1);
  for (const std::size_t budget_bytes : {0 * kKiB, 20 * kKiB, 300 * kKiB, kMiB, 64 * kMiB}) {
    SpoolStore store({.memory_budget_bytes = budget_bytes});
    {
      SpoolAllowance allowance(store);
      Spool spool(&allowance);
      write_unevenly(spool, bytes, budget_bytes);
      EXPECT_EQ(spool.size_bytes(), bytes.size());
      EXPECT_TRUE(content_of(spool) == bytes) << budget_bytes;
      EXPECT_LE(store.memory_bytes(), std::min(budget_bytes, 512 * kKiB));
      EXPECT_EQ(store.disk_bytes(), spool.file_bytes());
    }
    EXPECT_EQ(store.memory_bytes() + store.disk_bytes(), 0U);
  }
}

TEST(Spool, NeedsNoDiskForWhatFitsInMemory) {
  SpoolStore store({.memory_budget_bytes = 16 * kKiB, .disk_budget_bytes = 0});
  SpoolAllowance allowance(store);
  Spool spool(&allowance);
  *spool.reserve(Sink::kMaxReserveBytes) = std::byte{'x'};
  spool.commit(1);
  EXPECT_EQ(content_of(spool), bytes_of("x"));
}

TEST(Spool, SharesEightMiBWithTheOtherSpoolsOfItsAllowance) {
  const Bytes bytes = random_bytes(5 * kMiB, 2);
  SpoolStore store;
  SpoolAllowance allowance(store);
  Spool first(&allowance);
  Spool second(&allowance);
  first.append(bytes);
  second.append(bytes);
  EXPECT_EQ(first.file_bytes(), 0U);
  EXPECT_GT(second.file_bytes(), 0U);
  EXPECT_LE(store.memory_bytes(), SpoolAllowance::kMemoryBytes);
}

TEST(Spool, WarnsBeforeItReachesTheDisk) {
  const Bytes step(kMiB);
  for (const std::size_t budget_bytes : {4 * kMiB, 64 * kMiB}) {
    SpoolStore store({.memory_budget_bytes = budget_bytes});
    SpoolAllowance allowance(store);
    Spool spool(&allowance);
    EXPECT_FALSE(allowance.is_near_disk());
    while (spool.size_bytes() < 12 * kMiB) {
      const bool warned = allowance.is_near_disk();
      spool.append(step);
      EXPECT_TRUE(warned || spool.file_bytes() == 0);
    }
  }
}

TEST(Spool, RefusesToPassTheDiskBudgetAndGivesItBack) {
  SpoolStore store({.memory_budget_bytes = 0, .disk_budget_bytes = kMiB});
  {
    SpoolAllowance allowance(store);
    Spool spool(&allowance);
    spool.append(Bytes(kMiB));
    EXPECT_EQ(error_of([&] { spool.append(Bytes(1)); }), ErrorCode::overloaded);
  }
  EXPECT_EQ(store.disk_bytes(), 0U);
}

TEST(Spool, ReportsAnUnusableDirectory) {
  SpoolStore store({.directory = "/dev/null/spool", .memory_budget_bytes = 0});
  EXPECT_EQ(error_of([&] { store.check_directory(); }), ErrorCode::spool_failed);
  {
    SpoolAllowance allowance(store);
    Spool spool(&allowance);
    EXPECT_EQ(error_of([&] { spool.append(Bytes(1)); }), ErrorCode::spool_failed);
  }
  EXPECT_EQ(store.disk_bytes(), 0U);
}

TEST(Spool, ReportsARefusedWriteAndGivesTheBudgetBack) {
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &before), 0);
  const rlimit small{100 * kKiB, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &small), 0);
  SpoolStore store({.memory_budget_bytes = 0});
  const auto error = error_of([&] {
    SpoolAllowance allowance(store);
    Spool(&allowance).append(Bytes(kMiB));
  });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(error, ErrorCode::spool_failed);
  EXPECT_EQ(store.disk_bytes(), 0U);
}

TEST(Spool, HandsItsNamelessFileToTheCloser) {
  struct stat file {};
  std::uint64_t reported_bytes = 0;
  SpoolStore store({.memory_budget_bytes = 0, .close_file = [&](int descriptor, auto size_bytes) {
                      fstat(descriptor, &file);
                      close(descriptor);
                      reported_bytes = size_bytes;
                    }});
  SpoolAllowance allowance(store);
  Spool(&allowance).append(Bytes(1000));
  EXPECT_EQ(reported_bytes, 1000U);
  EXPECT_EQ(file.st_size, 1000);
  EXPECT_EQ(file.st_nlink, 0U);
}

TEST(Spool, KeepsThreadsApartOnOneStore) {
  SpoolStore store({.memory_budget_bytes = kMiB});
  std::vector<std::jthread> threads(4);
  for (std::uint32_t seed = 0; seed < threads.size(); ++seed) {
    threads[seed] = std::jthread([&store, seed] {
      const Bytes bytes = random_bytes(600 * kKiB, seed);
      for (std::uint32_t round = 0; round < 10; ++round) {
        SpoolAllowance allowance(store);
        Spool spool(&allowance);
        write_unevenly(spool, bytes, round);
        EXPECT_TRUE(content_of(spool) == bytes);
        EXPECT_LE(store.memory_bytes(), kMiB);
      }
    });
  }
  threads.clear();
  EXPECT_EQ(store.memory_bytes() + store.disk_bytes(), 0U);
}

}  // namespace
}  // namespace huff::test
