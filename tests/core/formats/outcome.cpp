#include "outcome.hpp"

#include <gtest/gtest.h>

namespace huff::test {

Outcome outcome_of(const Bytes& in, const DecodeOptions& options, std::size_t part_bytes) {
  try {
    return {streamed(*make_decoder(options), in, part_bytes), std::nullopt, ""};
  } catch (const Error& error) {
    return {{}, error.code(), error.what()};
  }
}

void expect_decodes(const Bytes& in, const DecodeOptions& options, const Bytes& plain) {
  EXPECT_TRUE(decoded(in, plain.size(), options) == plain);
  const Outcome outcome = outcome_of(in, options, 1);
  EXPECT_EQ(outcome.message, "");
  EXPECT_TRUE(outcome.bytes == plain);
}

void expect_refused(const Bytes& in, const DecodeOptions& options, ErrorCode code,
                    std::string_view words) {
  for (const std::size_t part_bytes : {std::size_t{1}, SIZE_MAX}) {
    const Outcome outcome = outcome_of(in, options, part_bytes);
    EXPECT_EQ(outcome.error, code) << words << ": " << outcome.message;
    EXPECT_NE(outcome.message.find(words), std::string::npos) << words << ": " << outcome.message;
  }
}

}  // namespace huff::test
