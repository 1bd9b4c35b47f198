#include "upload/content_coding.hpp"

#include <algorithm>
#include <string>

#include <api/text.hpp>
#include <standard/formats.hpp>

namespace huff::api {
namespace {

constexpr ContentCoding kCodings[] = {
    {"gzip", Format::gzip, ".gz"}, {"x-gzip", Format::gzip, ".gz"},  {"zstd", Format::zstd, ".zst"},
    {"br", Format::brotli, ".br"}, {"deflate", std::nullopt, ".zz"},
};

}  // namespace

std::unique_ptr<Coder> ContentCoding::make_decoder(SpoolAllowance& allowance) const {
  if (!format) {
    return standard::make_deflate_decoder();
  }
  return huff::make_decoder({.format = format, .spool = &allowance});
}

const ContentCoding* find_content_coding(std::string_view content_encoding) {
  const ContentCoding* found = nullptr;
  for (std::string_view rest = content_encoding; !rest.empty();) {
    const std::string_view name = trimmed(take_until(rest, ','));
    if (name.empty() || equals_ignoring_case(name, "identity")) {
      continue;
    }
    const auto* const coding = std::ranges::find_if(
        kCodings, [&](const ContentCoding& row) { return equals_ignoring_case(name, row.name); });
    if (found != nullptr || coding == std::end(kCodings)) {
      throw Problem(kUnsupportedEncoding,
                    "the Content-Encoding " + excerpt(content_encoding) +
                        " is not supported; send the bytes as they are, or in one layer of gzip, "
                        "zstd, br or deflate");
    }
    found = coding;
  }
  return found;
}

void blame_content_coding(const Error& error) {
  if (Problem(error).kind().status.code == kUnprocessable.code) {
    throw Problem(
        kBadRequest,
        std::string("the body is not what its Content-Encoding announces: ") + error.what());
  }
}

}  // namespace huff::api
