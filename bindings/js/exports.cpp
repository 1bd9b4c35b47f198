// What the JavaScript package calls beside the C interface, so that it need not know the layout of
// the options.
#include <huff/huff.h>

extern "C" {

int new_encoder(int level, int element, huff_stream** stream) {
  huff_encode_options options = huff_default_encode_options();
  options.level = level;
  options.element = element;
  return huff_stream_new_encoder(&options, stream);
}

// `max_size` is a whole number of at most 2^53.
int new_decoder(double max_size, huff_stream** stream) {
  huff_decode_options options = huff_default_decode_options();
  options.max_size = static_cast<uint64_t>(max_size);
  return huff_stream_new_decoder(&options, stream);
}
}
