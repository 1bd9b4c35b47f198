#include "checksum_repair.hpp"
#include "support/coding.hpp"

namespace huff::fuzz {
namespace {

constexpr std::size_t kMaxSizeBytes = 150000;

// The content, or nothing for input that is refused.
template <typename Decode>
std::optional<Bytes> outcome_of(Decode decode) {
  try {
    return decode();
  } catch (const Error& error) {
    require(error.code() != ErrorCode::internal && *error.what() != '\0', "a refusal has a cause");
    return std::nullopt;
  }
}

// Every CPU path, one-shot or in pieces, must come to the same outcome.
std::optional<Bytes> decode_everywhere(Input in, Format format) {
  const DecodeOptions options{.format = format, .max_size_bytes = kMaxSizeBytes};
  auto expected = outcome_of([&] { return test::decoded(in, kMaxSizeBytes, options); });
  test::for_each_cpu([&](Cpu cpu) {
    const std::size_t piece_bytes = 1 + (in.size() * 7 + static_cast<std::size_t>(cpu) * 101) % 300;
    const auto outcome =
        outcome_of([&] { return test::streamed(*make_decoder(options), in, piece_bytes); });
    require(outcome == expected, "all paths and all ways to cut the input agree");
  });
  return expected;
}

}  // namespace

void decode_target(Format format, Input in) {
  Bytes file(in.begin(), in.end());
  if (format == Format::native) {
    repair_native(file);
    decode_everywhere(file, format);
  } else if (format == Format::gzip) {
    const std::optional<Bytes> by_zlib = repair_gzip(file, kMaxSizeBytes);
    const std::optional<Bytes> content = decode_everywhere(file, format);
    require(!by_zlib || content == by_zlib, "what zlib reads decodes to the same");
  } else {
    decode_everywhere(file, format);
  }
  // Unrepaired, and through format detection.
  outcome_of([&] { return test::decoded(in, kMaxSizeBytes); });
}

std::vector<Bytes> decode_seeds(Format format) {
  std::vector<Bytes> seeds;
  for (const Bytes& seed : differential_seeds()) {
    for (const Element element : {Element::automatic, Element::two, Element::eight}) {
      if (format == Format::native || element == Element::automatic) {
        seeds.push_back(test::encoded(seed, {.format = format, .element = element}));
      }
    }
  }
  seeds.push_back(test::encoded({}, {.format = format, .mode = 0644}));
  if (format == Format::gzip) {
    // A header with an extra field, a name and a comment; then a block with a match.
    seeds.push_back(test::from_hex(
        "1f8b081c000000000003 0200abcd 6e00 6300 4b4c4a4e4421 00 342a6e5a 0c000000"));
  }
  return seeds;
}

}  // namespace huff::fuzz
