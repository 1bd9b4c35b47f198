#include <api/application.hpp>

#include <unistd.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <api/text.hpp>
#include <huff/huff.hpp>
#include <standard/formats.hpp>

namespace huff::api {
namespace {

std::uint64_t largest_encoding_of(std::uint64_t size_bytes) {
  std::uint64_t largest_bytes = 0;
  for (const Format format : standard::formats()) {
    largest_bytes = std::max(largest_bytes, max_encoded_size(size_bytes, {.format = format}));
  }
  return largest_bytes;
}

// The last close of an unlinked file frees all its pages and blocks.
SpoolOptions closing_through(Disposer& disposer, SpoolOptions options) {
  constexpr std::uint64_t kSmallFileBytes = std::uint64_t{4} << 20;
  options.close_file = [&disposer](int descriptor, std::uint64_t size_bytes) {
    const auto release = [descriptor] { close(descriptor); };
    size_bytes <= kSmallFileBytes ? release() : disposer.run_later(release);
  };
  return options;
}

}  // namespace

int RouteSettings::allowed_level(Format format, int level) const {
  return std::max(std::min(level, max_level.value_or(level)), standard::levels(format).least);
}

std::string parse_path_prefix(std::string_view text) {
  std::string prefix;
  text.remove_prefix(text.starts_with('/') ? 1 : 0);
  while (!text.empty()) {
    const std::string_view segment = take_until(text, '/');
    // Clients escape other characters in more than one way, and resolve dots themselves.
    if (segment.find_first_not_of('.') == std::string_view::npos ||
        !std::all_of(segment.begin(), segment.end(),
                     [](char c) { return is_alphanumeric_or(c, "-._~"); })) {
      throw std::invalid_argument("a path such as /compress, of letters, digits and -._~");
    }
    prefix.append("/").append(segment);
  }
  return prefix;
}

Application::Application(std::uint64_t max_size, SpoolOptions spool_options,
                         RouteSettings route_settings)
    : max_size_bytes(max_size),
      max_compressed_bytes(largest_encoding_of(max_size)),
      settings(std::move(route_settings)),
      spools(closing_through(disposer, std::move(spool_options))) {}

}  // namespace huff::api
