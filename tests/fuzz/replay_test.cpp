// Runs each fuzz target on its seeds and on seeded mutations of them, with any compiler.
#include <gtest/gtest.h>

#include <random>
#include <string>

#include "checksum_repair.hpp"
#include "support/coding.hpp"

namespace huff::fuzz {
namespace {

TEST(FuzzReplay, EveryTargetKeepsItsPromisesOnAGeneratedCorpus) {
  for (const Target& target : targets()) {
    std::mt19937 random(1);
    const std::vector<Bytes> seeds = target.seeds();
    for (std::size_t round = 0; round < seeds.size() + 300; ++round) {
      Bytes in = seeds[round % seeds.size()];
      for (unsigned changes = round < seeds.size() ? 0 : 1 + random() % 3;
           changes > 0 && !in.empty(); --changes) {
        in[random() % in.size()] ^= std::byte{1} << random() % 8;
        in.resize(random() % 16 == 0 ? random() % in.size() : in.size());
      }
      EXPECT_NO_THROW(target.run(in)) << target.name << ", round " << round;
    }
  }
}

TEST(FuzzReplay, RepairGetsChangedContentPastTheChecksums) {
  const Bytes content = test::random_bytes(100, 1);
  for (const int level : {0, 1}) {
    for (const Bytes& original : {content, test::random_bytes(70000, 1)}) {
      Bytes native = test::encoded(original, {.level = level});
      native[50] ^= std::byte{1};
      native = test::joined({native, native});
      repair_native(native);
      EXPECT_NE(test::decoded(native, 2 * original.size()), test::joined({original, original}));
    }
  }

  Bytes gzip = test::encoded(content, {.format = Format::gzip});
  gzip[50] ^= std::byte{1};
  const std::optional<Bytes> changed = repair_gzip(gzip, 1000);
  EXPECT_NE(changed, content);
  EXPECT_EQ(changed, test::decoded(gzip, content.size()));
}

}  // namespace
}  // namespace huff::fuzz
