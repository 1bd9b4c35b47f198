#include <api/text.hpp>

#include <algorithm>

#include <boost/url/encode.hpp>
#include <boost/url/grammar/alnum_chars.hpp>
#include <boost/url/grammar/ci_string.hpp>
#include <boost/url/pct_string_view.hpp>

namespace huff::api {

namespace urls = boost::urls;

bool equals_ignoring_case(std::string_view left, std::string_view right) {
  return left.size() == right.size() && urls::grammar::ci_is_equal(left, right);
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

std::string_view without_port(std::string_view host) {
  if (host.starts_with('[')) {
    return host.substr(1, host.find(']') - 1);
  }
  return std::ranges::count(host, ':') == 1 ? take_until(host, ':') : host;
}

bool is_alphanumeric_or(char c, std::string_view others) {
  return urls::grammar::alnum_chars(c) || others.find(c) != std::string_view::npos;
}

std::string percent_encoded(std::string_view bytes, std::string_view kept) {
  return urls::encode(bytes, [kept](char c) { return is_alphanumeric_or(c, kept); });
}

std::optional<std::string> percent_decoded(std::string_view text) {
  const auto checked = urls::make_pct_string_view(text);
  return checked ? std::optional(checked->decode()) : std::nullopt;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kMaxBytes = 80;
  std::string shown(text.substr(0, kMaxBytes));
  std::replace_if(shown.begin(), shown.end(), is_control, '?');
  return "'" + shown + (text.size() > kMaxBytes ? "...'" : "'");
}

}  // namespace huff::api
