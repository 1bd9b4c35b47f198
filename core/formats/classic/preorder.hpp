#pragma once

#include <cstddef>
#include <memory>

#include <huff/stream.hpp>

#include "formats/classic/scheme.hpp"

// One bit stream: the tree in pre-order, the codes, then the code of an end marker.
namespace huff::preorder {

extern const classic::Scheme kScheme;

std::size_t max_encoded_size(std::size_t input_size);

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options);

}  // namespace huff::preorder
