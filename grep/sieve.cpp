// Each character that a pattern demands is a step, and a bit says whether the text so far can have
// led up to it. Whatever else the pattern allows after a step only lets the text stay there: a
// character that is optional or repeated, or any at all for a group. Bytes outside ASCII fit
// everywhere. So it passes every match, and RE2 has the last word.
//
// It parses almost nothing itself. An item of the pattern is the shortest text that RE2 accepts,
// and RE2 says which characters that matches.
#include "sieve.hpp"

#include <algorithm>
#include <memory>

namespace huff::grep {
namespace {

constexpr unsigned kMaxSteps = 64;
constexpr std::size_t kMaxPatternBytes = 256;
constexpr unsigned kAsciiBytes = 128;
// The items that match no character.
constexpr std::string_view kPlaces[] = {"^", "$", "\\A", "\\z", "\\b", "\\B"};

// Null where an item goes on past that text, or changes the meaning of later ones.
std::unique_ptr<RE2> take_item(std::string_view& pattern, const RE2::Options& options) {
  static const RE2 unclear(R"(^(\\[QE0-9]|\(\?[^:]))", RE2::Latin1);
  if (RE2::PartialMatch(std::string(pattern), unclear)) {
    return nullptr;
  }
  for (std::size_t size = 1; size <= pattern.size(); ++size) {
    if (auto item = std::make_unique<RE2>(std::string(pattern.substr(0, size)), options);
        item->ok()) {
      pattern.remove_prefix(size);
      return item;
    }
  }
  return nullptr;
}

struct Repeats {
  unsigned least = 1;
  bool may_be_more = false;
};

Repeats take_repeats(std::string_view& pattern) {
  static const RE2 syntax(R"((?:([*+?])|\{(0|[1-9]\d{0,3})(,(?:0|[1-9]\d{0,3})?)?\})\??)",
                          RE2::Latin1);
  re2::StringPiece rest(pattern.data(), pattern.size());
  std::string sign;
  std::string least;
  std::string most;
  if (!RE2::Consume(&rest, syntax, &sign, &least, &most)) {
    return {};
  }
  pattern = {rest.data(), rest.size()};
  return sign.empty() ? Repeats{static_cast<unsigned>(std::stoul(least)), !most.empty()}
                      : Repeats{sign == "+" ? 1U : 0U, true};
}

}  // namespace

std::optional<Sieve> Sieve::of(const std::vector<std::string>& patterns,
                               const RE2::Options& options) {
  Sieve sieve;
  for (std::string_view pattern : patterns) {
    for (bool has_more = true; has_more; pattern.remove_prefix(has_more ? 1 : 0)) {
      if (pattern.size() > kMaxPatternBytes || pattern.starts_with('^') ||
          !sieve.add_alternative(pattern, options)) {
        return std::nullopt;
      }
      has_more = !pattern.empty();
    }
  }
  return sieve;
}

// Takes `pattern` up to the next bar. Of one that has too many steps, the first ones must do.
bool Sieve::add_alternative(std::string_view& pattern, const RE2::Options& options) {
  const std::uint64_t first_step = std::uint64_t{1} << steps_ % kMaxSteps;
  std::uint64_t last_step = 0;
  while (!pattern.empty() && !pattern.starts_with('|')) {
    const std::unique_ptr<RE2> item = take_item(pattern, options);
    if (item == nullptr) {
      return false;
    }
    const bool is_group = item->pattern().starts_with('(');
    const bool is_place = std::ranges::count(kPlaces, item->pattern()) != 0;
    const auto [least, may_be_more] = take_repeats(pattern);
    std::uint64_t added = 0;
    for (unsigned i = 0; i < least && !is_group && !is_place && steps_ < kMaxSteps; ++i) {
      added |= last_step = std::uint64_t{1} << steps_++;
    }
    for (unsigned byte = 0; byte < kAsciiBytes && !is_place; ++byte) {
      if (is_group || RE2::FullMatch(std::string(1, static_cast<char>(byte)), *item)) {
        starts_[byte] |= added & first_step;
        enters_[byte] |= added;
        stays_[byte] |= is_group || may_be_more ? last_step : 0;
      }
    }
  }
  for (unsigned byte = 0; byte < stays_.size(); ++byte) {
    stays_[byte] |= last_step;  // So that passes() need not look after every byte.
    if (byte >= kAsciiBytes) {
      starts_[byte] |= first_step;
      enters_[byte] = stays_[byte] = UINT64_MAX;
    }
  }
  last_steps_ |= last_step;
  return last_step != 0;
}

bool Sieve::passes(std::string_view line) const {
  constexpr std::size_t kStrideBytes = 8;
  std::uint64_t reached = 0;
  const auto take = [&](std::string_view bytes) {
    for (const unsigned char byte : bytes) {
      reached = (reached << 1 & enters_[byte]) | starts_[byte] | (reached & stays_[byte]);
    }
    return (reached & last_steps_) != 0;
  };
  for (; line.size() >= kStrideBytes; line.remove_prefix(kStrideBytes)) {
    if (take({line.begin(), line.begin() + kStrideBytes})) {
      return true;
    }
  }
  return take(line);
}

}  // namespace huff::grep
