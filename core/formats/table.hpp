#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include <huff/stream.hpp>

namespace huff {

namespace classic {
struct Scheme;
}

// All that the rest of the library knows about a format.
struct FormatRow {
  Format format;
  std::string_view name;
  // The ways in which a file may start. With none, the format is read only when it is named.
  std::array<std::span<const std::uint8_t>, 3> magics = {};
  bool takes_level = false;
  bool takes_element = false;
  bool takes_magic = false;
  // Set where the byte counts alone give the encoded size.
  const classic::Scheme* scheme = nullptr;

  std::size_t (*max_encoded_size)(std::size_t input_size);
  std::unique_ptr<Encoder> (*make_encoder)(const EncodeOptions& options);
  void (*encode_whole)(std::span<const std::byte> in, Sink& out, const EncodeOptions& options);
  // The decoder may assume that its input starts with one of the magics.
  std::unique_ptr<Decoder> (*make_decoder)(const DecodeOptions& options);

  [[nodiscard]] bool has_magic() const { return !magics.front().empty(); }
};

// In the order of kFormats. The WebAssembly build has only the first.
std::span<const FormatRow> format_table();

// Throws `bad_parameter` for a value that is no enumerator.
const FormatRow& row_of(Format format);

}  // namespace huff
