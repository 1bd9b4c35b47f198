// The library works wherever a program may call it: while it or a thread ends, and on a small
// stack.
#include <gtest/gtest.h>
#include <pthread.h>
#include <unistd.h>

#include <cstdlib>
#include <functional>
#include <string>
#include <thread>

#include "gzip_peers.hpp"
#include "support/arrays.hpp"
#include "support/coding.hpp"

namespace huff::test {
namespace {

// Ends the process with 1 unless each format round-trips, whole and as a stream.
void use_every_format() {
  const Bytes in = joined({repetitive_bytes(100000, 1), Bytes(2 << 20)});
  for (const Format format : kFormats) {
    for (const unsigned threads : {1, 2}) {
      const EncodeOptions options{.format = format, .threads = threads};
      const Bytes stream = encoded(in, options);
      if (streamed(*make_encoder(options), in, 300000) != stream ||
          decoded(stream, in.size(), {.format = format, .threads = threads}) != in) {
        _exit(1);
      }
    }
  }
}

TEST(Surroundings, WorksWhileTheProgramEnds) {
  // A fresh process, whose statics start after the two below and so end before them.
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto program = [] {
    static const struct Global {
      ~Global() {
        use_every_format();
        _exit(42);
      }
    } global;
    std::atexit(&use_every_format);
    use_every_format();
    std::exit(0);
  };
  EXPECT_EXIT(program(), testing::ExitedWithCode(42), "");
}

TEST(Surroundings, WorksWhileAThreadEnds) {
  pthread_key_t key{};
  ASSERT_EQ(pthread_key_create(&key,
                               [](void* has_run) {
                                 use_every_format();
                                 *static_cast<bool*>(has_run) = true;
                               }),
            0);
  bool has_run = false;
  std::thread([&] {
    pthread_setspecific(key, &has_run);
    use_every_format();
  }).join();
  pthread_key_delete(key);
  EXPECT_TRUE(has_run);
}

void run_on_small_stack(std::function<void()> body) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  // Where the system allows no stack so small, the default stays.
  pthread_attr_setstacksize(&attributes, 64 * 1024);
  pthread_attr_setguardsize(&attributes, 1 << 20);
  const auto start = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, start, &body), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

TEST(Surroundings, WorksOnAStackOf64KiB) {
#if defined(__SANITIZE_THREAD__) || defined(__SANITIZE_ADDRESS__)
  GTEST_SKIP() << "sanitizers enlarge every frame";
#endif
  std::string log;
  for (std::size_t i = 0; i < 3000; ++i) {
    log += "12:" + std::to_string(10 + i / 60) + " GET /items/" + std::to_string(i * i % 997) +
           " took " + std::to_string(i % 13) + ".5 ms\n";
  }
  std::vector<Bytes> inputs = {repetitive_bytes(70000, 1), deepest_tree_bytes(22), bytes_of(log)};
  for (KnownArray& array : known_arrays(70000)) {
    inputs.push_back(std::move(array.bytes));
  }
  run_on_small_stack([&] {
    for (const Bytes& in : inputs) {
      for (const Format format : kFormats) {
        for (const int level : {0, 1, 3, kMaxLevel}) {
          if (level == 0 || takes_level(format)) {
            const Bytes stream = encoded(in, {.format = format, .level = level});
            EXPECT_TRUE(decoded(stream, in.size(), {.format = format}) == in);
          }
        }
      }
      Analyzer analyzer;
      analyzer.write(in);
      EXPECT_EQ(analyzer.finish().original_bytes, in.size());
    }
  });
}

}  // namespace
}  // namespace huff::test
