#pragma once

#include <cstddef>
#include <vector>

#include <huff/options.hpp>

#include "support/inputs.hpp"

// Small streams of version 2 with every form and model, for tests that damage them.
namespace huff::test {

struct KnownStream {
  Bytes content;
  Bytes stream;
};

const std::vector<KnownStream>& version2_streams();

// The long form with segments of `segment_bytes`, which the format allows, as its header, each
// segment and its end marker.
std::vector<Bytes> long_form_units(const Bytes& content, std::size_t segment_bytes,
                                   const EncodeOptions& options = {});
Bytes joined_units(const std::vector<Bytes>& units);

}  // namespace huff::test
