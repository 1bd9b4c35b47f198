#include <gtest/gtest.h>

#include <thread>
#include <vector>

#include <huff/spool.hpp>

#include "samples.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

// As an event loop's: it never waits, and its jobs run only when the test says so, newest first.
class LoopExecutor final : public Executor {
 public:
  explicit LoopExecutor(unsigned jobs) : jobs_(jobs) {}

  unsigned max_jobs(const Work& work) override { return work.content_bytes < 1000 ? 0 : jobs_; }
  void submit(Job& job) override {
    queue.push_back(&job);
    works.push_back(job.work());
    EXPECT_LE(queue.size(), jobs_);
  }
  void wait(Job& /*job*/) override { is_awaited = true; }
  void cancel(Job& job) noexcept override { EXPECT_EQ(std::erase(queue, &job), 1); }

  void run_if_awaited() {
    if (std::exchange(is_awaited, false)) {
      std::vector<std::jthread> threads;
      for (; !queue.empty(); queue.pop_back()) {
        threads.emplace_back(&Job::run, queue.back());
      }
    }
  }

  std::vector<Job*> queue;
  std::vector<Work> works;
  bool is_awaited = false;

 private:
  unsigned jobs_;
};

Bytes mixture(std::size_t size_bytes) {
  static const Bytes bytes = [] {
    const Bytes part = joined({text(30000), Bytes(kMiB + 77), random_bytes(kMiB / 4, 1)});
    return joined({part, part, part, part});
  }();
  return slice(bytes, 0, size_bytes);
}

void drive(Coder& coder, LoopExecutor& executor, std::span<const std::byte> in, VectorSink& out) {
  for (bool is_done = false; !is_done; executor.run_if_awaited()) {
    const std::size_t before_bytes = out.bytes.size();
    if (in.empty()) {
      is_done = coder.finish(out);
    } else {
      in = in.subspan(coder.write(in.first(std::min<std::size_t>(in.size(), 200003)), out));
    }
    ASSERT_LE(out.bytes.size() - before_bytes, kMiB + 100);
  }
}

TEST(Executor, GivesTheSameBytesWithinTheSpoolsBudget) {
  SpoolStore store({.memory_budget_bytes = 2 * kMiB});
  for (const std::size_t size : {std::size_t{0}, std::size_t{99}, std::size_t{5000}, 5 * kMiB}) {
    for (const int level : {0, 1, 3}) {
      SCOPED_TRACE(testing::Message() << size << " bytes, level " << level);
      const Bytes in = mixture(size);
      SpoolAllowance allowance(store);
      LoopExecutor executor(2);
      VectorSink stream;
      drive(*make_encoder({.spool = &allowance, .level = level, .executor = &executor}), executor,
            in, stream);
      EXPECT_TRUE(stream.bytes == encoded(in, {.level = level}));
      EXPECT_EQ(executor.works.empty(), size < 1000);
      VectorSink content;
      drive(*make_decoder({.spool = &allowance, .executor = &executor}), executor, stream.bytes,
            content);
      EXPECT_TRUE(content.bytes == in);
      EXPECT_EQ(store.memory_bytes() + store.disk_bytes(), 0);
    }
  }
}

TEST(Executor, NeedsNoDiskWhileTheStoreHasMemory) {
  SpoolStore store({.disk_budget_bytes = 0});
  SpoolAllowance allowance(store);
  LoopExecutor executor(2);
  const Bytes zeros(9 * kMiB);
  VectorSink stream;
  VectorSink content;
  drive(*make_encoder({.spool = &allowance, .level = 9, .executor = &executor}), executor, zeros,
        stream);
  drive(*make_decoder({.spool = &allowance, .executor = &executor}), executor, stream.bytes,
        content);
  EXPECT_TRUE(content.bytes == zeros);
}

TEST(Executor, LearnsTheSizeAndLevelOfEachJob) {
  LoopExecutor executor(1);
  VectorSink stream;
  VectorSink content;
  drive(*make_encoder({.level = 2, .executor = &executor}), executor, text(5000), stream);
  drive(*make_decoder({.executor = &executor}), executor, stream.bytes, content);
  ASSERT_EQ(executor.works.size(), 2);
  EXPECT_EQ(executor.works[0].content_bytes, 5000);
  EXPECT_EQ(executor.works[0].level, 2);
  EXPECT_EQ(executor.works[1].content_bytes, 5000);
  EXPECT_EQ(executor.works[1].level, std::nullopt);
}

TEST(Executor, HoldsWaitingInputInTheSpoolUntilTheCoderCancelsItsJobs) {
  SpoolStore store;
  SpoolAllowance allowance(store);
  LoopExecutor executor(3);
  auto encoder = make_encoder({.spool = &allowance, .level = 1, .executor = &executor});
  const Bytes in = mixture(5 * kMiB);
  VectorSink out;
  std::size_t taken_bytes = 0;
  while (!executor.is_awaited) {
    taken_bytes += encoder->write(std::span(in).subspan(taken_bytes), out);
  }
  EXPECT_EQ(taken_bytes, 3 * kMiB);
  EXPECT_GE(store.memory_bytes(), taken_bytes);
  EXPECT_FALSE(encoder->flush(out));
  encoder.reset();
  EXPECT_TRUE(executor.queue.empty());
  EXPECT_EQ(store.memory_bytes(), 0);
}

TEST(Executor, ReportsAJobsFaultAfterAllThatCameBefore) {
  const Bytes in = mixture(4 * kMiB);
  Bytes stream = encoded(in, {.level = 1});
  stream[stream.size() - 64] ^= std::byte{1};
  SpoolStore store;
  SpoolAllowance allowance(store);
  LoopExecutor executor(4);
  VectorSink out;
  const DecodeOptions options{.spool = &allowance, .executor = &executor};
  EXPECT_EQ(error_of([&] { drive(*make_decoder(options), executor, stream, out); }),
            ErrorCode::corrupt);
  EXPECT_TRUE(out.bytes == slice(in, 0, 3 * kMiB));
}

TEST(Executor, ReportsABudgetThatAJobsOutputExhausts) {
  SpoolStore store({.memory_budget_bytes = kMiB / 4, .disk_budget_bytes = kMiB / 4});
  SpoolAllowance allowance(store);
  LoopExecutor executor(2);
  VectorSink out;
  const DecodeOptions options{.spool = &allowance, .executor = &executor};
  EXPECT_EQ(error_of([&] { drive(*make_decoder(options), executor, encoded(Bytes(kMiB)), out); }),
            ErrorCode::overloaded);
  EXPECT_TRUE(out.bytes.empty());
}

}  // namespace
}  // namespace huff::test
