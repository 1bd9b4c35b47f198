#include <gtest/gtest.h>
#include <pthread.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>
#include <tuple>
#include <utility>

#include "samples.hpp"
#include "support/coding.hpp"
#include "support/usable_cpus.hpp"

namespace huff::test {
namespace {

namespace fs = std::filesystem;

// More segments than two threads have slots, of unequal cost, and no two alike.
const Bytes& content() {
  static const Bytes bytes = [] {
    const Bytes mixture = joined(
        {text(300000), Bytes(kSegment + 77), weights(200000, 4), random_bytes(kSegment / 2, 1)});
    return joined({mixture, mixture, mixture, mixture, mixture});
  }();
  return bytes;
}

std::ptrdiff_t running_threads() {
  return std::distance(fs::directory_iterator("/proc/self/task"), {});
}

// What a decoder wrote, and the error that then stopped it.
std::tuple<Bytes, std::string> outcome(const Bytes& stream, const DecodeOptions& options) {
  VectorSink out;
  try {
    const auto decoder = make_decoder(options);
    decoder->write_all(stream, out);
    decoder->finish_all(out);
  } catch (const Error& error) {
    return {std::move(out.bytes), std::string(name(error.code())) + ": " + error.what()};
  }
  return {std::move(out.bytes), ""};
}

void expect_as_one_thread(const Bytes& stream, std::uint64_t max_size_bytes = UINT64_MAX) {
  const auto expected = outcome(stream, {.max_size_bytes = max_size_bytes});
  const DecodeOptions options{.max_size_bytes = max_size_bytes, .threads = 3};
  const auto actual = outcome(stream, options);
  EXPECT_NE(std::get<1>(expected), "");
  EXPECT_EQ(std::get<1>(actual), std::get<1>(expected));
  EXPECT_TRUE(std::get<0>(actual) == std::get<0>(expected));
  EXPECT_EQ(error_of([&] { decoded(stream, content().size(), options); }), error_of([&] {
              decoded(stream, content().size(), {.max_size_bytes = max_size_bytes});
            }));
}

// Runs `body` in a child process, which an alarm ends if it hangs.
bool holds_in_child(const std::function<bool()>& body) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    _exit(body() ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status == 0;
}

TEST(NativeThreads, GiveTheSameBytesFromBuffersAndStreams) {
  for (const std::size_t size : {std::size_t{0}, std::size_t{99}, std::size_t{70000}, kSegment,
                                 2 * kSegment + 1, content().size()}) {
    const Bytes in = slice(content(), 0, size);
    for (const int level : {0, 1}) {
      const Bytes stream = encoded(in, {.mode = 0600, .level = level});
      SCOPED_TRACE(testing::Message() << size << " bytes, level " << level);
      const EncodeOptions options{.mode = 0600, .level = level, .threads = 2};
      EXPECT_TRUE(encoded(in, options) == stream);
      EXPECT_TRUE(streamed(*make_encoder(options), in, 300007) == stream);
      EXPECT_TRUE(decoded(stream, size, {.threads = 2}) == in);
      const auto decoder = make_decoder({.threads = 2});
      EXPECT_TRUE(streamed(*decoder, stream, 50021) == in);
      EXPECT_EQ(decoder->permissions(), 0600);
    }
  }
}

TEST(NativeThreads, GiveTheSameBytesFromLargeSegments) {
  const Bytes in = joined({text(70000), Bytes(4 * kSegment), random_bytes(70000, 1)});
  const Bytes stream = encoded(in, {.level = 3});
  EXPECT_TRUE(encoded(in, {.level = 3, .threads = 0}) == stream);
  EXPECT_TRUE(streamed(*make_encoder({.level = 3, .threads = 2}), in, 300007) == stream);
  EXPECT_TRUE(decoded(stream, in.size(), {.threads = 2}) == in);
  EXPECT_TRUE(streamed(*make_decoder({.threads = 0}), stream, 50021) == in);
  expect_as_one_thread(slice(stream, 0, stream.size() - 9));
  expect_as_one_thread(stream, 4 * kSegment + 1);
}

TEST(NativeThreads, MayBeEveryCpuOrAbsurdlyMany) {
  const Bytes in = slice(content(), 0, 3 * kSegment);
  const Bytes stream = encoded(in);
  for (const unsigned threads : {0, 1000000}) {
    EXPECT_TRUE(encoded(in, {.threads = threads}) == stream);
    EXPECT_TRUE(decoded(stream, in.size(), {.threads = threads}) == in);
  }
}

TEST(NativeThreads, DecodeJoinedStreamsOfEveryKind) {
  const Bytes large = slice(content(), 0, kSegment + 5000);
  const Bytes tiny = encoded(text(9));
  Bytes stream = joined({version1(large), encoded(large), encoded({})});
  Bytes in = joined({large, large});
  for (int i = 0; i < 2500; ++i) {
    stream.insert(stream.end(), tiny.begin(), tiny.end());
    in.insert(in.end(), large.begin(), large.begin() + 9);
  }
  stream = joined({stream, stream});
  in = joined({in, in});
  EXPECT_TRUE(decoded(stream, in.size(), {.threads = 2}) == in);
  EXPECT_TRUE(streamed(*make_decoder({.threads = 2}), stream, 1013) == in);
}

TEST(NativeThreads, WriteAllBeforeTheFirstFaultAndThenReportIt) {
  for (const int level : {0, 1}) {
    const Bytes in = slice(content(), 0, 4 * kSegment + 99);
    const Bytes stream = encoded(in, {.level = level});
    Bytes damaged = joined({stream, bytes_of("trailing")});
    expect_as_one_thread(damaged);
    for (const std::size_t eighth : {7, 3}) {
      damaged[stream.size() * eighth / 8] ^= std::byte{0x10};
      expect_as_one_thread(damaged);
    }
    expect_as_one_thread(slice(stream, 0, stream.size() / 2));
    expect_as_one_thread(slice(stream, 0, stream.size() - 1));
    expect_as_one_thread(stream, 3 * kSegment + 70000);
    EXPECT_EQ(error_of([&] { decoded(stream, in.size() - 1, {.threads = 2}); }),
              ErrorCode::too_large);
  }
}

TEST(NativeThreads, RunOnlyAFewSegmentsAheadOfTheReader) {
  const auto expect_close = [](Coder& coder, std::span<const std::byte> in) {
    VectorSink out;
    for (std::size_t taken = 0; taken < in.size();) {
      const std::size_t before = out.bytes.size();
      taken += coder.write(in.subspan(taken), out);
      ASSERT_LE(out.bytes.size() - before, kSegment + 100);
      ASSERT_LE(taken, out.bytes.size() + 8 * kSegment + 1000);
    }
  };
  const Bytes noise = random_bytes(11 * kSegment, 1);
  expect_close(*make_encoder({.level = 1, .threads = 2}), noise);
  expect_close(*make_decoder({.threads = 2}), encoded(noise, {.level = 1}));
}

TEST(NativeThreads, AnEmptyWriteBringsOutWhatOneThreadWouldHaveWritten) {
  const auto expect_drained = [](Coder& threaded, Coder& alone, std::span<const std::byte> in) {
    VectorSink out;
    VectorSink expected;
    for (; !in.empty(); in = in.subspan(std::min<std::size_t>(in.size(), 1234567))) {
      threaded.write_all(in.first(std::min<std::size_t>(in.size(), 1234567)), out);
      alone.write_all(in.first(std::min<std::size_t>(in.size(), 1234567)), expected);
      for (std::size_t before = SIZE_MAX;
           std::exchange(before, out.bytes.size()) != out.bytes.size();) {
        EXPECT_EQ(threaded.write({}, out), 0);
      }
      ASSERT_TRUE(out.bytes == expected.bytes);
    }
  };
  expect_drained(*make_encoder({.threads = 2}), *make_encoder(), content());
  expect_drained(*make_decoder({.threads = 2}), *make_decoder(), encoded(content()));
  expect_drained(*make_decoder({.threads = 2}), *make_decoder(), version1(content()));
}

TEST(NativeThreads, StartOnlyForASecondSegment) {
  // A child has no threads of earlier tests that are still on their way out.
  EXPECT_TRUE(holds_in_child([] {
    const std::ptrdiff_t before = running_threads();
    const auto encoder = make_encoder({.threads = 4});
    VectorSink out;
    encoder->write_all(std::span(content()).first(kSegment), out);
    const bool waited = running_threads() == before;
    encoder->write_all(content(), out);
    // ThreadSanitizer adds one of its own.
    return waited && running_threads() > before && running_threads() <= before + 4;
  }));
}

TEST(NativeThreads, CarryOnAloneWhereNoThreadCanStart) {
  const Bytes stream = encoded(content());
  EXPECT_TRUE(holds_in_child([&] {
    pthread_attr_t no_room;
    pthread_attr_init(&no_room);
    pthread_attr_setstacksize(&no_room, std::size_t{1} << 60);
    pthread_setattr_default_np(&no_room);
    const std::ptrdiff_t before = running_threads();
    const auto encoder = make_encoder({.threads = 4});
    return streamed(*encoder, content(), kSegment) == stream && running_threads() <= before + 1 &&
           decoded(stream, content().size(), {.threads = 4}) == content();
  }));
}

TEST(NativeThreads, ACoderAtWorkGoesOnInTheChildOfAFork) {
#if defined(__SANITIZE_THREAD__) || defined(__SANITIZE_ADDRESS__)
  GTEST_SKIP() << "a sanitizer's own locks may stay held in the child of a threaded process";
#endif
  const Bytes stream = encoded(content());
  auto encoder = make_encoder({.threads = 2});
  VectorSink out;
  encoder->write_all(std::span(content()).first(4 * kSegment), out);
  const auto completes = [&] {
    encoder->write_all(std::span(content()).subspan(4 * kSegment), out);
    encoder->finish_all(out);
    encoder.reset();
    return out.bytes == stream && decoded(stream, content().size(), {.threads = 2}) == content();
  };
  EXPECT_TRUE(holds_in_child(completes));
  EXPECT_TRUE(completes());
}

TEST(UsableCpus, FollowTheAffinity) {
  EXPECT_TRUE(holds_in_child([] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    return sched_setaffinity(0, sizeof one, &one) == 0 && usable_cpus() == 1;
  }));
}

TEST(UsableCpus, TakeTheTightestQuotaOfAGroupAndItsAncestors) {
  const fs::path top = fs::temp_directory_path() / ("huff-cgroup-" + std::to_string(getpid()));
  const auto quota_with = [&](const fs::path& file, const char* line) {
    fs::create_directories((top / file).parent_path());
    std::ofstream(top / file) << line << '\n';
    return cpu_quota(top / "groups", top);
  };
  EXPECT_EQ(cpu_quota(top / "groups", top), std::nullopt);
  EXPECT_EQ(quota_with("groups", "0::/pod/app"), std::nullopt);
  EXPECT_EQ(quota_with("pod/app/cpu.max", "max 100000"), std::nullopt);
  EXPECT_EQ(quota_with("cpu.max", "800000 100000"), 8);
  EXPECT_EQ(quota_with("pod/cpu.max", "250000 100000"), 3);
  EXPECT_EQ(quota_with("pod/app/cpu.max", "900000 100000"), 3);
  EXPECT_EQ(quota_with("groups", "0::/"), 8);
  EXPECT_EQ(quota_with("groups", "5:cpuset:/pod\n3:cpu,cpuacct:/host/view"), std::nullopt);
  EXPECT_EQ(quota_with("cpu/cpu.cfs_period_us", "100000"), std::nullopt);
  EXPECT_EQ(quota_with("cpu/cpu.cfs_quota_us", "-1"), std::nullopt);
  EXPECT_EQ(quota_with("cpu/cpu.cfs_quota_us", "50000"), 1);
  EXPECT_EQ(quota_with("groups", "3:cpuset:/other\n2:cpuacct,cpu:/docker/abc"), 1);
  const auto memory_with = [&](const fs::path& file, const char* line) {
    quota_with(file, line);
    return memory_limit(top / "groups", top);
  };
  EXPECT_EQ(memory_with("groups", "0::/pod/app"), std::nullopt);
  EXPECT_EQ(memory_with("pod/app/memory.max", "max"), std::nullopt);
  EXPECT_EQ(memory_with("pod/memory.max", "536870912"), 536870912);
  EXPECT_EQ(memory_with("groups", "4:memory:/pod"), std::nullopt);
  EXPECT_EQ(memory_with("memory/pod/memory.limit_in_bytes", "4096"), 4096);
  fs::remove_all(top);
}

}  // namespace
}  // namespace huff::test
