#include <algorithm>

#include <grep/tail.hpp>

#include "feed.hpp"

namespace huff::grep {
namespace {

SearchOptions for_counting(const SearchOptions& options) {
  return {
      .wants_numbers = true, .max_line_bytes = options.max_line_bytes, .decode = options.decode};
}

// Compressed data inside native data can be read only from its start.
bool has_stretches(const std::shared_ptr<Input>& input, InputSource& source,
                   const DecodeOptions& options) try {
  if (source.format() != Format::native) {
    return false;
  }
  const std::unique_ptr<Feed> feed = open_feed(input, options, {});
  Chunk chunk;
  feed->next(chunk);
  return chunk.content_bytes() != 0 || chunk.trouble;
} catch (const Error&) {
  return false;  // The search reports it.
}

}  // namespace

TailFinder::TailFinder(const Matcher& matcher, const SearchOptions& options,
                       std::shared_ptr<Input> input, std::uint64_t lines)
    : input_(std::move(input)),
      lines_(lines),
      lines_before_(options.lines_before),
      searcher_(matcher, for_counting(options), *this) {
  if (InputSource source(input_); has_stretches(input_, source, options.decode)) {
    stretches_ = find_stretches(source);
  }
  search_from(stretches_.size() - 1);
}

std::optional<Part> TailFinder::step() {
  if (!searcher_.finish()) {
    return std::nullopt;
  }
  // A stretch may start inside a line, so its first is of use neither as a match nor as context.
  const std::uint64_t skipped = selected_lines_ - std::min(selected_lines_, lines_);
  const bool has_enough = selected_lines_ >= lines_ && first_number_ + skipped > lines_before_ + 1;
  if (has_enough || first_ == 0) {
    return Part{{stretches_[first_].start}, skipped, selected_lines_ - skipped};
  }
  search_from(first_ - std::min(first_, stretches_.size() - first_));
  return std::nullopt;
}

void TailFinder::take(std::string_view /*lines*/, std::uint64_t first_number,
                      bool /*is_selected*/) {
  first_number_ = std::min(first_number_, first_number);
}

void TailFinder::search_from(std::size_t first) {
  first_ = first;
  first_number_ = kAllLines;
  searcher_.add(input_, {{stretches_[first].start}});
}

}  // namespace huff::grep
