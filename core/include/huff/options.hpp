#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

namespace huff {

class Dictionary;
class DictionaryLookup;
class Executor;
class SpoolAllowance;

// Only huffd and huff have zstd and brotli. To the library they are a `bad_parameter`.
enum class Format { native, gzip, postorder, preorder, counts, zstd, brotli };

// The formats of the library.
inline constexpr std::array kFormats = {Format::native, Format::gzip, Format::postorder,
                                        Format::preorder, Format::counts};

// Bytes per array element, for the native format. `automatic` chooses per block from the data.
// Above level 0, any size up to kMaxElementBytes is valid too: Element{3}.
enum class Element { automatic = 0, one = 1, two = 2, four = 4, eight = 8 };

inline constexpr int kMaxElementBytes = 64;

// The first four bytes of a postorder file.
enum class Magic : std::uint32_t {
  beefd00d = 0xBEEFD00D,
  deadbeef = 0xDEADBEEF,
  beefbbad = 0xBEEFBBAD,
};

// Level 0 is Huffman codes alone. Level 1 also finds repeats and models numbers, level 3 cuts logs,
// JSON and CSV into fields, and the higher ones search longer.
inline constexpr int kDefaultLevel = 3;
inline constexpr int kMaxLevel = 9;

// An option is ignored by the formats that lack it.
struct EncodeOptions {
  Format format = Format::native;
  Element element = Element::automatic;
  Magic magic = Magic::beefd00d;
  // The input file's st_mode. Postorder records all of it, native its 0777 bits.
  std::optional<std::uint16_t> mode = std::nullopt;
  // Where a streaming encoder keeps input that it cannot code yet; it must outlive the encoder.
  // Null means 8 MiB of memory, then $TMPDIR. Native coders keep a segment in plain memory if it is
  // null, and several if they have more than one thread.
  SpoolAllowance* spool = nullptr;
  // For native and gzip: 0 to kMaxLevel.
  int level = kDefaultLevel;
  // For native: 0 is every CPU that the process may use. The output does not depend on it.
  unsigned threads = 1;
  // For native at levels 1 to 9, and else a `bad_parameter`. It must outlive the encoder.
  const Dictionary* dictionary = nullptr;
  // For native: the caller's threads, in place of `threads`. The input and output of
  // their jobs wait in `spool`, if that is set.
  Executor* executor = nullptr;
  // For zstd with a dictionary, whose window follows from both sizes: the size of the input, if it
  // is known. A wrong value costs only compression.
  std::optional<std::uint64_t> size_hint_bytes = std::nullopt;
};

struct DecodeOptions {
  // Unset, the format is recognised by its magic; counts and preorder have none.
  std::optional<Format> format = std::nullopt;
  // Output beyond this is `too_large`, before any work where a header already shows it.
  std::uint64_t max_size_bytes = std::numeric_limits<std::uint64_t>::max();
  // For native: 0 is every CPU that the process may use.
  unsigned threads = 1;
  // Where a streaming decoder keeps input that it cannot decode yet, as in EncodeOptions.
  SpoolAllowance* spool = nullptr;
  // Data that names a dictionary takes this one if it has that ID, or else asks `dictionaries`.
  // Other data ignores both. They must outlive the decoder.
  const Dictionary* dictionary = nullptr;
  DictionaryLookup* dictionaries = nullptr;
  // For native, as in EncodeOptions.
  Executor* executor = nullptr;
  // For zstd: 10 to 31. A window of over 2^max_window_bits bytes is `too_large`, unless the size of
  // the dictionary accounts for it. The default is the zstd tool's.
  int max_window_bits = 27;
};

std::string_view name(Format format);

// Whether `format` has levels.
bool takes_level(Format format);

// Options as users type them. Letter case is ignored. Each throws `bad_parameter` that lists the
// valid values.
Format parse_format(std::string_view text);

int parse_level(std::string_view text);

// Also throw `bad_parameter` for an option that the format lacks. `default_level` holds where
// `level` is unset.
EncodeOptions parse_encode_options(std::optional<std::string_view> format,
                                   std::optional<std::string_view> element,
                                   std::optional<std::string_view> magic,
                                   std::optional<std::string_view> level = std::nullopt,
                                   int default_level = kDefaultLevel);

}  // namespace huff
