#pragma once

#include <huff/huff.h>

#include <huff/dictionary.hpp>
#include <huff/options.hpp>

struct huff_dictionary {
  huff::Dictionary shared;
};

namespace huff::c {

// Null gives the defaults. Both throw `bad_parameter`.
EncodeOptions checked(const huff_encode_options* options);
DecodeOptions checked(const huff_decode_options* options);

}  // namespace huff::c
