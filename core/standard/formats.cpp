#include <standard/formats.hpp>

#include <strings.h>

#include <algorithm>
#include <array>
#include <vector>

#include "formats/foreign.hpp"
#include "formats/table.hpp"
#include "standard/coders.hpp"

namespace huff::standard {
namespace {

constexpr std::size_t kZstdMagicCount = 17;

// That of a frame, then the sixteen of skippable frames.
constexpr auto kZstdMagicBytes = [] {
  std::array<std::array<std::uint8_t, 4>, kZstdMagicCount> magics = {{{0x28, 0xB5, 0x2F, 0xFD}}};
  for (std::size_t i = 1; i < magics.size(); ++i) {
    magics[i] = {static_cast<std::uint8_t>(0x4F + i), 0x2A, 0x4D, 0x18};
  }
  return magics;
}();

constexpr auto kZstdMagics = [] {
  std::array<std::span<const std::uint8_t>, kZstdMagicCount> magics;
  std::copy(kZstdMagicBytes.begin(), kZstdMagicBytes.end(), magics.begin());
  return magics;
}();

// Both libraries store what they cannot shrink, at a few bytes for each block. This is libzstd's
// own bound, which covers libbrotli's too.
std::size_t max_stored_size(std::size_t input_size) { return input_size + input_size / 256 + 64; }

void encode_streaming(std::span<const std::byte> in, Sink& out, const EncodeOptions& options) {
  const auto encoder = make_encoder(options);
  encoder->write_all(in, out);
  encoder->finish_all(out);
}

constexpr FormatRow kRows[] = {
    {
        .format = Format::zstd,
        .name = "zstd",
        .magics = kZstdMagics,
        .suffix = ".zst",
        .levels = {1, kMaxZstdLevel, kDefaultZstdLevel},
        .takes_level = true,
        .takes_dictionary = true,
        .max_encoded_size = &max_stored_size,
        .make_encoder = &make_zstd_encoder,
        .encode_whole = &encode_streaming,
        .make_decoder = &make_zstd_decoder,
    },
    {
        .format = Format::brotli,
        .name = "brotli",
        .suffix = ".br",
        .levels = {0, 11, 6},
        .takes_level = true,
        .max_encoded_size = &max_stored_size,
        .make_encoder = &make_brotli_encoder,
        .encode_whole = &encode_streaming,
        .make_decoder = &make_brotli_decoder,
    },
};

struct AllFormats {
  AllFormats() {
    std::ranges::copy(kRows, std::ranges::copy(format_table(), rows.begin()).out);
    std::ranges::transform(rows, formats.begin(), &FormatRow::format);
    extend_format_table(rows);
  }

  std::array<FormatRow, kFormats.size() + std::size(kRows)> rows{};
  std::array<Format, kFormats.size() + std::size(kRows)> formats{};
};

const AllFormats& all_formats() {
  static const AllFormats all;
  return all;
}

}  // namespace

void add_formats() { all_formats(); }

std::span<const Format> formats() { return all_formats().formats; }

std::string_view suffix(Format format) { return row_of(format).suffix; }

std::optional<Format> format_of_name(std::string_view name) {
  const auto ends_in = [&](std::string_view ending) {
    return name.size() >= ending.size() &&
           strncasecmp(&name[name.size() - ending.size()], &ending.front(), ending.size()) == 0;
  };
  for (const FormatRow& row : format_table()) {
    if (ends_in(row.suffix)) {
      return row.format;
    }
  }
  return ends_in(".zstd") ? std::optional(Format::zstd) : std::nullopt;
}

std::optional<Format> recognise(std::span<const std::byte> head) {
  const FormatRow* const row = row_with_magic(head);
  return row != nullptr ? std::optional(row->format) : std::nullopt;
}

std::optional<std::string> describe_unreadable(std::span<const std::byte> head) {
  return recognise(head) ? std::nullopt : describe_compressed(head);
}

bool looks_compressed(std::span<const std::byte> head) {
  return recognise(head) || describe_compressed(head);
}

bool has_utf16_mark(std::span<const std::byte> head) {
  const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
  return text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF");
}

Levels levels(Format format) {
  const LevelRange& range = row_of(format).levels;
  return {range.least, range.most};
}

}  // namespace huff::standard
