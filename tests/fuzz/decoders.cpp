#include <algorithm>

#include <huff/recover.hpp>

#include "checksum_repair.hpp"
#include "formats/native/unit_walker.hpp"
#include "support/arrays.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"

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

// The readers that skip, and the decoder for threads, must agree with `content`, if there is any.
void check_native_readers(const Bytes& file, const std::optional<Bytes>& content) {
  const DecodeOptions options{
      .format = Format::native, .max_size_bytes = kMaxSizeBytes, .threads = 2};
  require(outcome_of([&] { return test::streamed(*make_decoder(options), file, 77); }) == content,
          "threads change no outcome");

  const std::size_t offset = file.size() * 7919 % (content ? content->size() + 2 : kMaxSizeBytes);
  const std::size_t length = file.size() * 31 % 5000;
  const auto part = outcome_of([&] {
    Bytes out(length);
    out.resize(decode_range(file, offset, out));
    return out;
  });
  require(!content || part == test::slice(*content, offset, length),
          "a range is that of the whole");

  std::uint64_t size_bytes = 0;
  std::uint64_t tallied_bytes = 0;
  test::error_of([&] {
    size_bytes = decoded_size(file);
    native::BufferSource source(file);
    for (const ModelShare& share : model_shares(source)) {
      tallied_bytes += share.content_bytes;
    }
  });
  require(!content || (size_bytes == content->size() && tallied_bytes == size_bytes),
          "the headers tell the size");
}

// The readers that go past damage must lose nothing of valid data, and end on any other.
void check_recovery(const Bytes& file, const std::optional<Bytes>& content) {
  native::BufferSource source(file);
  const DecodeOptions options{.max_size_bytes = kMaxSizeBytes};
  test::VectorSink all;
  test::VectorSink tail;
  bool has_lost = false;
  const auto on_loss = [&](const Loss& loss, std::uint64_t) {
    require(loss.offset_bytes + loss.size_bytes <= file.size(), "a loss lies in the input");
    has_lost = true;
  };
  test::error_of([&] { recover(source, all, on_loss, options); });
  test::error_of([&] { decode_tail(source, file.size() % 7, tail, on_loss, options); });
  require(!content || (all.bytes == content && !has_lost), "valid data is recovered whole");
  require(!content || std::equal(tail.bytes.rbegin(), tail.bytes.rend(), content->rbegin()),
          "a tail is the content's end");

  std::optional<Mending> mending;
  if (!test::error_of([&] { mending = plan_mending(source); }) && mending) {
    const Bytes mended = test::joined({test::slice(file, 0, mending->keep_bytes), mending->ending});
    const auto kept = outcome_of([&] { return test::decoded(mended, kMaxSizeBytes); });
    require(!content && (!kept || kept == all.bytes), "mending keeps all that verifies");
  }
}

}  // namespace

void decode_target(Format format, Input in) {
  Bytes file(in.begin(), in.end());
  if (format == Format::native) {
    repair_summaries(file);
    check_recovery(
        file, outcome_of([&] { return test::decoded(file, kMaxSizeBytes, {.format = format}); }));
    repair_native(file);
    const std::optional<Bytes> content = decode_everywhere(file, format);
    check_native_readers(file, content);
    check_recovery(file, content);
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
        seeds.push_back(test::encoded(seed, {.format = format, .element = element, .level = 0}));
      }
    }
    if (takes_level(format)) {
      seeds.push_back(test::encoded(seed, {.format = format}));
      // In the native format, the long form.
      seeds.push_back(test::encoded(test::joined({Bytes(65536), seed}),
                                    {.format = format, .level = kMaxLevel}));
    }
  }
  seeds.push_back(test::encoded({}, {.format = format, .mode = 0644}));
  if (format == Format::native) {
    for (const test::KnownArray& array : test::known_arrays(12000)) {
      seeds.push_back(test::encoded(array.bytes));
      seeds.push_back(test::encoded(Bytes(array.bytes.rbegin(), array.bytes.rend()), {.level = 3}));
    }
    for (const auto write : {test::table_text, test::json_lines, test::log_lines}) {
      seeds.push_back(test::encoded(test::bytes_of(write(3000, {})), {.level = 3}));
      seeds.push_back(test::flushed(test::bytes_of(write(12'000, {})), 6000, {.level = 4}));
      seeds.push_back(
          test::encoded(test::bytes_of(write(25'000, {.odd_share = 99})), {.level = 9}));
    }
  }
  if (format == Format::gzip) {
    // A header with an extra field, a name and a comment; then a block with a match.
    seeds.push_back(test::from_hex(
        "1f8b081c000000000003 0200abcd 6e00 6300 4b4c4a4e4421 00 342a6e5a 0c000000"));
  }
  return seeds;
}

}  // namespace huff::fuzz
