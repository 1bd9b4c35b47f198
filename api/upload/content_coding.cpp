#include "upload/content_coding.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>

#include <api/text.hpp>
#include <standard/formats.hpp>

#include "upload/field_parameters.hpp"

namespace huff::api {
namespace {

// Of those that a client rates alike, a reply gets the first.
constexpr ContentCoding kCodings[] = {
    {"zstd", Format::zstd, ".zst"},   {"gzip", Format::gzip, ".gz"},
    {"x-gzip", Format::gzip, ".gz"},  {"br", Format::brotli, ".br"},
    {"deflate", std::nullopt, ".zz"},
};

// Unset if `name` is not listed.
std::optional<double> rating_of(std::string_view name, std::string_view accept_encoding) {
  while (!accept_encoding.empty()) {
    const std::string_view item = take_until(accept_encoding, ',');
    if (equals_ignoring_case(trimmed(item.substr(0, item.find(';'))), name)) {
      return std::strtod(find_parameter(item, "q").value_or("1").c_str(), nullptr);
    }
  }
  return std::nullopt;
}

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

const ContentCoding* preferred_content_coding(std::string_view accept_encoding) {
  const ContentCoding* best = nullptr;
  double best_rating = 0;
  for (const ContentCoding& coding : kCodings) {
    const double rating = rating_of(coding.name, accept_encoding).value_or(0);
    if (coding.format && rating > best_rating) {
      best = &coding;
      best_rating = rating;
    }
  }
  return rating_of("identity", accept_encoding) > best_rating ? nullptr : best;
}

void blame_content_coding(const Error& error) {
  if (Problem(error).kind().status.code == kUnprocessable.code) {
    throw Problem(
        kBadRequest,
        std::string("the body is not what its Content-Encoding announces: ") + error.what());
  }
}

}  // namespace huff::api
