#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/coding.hpp"

namespace huff::test {

// What a decoder makes of an input.
struct Outcome {
  Bytes bytes;
  std::optional<ErrorCode> error;
  std::string message;
};

Outcome outcome_of(const Bytes& in, const DecodeOptions& options, std::size_t part_bytes);

// Both hold for `in` as a whole and for `in` byte by byte.
void expect_decodes(const Bytes& in, const DecodeOptions& options, const Bytes& plain);
void expect_refused(const Bytes& in, const DecodeOptions& options, ErrorCode code,
                    std::string_view words);

}  // namespace huff::test
