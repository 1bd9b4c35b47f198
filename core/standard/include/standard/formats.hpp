#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <huff/stream.hpp>

// The formats as huffd and huff have them: those of the library, then zstd and brotli.
namespace huff::standard {

// Adds zstd and brotli to the library's table of formats. From then on make_encoder(),
// make_decoder(), parse_encode_options(), name() and the others take them like any format. Call it
// before another thread uses the library. Further calls do nothing.
void add_formats();

// All of them, in the order of the enumerators. It also adds them.
std::span<const Format> formats();

// What a file's name gains, such as ".zst".
std::string_view suffix(Format format);

// The format whose suffix `name` ends in, in any letter case: native for ".huff", and zstd also
// for ".zstd".
std::optional<Format> format_of_name(std::string_view name);

// The format whose magic `head` starts with. Four bytes are enough.
std::optional<Format> recognise(std::span<const std::byte> head);

// For a `head` that is not recognised, but compressed all the same: what it seems to be, as in
// "looks like an xz file; unpack it with xz". Ten bytes are enough.
std::optional<std::string> describe_unreadable(std::span<const std::byte> head);

// Whether either of those two knows it.
bool looks_compressed(std::span<const std::byte> head);

// Whether `head` starts with the byte order mark of UTF-16, as much text from Windows does.
bool has_utf16_mark(std::span<const std::byte> head);

struct Levels {
  int least;
  int most;
};

Levels levels(Format format);

inline constexpr int kDefaultZstdLevel = 3;
inline constexpr int kMaxZstdLevel = 19;  // No format has a higher one.

// A dictionary up to this size is indexed once for each zstd level. A larger base is indexed anew
// by each encoder, in one call.
inline constexpr std::size_t kMaxPreparedZstdBytes = std::size_t{8} << 20;

// Decodes HTTP's `deflate` coding: RFC 1950, or the bare blocks that some clients send instead.
std::unique_ptr<Coder> make_deflate_decoder();

}  // namespace huff::standard
