#pragma once

#include <cstddef>
#include <memory>

#include <huff/stream.hpp>

#include "formats/classic/scheme.hpp"

// A table of how often each byte occurs, then the codes of the tree that it implies.
namespace huff::counts {

extern const classic::Scheme kScheme;

std::size_t max_encoded_size(std::size_t input_size);

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options);

}  // namespace huff::counts
