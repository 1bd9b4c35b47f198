#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include <huff/stream.hpp>

namespace huff {

namespace classic {
struct Scheme;
}

struct LevelRange {
  int least = 0;
  int most = kMaxLevel;
  // Unset, the caller's default holds.
  std::optional<int> own_default = std::nullopt;
};

// All that the rest of the library knows about a format.
struct FormatRow {
  Format format;
  std::string_view name;
  // The ways in which a file may start. With none, the format is read only when it is named.
  std::span<const std::span<const std::uint8_t>> magics = {};
  std::string_view suffix = ".huff";
  LevelRange levels = {};
  bool takes_level = false;
  bool takes_element = false;
  bool takes_magic = false;
  bool takes_dictionary = false;
  // Set where the byte counts alone give the encoded size.
  const classic::Scheme* scheme = nullptr;

  std::size_t (*max_encoded_size)(std::size_t input_size);
  std::unique_ptr<Encoder> (*make_encoder)(const EncodeOptions& options);
  void (*encode_whole)(std::span<const std::byte> in, Sink& out, const EncodeOptions& options);
  // The decoder may assume that its input starts with one of the magics.
  std::unique_ptr<Decoder> (*make_decoder)(const DecodeOptions& options);

  [[nodiscard]] bool has_magic() const { return !magics.empty(); }
};

// In the order of kFormats. The WebAssembly build has only the first.
std::span<const FormatRow> format_table();

// For a program that brings formats of its own. `rows` start with those of format_table(), and
// last for good. No other thread may be using the library.
void extend_format_table(std::span<const FormatRow> rows);

// The format whose whole magic `head` starts with, or null.
const FormatRow* row_with_magic(std::span<const std::byte> head);

// Throws `bad_parameter` for a level or a dictionary that the format does not take.
const FormatRow& checked_row(const EncodeOptions& options);

// Throws `bad_parameter` for a format that the table lacks.
const FormatRow& row_of(Format format);

}  // namespace huff
