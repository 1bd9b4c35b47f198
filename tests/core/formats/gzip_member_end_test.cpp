#include <gtest/gtest.h>
#include <isa-l/igzip_lib.h>

#include "outcome.hpp"

namespace {

// Makes the installed inflater end a stream as ISA-L 2.32 does, which gives back the bytes that it
// has read ahead. Version 2.30 keeps them in `read_in`.
bool gives_back_read_ahead = false;

}  // namespace

// The linker's --wrap sends the library's calls here.
extern "C" int __real_isal_inflate(inflate_state* state);
extern "C" int __wrap_isal_inflate(inflate_state* state) {
  const int status = __real_isal_inflate(state);
  if (gives_back_read_ahead && state->block_state == ISAL_BLOCK_FINISH) {
    state->next_in -= state->read_in_length / 8;
    state->avail_in += state->read_in_length / 8;
    state->read_in = 0;
    state->read_in_length = 0;
  }
  return status;
}

namespace huff::test {
namespace {

constexpr EncodeOptions kAsGzip = {.format = Format::gzip};

class GzipMemberEnd : public testing::TestWithParam<bool> {
  void SetUp() override { gives_back_read_ahead = GetParam(); }
  void TearDown() override { gives_back_read_ahead = false; }
};

INSTANTIATE_TEST_SUITE_P(EitherInflater, GzipMemberEnd, testing::Bool());

TEST_P(GzipMemberEnd, IsFoundWhenTheInputIsReadLongBeforeTheOutputIsGiven) {
  // head -c 10000 /dev/zero | gzip
  const Bytes member = from_hex(
      "1f8b0800000000000003edc1010d000000c2a0f74f6d0e37a0000000000000000000e0df002eca3b4d10270000");
  for (std::size_t piece_bytes = 1; piece_bytes <= 2 * member.size(); ++piece_bytes) {
    const Outcome outcome = outcome_of(joined({member, member}), {}, piece_bytes);
    ASSERT_TRUE(outcome.bytes == Bytes(20'000)) << piece_bytes << ": " << outcome.message;
  }
}

TEST_P(GzipMemberEnd, NamesTheWrongFieldOfATrailerHoweverItArrives) {
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    const Bytes member = encoded(skewed_bytes(100 + seed, seed), kAsGzip);
    for (const auto& [back_bytes, words] :
         {std::pair(8, ": the CRC"), {4, ": the recorded size"}}) {
      Bytes damaged = joined({member, member});
      const std::size_t offset = member.size() - back_bytes;
      damaged[offset + seed % 4] ^= std::byte{1};
      for (std::size_t piece_bytes = 1; piece_bytes <= member.size() + 8; ++piece_bytes) {
        const std::string message = outcome_of(damaged, {}, piece_bytes).message;
        ASSERT_NE(message.find(std::to_string(offset) + words), std::string::npos) << message;
      }
    }
  }
}

TEST_P(GzipMemberEnd, MayBeFollowedByLineEnds) {
  const Bytes member = encoded(bytes_of("text"), kAsGzip);
  for (const char* padding : {"0a", "0d0a", "0a0a0000", "00000a"}) {
    expect_decodes(joined({member, from_hex(padding)}), {}, bytes_of("text"));
  }
  expect_refused(joined({member, bytes_of("\nmore")}), {}, ErrorCode::corrupt, "follow the last");
  expect_refused(joined({member, bytes_of("\n"), member}), {}, ErrorCode::corrupt, "follow the");
}

}  // namespace
}  // namespace huff::test
