#include <api/application.hpp>

#include <algorithm>
#include <utility>

#include <huff/huff.hpp>

namespace huff::api {
namespace {

std::uint64_t largest_encoding_of(std::uint64_t size_bytes) {
  std::uint64_t largest_bytes = 0;
  for (const Format format : kFormats) {
    largest_bytes = std::max(largest_bytes, max_encoded_size(size_bytes, {.format = format}));
  }
  return largest_bytes;
}

}  // namespace

Application::Application(std::uint64_t max_size, Tokens accepted_tokens, SpoolOptions spool_options)
    : max_size_bytes(max_size),
      max_compressed_bytes(largest_encoding_of(max_size)),
      tokens(std::move(accepted_tokens)),
      spools(std::move(spool_options)) {}

}  // namespace huff::api
