#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include <api/problem.hpp>
#include <huff/stream.hpp>

namespace huff::api {

// A Content-Encoding that an upload or a reply may have.
struct ContentCoding {
  std::string_view name;
  std::optional<Format> format;  // Unset for deflate, which is only a wrapping.
  std::string_view suffix;       // Of a file in this coding.

  [[nodiscard]] std::unique_ptr<Coder> make_decoder(SpoolAllowance& allowance) const;
};

// Null for none. Throws `unsupported_encoding` for an unknown coding, and for more than one.
const ContentCoding* find_content_coding(std::string_view content_encoding);

// The coding for a reply that an Accept-Encoding rates highest. Null for none.
const ContentCoding* preferred_content_coding(std::string_view accept_encoding);

// Damage to the wrapping is a `bad_request`, so that a client of /decode can tell it from damage to
// the payload.
void blame_content_coding(const Error& error);

}  // namespace huff::api
