#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <huff/analysis.hpp>
#include <huff/stream.hpp>

// Reads parts of native data that is not in memory, by skipping from header to header. Every call
// takes both versions and joined streams, needs constant memory, and throws huff::Error.
namespace huff {

// A file or a pipe, for one of the calls below.
class Source {
 public:
  virtual ~Source() = default;

  // Fills `out` from `offset_bytes` on and returns the bytes read: fewer only at the input's end.
  // No read starts before the end of the one before, so a pipe need only discard what lies between.
  virtual std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) = 0;
};

// From the headers alone, so a size is proven only once the data is decoded.
std::uint64_t decoded_size(Source& in);

struct DecodedRange {
  std::uint64_t size_bytes = 0;
  // As Decoder::permissions(), of the streams up to the range's end.
  std::optional<std::uint16_t> permissions;
};

// Writes up to `length_bytes` of the original from `offset_bytes` on: what there is, and only once
// it is verified. Version 1 vouches for an offset only in its end marker, so a range that starts
// past its first block waits for that in a Spool. Of `options`, only the spool and the dictionaries
// count.
DecodedRange decode_range(Source& in, std::uint64_t offset_bytes, std::uint64_t length_bytes,
                          Sink& out, const DecodeOptions& options = {});

// Reads all of the input, and decodes none of it.
std::vector<ModelShare> model_shares(Source& in);

}  // namespace huff
