// What may lie around a payload: each Content-Encoding, and the source format of a conversion.
#include <brotli/decode.h>
#include <zlib.h>
#include <zstd.h>

#include <optional>
#include <string>

#include <api/text.hpp>
#include <standard/formats.hpp>

#include "answer.hpp"
#include "checksum_repair.hpp"
#include "support/coding.hpp"

namespace huff::fuzz {
namespace {

// What the coding's own library makes of a whole body in one call.
std::optional<Bytes> by_library(std::string_view coding, Bytes& body) {
  if (coding == "gzip") {
    return repair_gzip(body, kMaxPayloadBytes);
  }
  Bytes content(kMaxPayloadBytes);
  auto* const in = reinterpret_cast<std::uint8_t*>(body.data());
  auto* const out = reinterpret_cast<std::uint8_t*>(content.data());
  std::size_t size_bytes = content.size();
  bool is_valid = false;
  if (coding == "zstd") {
    size_bytes = ZSTD_decompress(out, content.size(), in, body.size());
    is_valid = ZSTD_isError(size_bytes) == 0;
  } else if (coding == "br") {
    is_valid =
        BrotliDecoderDecompress(body.size(), in, &size_bytes, out) == BROTLI_DECODER_RESULT_SUCCESS;
  } else {
    is_valid = uncompress(out, &size_bytes, in, body.size()) == Z_OK;
  }
  return is_valid ? std::optional(test::slice(content, 0, size_bytes)) : std::nullopt;
}

std::optional<std::string> post_coded(const std::string& target, std::string_view coding,
                                      Input body) {
  api::Request request;
  request.method = "POST";
  request.target = target;
  request.content_encoding = coding;
  auto reply = answer(request, body, SIZE_MAX);
  require(answer(request, body, 1 + body.size() % 13) == reply,
          "the reply does not depend on how the body is cut");
  return reply;
}

std::vector<Bytes> short_seeds(Format format) {
  standard::add_formats();
  std::vector<Bytes> seeds;
  for (const Bytes& content : {Bytes(), test::bytes_of("one two oatmeal, one two"),
                               test::joined({test::skewed_bytes(900, 1), Bytes(3000)})}) {
    for (const int level : {1, 9}) {
      seeds.push_back(test::encoded(content, {.format = format, .level = level}));
    }
  }
  return seeds;
}

}  // namespace

void upload_target(std::string_view coding, Input in) {
  Bytes body(in.begin(), in.end());
  const std::optional<Bytes> expected = by_library(coding, body);
  const auto reply = post_coded("/encode?level=0", coding, body);
  if (reply && expected) {
    require(test::decoded(test::bytes_of(*reply), kMaxPayloadBytes) == *expected,
            "the payload is what the coding's library makes of the body");
  }
}

std::vector<Bytes> upload_seeds(std::string_view coding) {
  if (coding == "gzip") {
    return decode_seeds(Format::gzip);
  }
  if (coding == "deflate") {
    // With zlib's header and checksum; bare; and a bare stored block.
    return {test::from_hex("789c 4b4c4a4e8421 00 1de00499"), test::from_hex("4b4c4a4e8421 00"),
            test::from_hex("01 0200 fdff 6162")};
  }
  std::vector<Bytes> seeds = short_seeds(coding == "br" ? Format::brotli : Format::zstd);
  if (coding == "zstd") {
    // Without the checksum, so that changed blocks get through.
    Bytes unchecked = test::slice(seeds.back(), 0, seeds.back().size() - 4);
    unchecked[4] &= ~std::byte{4};
    // A skippable frame, and then one with a window of 128 MiB and no size.
    seeds.push_back(
        test::joined({test::from_hex("502a4d18 01000000 00  28b52ffd 0088 530000 78"), unchecked}));
    seeds.push_back(unchecked);
  }
  return seeds;
}

// The first byte chooses both formats.
void conversion_target(Input in) {
  if (in.empty()) {
    return;
  }
  const std::span<const Format> all = standard::formats();
  const auto choice = std::to_integer<std::size_t>(in.front());
  const std::string from(name(all[choice % all.size()]));
  const std::string to(name(all[choice / all.size() % all.size()]));
  const auto content = post_coded("/decode?format=" + from, "", in.subspan(1));
  require(post_coded("/encode?from=" + from + "&format=" + to, "", in.subspan(1)) ==
              (content ? post_coded("/encode?format=" + to, "", api::as_bytes(*content))
                       : std::nullopt),
          "a conversion is a decode and then an encode");
}

std::vector<Bytes> conversion_seeds() {
  const std::span<const Format> all = standard::formats();
  std::vector<Bytes> seeds;
  for (std::size_t from = 0; from < all.size(); ++from) {
    for (const Bytes& seed : short_seeds(all[from])) {
      const std::size_t to = seeds.size() % all.size();
      seeds.push_back(test::joined({{static_cast<std::byte>(from + to * all.size())}, seed}));
    }
  }
  return seeds;
}

}  // namespace huff::fuzz
