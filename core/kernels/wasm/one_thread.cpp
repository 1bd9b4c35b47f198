// The WebAssembly module has one thread, whatever the options say.
#include "formats/native/threaded.hpp"

namespace huff::native {

std::unique_ptr<Encoder> make_threaded_encoder(const EncodeOptions& /*options*/, Input /*input*/) {
  return nullptr;
}

std::unique_ptr<Decoder> make_threaded_decoder(const DecodeOptions& /*options*/, Input /*input*/,
                                               std::span<std::byte> /*buffer*/) {
  return nullptr;
}

}  // namespace huff::native
