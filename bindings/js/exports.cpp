// What the JavaScript package calls beside the C interface, so that it need not know the layout of
// the options.
#include <huff/huff.h>

#include <cstdlib>
#include <memory>

#include "../c/options.hpp"
#include "../c/status.hpp"

extern "C" {

int new_encoder(int level, int element, const huff_dictionary* dictionary, huff_stream** stream) {
  huff_encode_options options = huff_default_encode_options();
  options.level = level;
  options.element = element;
  options.dictionary = dictionary;
  return huff_stream_new_encoder(&options, stream);
}

// `max_size` is a whole number of at most 2^53.
int new_decoder(double max_size, const huff_dictionary* dictionary, huff_stream** stream) {
  huff_decode_options options = huff_default_decode_options();
  options.max_size = static_cast<uint64_t>(max_size);
  options.dictionary = dictionary;
  return huff_stream_new_decoder(&options, stream);
}

// Takes over `in`, which malloc() gave, even if it fails. A copy would double the module's memory,
// which never shrinks.
int new_dictionary(void* in, size_t in_size, huff_dictionary** dictionary) {
  return huff::c::store_result(dictionary, "dictionary", [&] {
    const std::shared_ptr<void> owner(in, &std::free);
    return new huff_dictionary{huff::Dictionary::borrow(huff::c::input(in, in_size), owner)};
  });
}
}
