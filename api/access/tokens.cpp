#include <api/tokens.hpp>

#include <algorithm>
#include <stdexcept>

#include <api/problem.hpp>
#include <api/text.hpp>

namespace huff::api {
namespace {

// Some editors put it in front of UTF-8 text.
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

// Does the same work for every `secret`, which must not be empty.
bool equals_in_constant_time(std::string_view offered, std::string_view secret) {
  // Being volatile, it keeps the compiler from leaving the loop at the first difference.
  volatile std::size_t difference = offered.size() ^ secret.size();
  for (std::size_t i = 0; i < offered.size(); ++i) {
    difference = difference | static_cast<unsigned char>(offered[i] ^ secret[i % secret.size()]);
  }
  return difference == 0;
}

}  // namespace

Tokens::Tokens(std::string_view lines) {
  if (lines.starts_with(kByteOrderMark)) {
    lines.remove_prefix(kByteOrderMark.size());
  }
  for (int line = 1; !lines.empty(); ++line) {
    const std::string_view token = trimmed(take_until(lines, '\n'));
    if (std::any_of(token.begin(), token.end(), [](unsigned char c) { return c < ' '; })) {
      throw std::invalid_argument("line " + std::to_string(line) + " holds a control character");
    }
    if (!token.empty()) {
      tokens_.emplace_back(token);
    }
  }
  if (tokens_.empty()) {
    throw std::invalid_argument("the file is empty; it needs at least one token");
  }
}

void Tokens::check(std::string_view authorization) const {
  if (tokens_.empty()) {
    return;
  }
  if (!equals_ignoring_case(take_until(authorization, ' '), "Bearer")) {
    throw Problem(kUnauthorized, "this route needs the header 'Authorization: Bearer TOKEN'");
  }
  const std::string_view offered = trimmed(authorization);
  bool known = false;
  for (const std::string& token : tokens_) {
    known |= equals_in_constant_time(offered, token);
  }
  if (!known) {
    throw Problem(kUnauthorized, "the bearer token is not one that this server accepts");
  }
}

}  // namespace huff::api
