#include "net/pool.hpp"

#include <deque>
#include <latch>
#include <string>
#include <utility>

#include <gtest/gtest.h>

namespace huff::service {
namespace {

using api::Work;

// A request with one job.
struct Request final : Pool::Job {
  explicit Request(std::function<void()> action) : body(std::move(action)) {}
  void execute() noexcept override { body(); }

  std::function<void()> body;
  Pool::Account account{.on_job_end = [] {}};
};

// Its only slow thread is busy until release().
class BusyPool : public testing::Test {
 protected:
  BusyPool() {
    pool.submit(blocker.account, Work::slow, blocker);
    started.wait();
  }

  void release() { released.count_down(); }

  std::latch started{1};
  std::latch released{1};
  std::string order;
  Request blocker{[this] {
    started.count_down();
    released.wait();
  }};
  Request a{[this] { order += 'a'; }};
  Request b{[this] { order += 'b'; }};
  Pool pool{1};
};

TEST_F(BusyPool, RunsAShortJobBesideASlowOne) {
  pool.submit(a.account, Work::moderate, a);
  pool.await_end(a.account);
  EXPECT_EQ(order, "a");
  EXPECT_EQ(pool.threads_left_for(a.account, Work::slow), 0U);
  EXPECT_EQ(pool.threads_left_for(blocker.account, Work::slow), 1U);
  release();
}

TEST_F(BusyPool, ServesANewRequestBeforeOneThatHadATurn) {
  pool.submit(blocker.account, Work::slow, a);
  pool.submit(b.account, Work::slow, b);
  release();
  pool.await_end(blocker.account);
  pool.await_end(b.account);
  EXPECT_EQ(order, "ba");
}

TEST_F(BusyPool, WithdrawsOnlyWhatHasNotBegun) {
  pool.submit(blocker.account, Work::slow, a);
  pool.submit(b.account, Work::slow, b);
  pool.withdraw(blocker.account);
  EXPECT_TRUE(pool.holds(blocker.account, &blocker));
  EXPECT_FALSE(pool.holds(blocker.account, &a));
  release();
  pool.await_end(b.account);
  EXPECT_EQ(order, "b");
}

TEST_F(BusyPool, GivesALongRequestItsTurnInAFloodOfNewOnes) {
  std::deque<Request> flood;
  std::latch served{1};
  const std::function<void()> add_request = [&] {
    if (!order.empty()) {
      return served.count_down();
    }
    Request& next = flood.emplace_back([&] {
      std::this_thread::sleep_for(std::chrono::microseconds(100));
      add_request();
    });
    pool.submit(next.account, Work::slow, next);
  };
  pool.submit(blocker.account, Work::slow, a);
  add_request();
  release();
  served.wait();
  pool.stop();
  EXPECT_EQ(order, "a");
}

}  // namespace
}  // namespace huff::service
