#include <algorithm>
#include <string>

#include <huff/huff.hpp>

#include "engine/span_sink.hpp"
#include "formats/detecting_decoder.hpp"
#include "formats/native/native.hpp"
#include "formats/table.hpp"

namespace huff {

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options) {
  return checked_row(options).make_encoder(options);
}

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<DetectingDecoder>(options);
}

std::size_t max_encoded_size(std::size_t input_size, const EncodeOptions& options) {
  // Every bound adds a small part of the input's size, so one that wraps lands below it.
  const std::size_t bound = row_of(options.format).max_encoded_size(input_size) +
                            (options.dictionary != nullptr ? sizeof options.dictionary->id() : 0);
  if (bound < input_size) {
    throw Error(ErrorCode::too_large,
                "no buffer can hold the encoding of " + std::to_string(input_size) + " bytes");
  }
  return bound;
}

std::size_t encode(std::span<const std::byte> in, std::span<std::byte> out,
                   const EncodeOptions& options) {
  SpanSink sink(Workspace::of_thread(), out);
  checked_row(options).encode_whole(in, sink, options);
  return sink.size_bytes();
}

std::size_t decode(std::span<const std::byte> in, std::span<std::byte> out,
                   const DecodeOptions& options) {
  DecodeOptions limited = options;
  limited.max_size_bytes = std::min<std::uint64_t>(options.max_size_bytes, out.size());
  SpanSink sink(Workspace::of_thread(), out);
  if (options.format.value_or(Format::native) == Format::native && native::has_magic(in)) {
    native::decode_whole(in, sink, limited);
  } else {
    DetectingDecoder decoder(limited);
    decoder.write_all(in, sink);
    decoder.finish_all(sink);
  }
  return sink.size_bytes();
}

}  // namespace huff
