// The calls on whole buffers.
#include <huff/huff.hpp>

#include "options.hpp"
#include "status.hpp"

using namespace huff::c;

// The version is a whole string literal, so it ends in a zero.
const char* huff_version() { return huff::version().data(); }

size_t huff_max_encoded_size(size_t input_size) {
  return huff_max_encoded_size_with(input_size, nullptr);
}

size_t huff_max_encoded_size_with(size_t input_size, const huff_encode_options* options) {
  size_t size = 0;
  status_of([&] { size = huff::max_encoded_size(input_size, checked(options)); });
  return size;
}

int huff_encode(const void* in, size_t in_size, void* out, size_t out_capacity, size_t* out_size,
                int level) {
  huff_encode_options options = huff_default_encode_options();
  options.level = level;
  return huff_encode_with(in, in_size, out, out_capacity, out_size, &options);
}

int huff_encode_with(const void* in, size_t in_size, void* out, size_t out_capacity,
                     size_t* out_size, const huff_encode_options* options) {
  return store_result(out_size, "out_size", [&] {
    return huff::encode(input(in, in_size), output(out, out_capacity), checked(options));
  });
}

int huff_decode(const void* in, size_t in_size, void* out, size_t out_capacity, size_t* out_size) {
  return huff_decode_with(in, in_size, out, out_capacity, out_size, nullptr);
}

int huff_decode_with(const void* in, size_t in_size, void* out, size_t out_capacity,
                     size_t* out_size, const huff_decode_options* options) {
  return store_result(out_size, "out_size", [&] {
    return huff::decode(input(in, in_size), output(out, out_capacity), checked(options));
  });
}

int huff_decoded_size(const void* in, size_t in_size, uint64_t* size) {
  return store_result(size, "size", [&] { return huff::decoded_size(input(in, in_size)); });
}

int huff_decode_range(const void* in, size_t in_size, uint64_t offset, void* out,
                      size_t out_capacity, size_t* out_size) {
  return huff_decode_range_with(in, in_size, offset, out, out_capacity, out_size, nullptr);
}

int huff_decode_range_with(const void* in, size_t in_size, uint64_t offset, void* out,
                           size_t out_capacity, size_t* out_size,
                           const huff_decode_options* options) {
  return store_result(out_size, "out_size", [&] {
    return huff::decode_range(input(in, in_size), offset, output(out, out_capacity),
                              checked(options));
  });
}
