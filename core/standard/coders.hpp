#pragma once

#include <memory>
#include <new>

#include <huff/stream.hpp>

namespace huff::standard {

std::unique_ptr<Encoder> make_zstd_encoder(const EncodeOptions& options);
std::unique_ptr<Decoder> make_zstd_decoder(const DecodeOptions& options);

std::unique_ptr<Encoder> make_brotli_encoder(const EncodeOptions& options);
std::unique_ptr<Decoder> make_brotli_decoder(const DecodeOptions& options);

// Owns an object of a C library, which `kDestroy` frees.
template <auto kDestroy>
struct Destroyer {
  void operator()(auto* object) const { kDestroy(object); }
};

template <typename Object, auto kDestroy>
using Owned = std::unique_ptr<Object, Destroyer<kDestroy>>;

// `object`, as a library's function created it.
template <typename Object>
Object* created(Object* object) {
  if (object == nullptr) {
    throw std::bad_alloc();
  }
  return object;
}

}  // namespace huff::standard
