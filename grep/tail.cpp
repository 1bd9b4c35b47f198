#include <algorithm>

#include <grep/tail.hpp>

#include "feed.hpp"

namespace huff::grep {
namespace {

SearchOptions for_counting(const SearchOptions& options) {
  return {
      .wants_numbers = true, .max_line_bytes = options.max_line_bytes, .decode = options.decode};
}

}  // namespace

TailFinder::TailFinder(const Matcher& matcher, const SearchOptions& options,
                       std::shared_ptr<Input> input, std::uint64_t lines)
    : input_(std::move(input)),
      lines_(lines),
      lines_before_(options.lines_before),
      searcher_(matcher, for_counting(options), *this) {
  // Any other input may hold compressed data, which can be read only from its start.
  if (input_->holds() == Input::Holds::native_text) {
    InputSource source(input_);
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
