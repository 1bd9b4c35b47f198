#include "collator.hpp"

#include <algorithm>
#include <utility>

#include <standard/formats.hpp>

#include "text.hpp"

namespace huff::grep {
namespace {

// A NUL this early makes all of the input binary, as one in GNU grep's first buffer does.
constexpr std::uint64_t kEarlyBytes = 96 * 1024;

}  // namespace

Collator::Collator(const Matcher& matcher, const SearchOptions& options, const Part& part,
                   Input::Holds holds, Receiver& out)
    : matcher_(matcher), options_(options), part_(part), holds_(holds), out_(out) {}

void Collator::take(Chunk& chunk) {
  if (open_segment_.is_coded() && chunk.content_bytes() != 0) {
    open_segment_.decode();
    take(open_segment_);
    open_segment_.clear();
  }
  if (chunk.is_coded()) {
    is_binary_ |= options_.withholds_binary && chunk.coded.segment->lines()->has_nul;
    if (open_line_.empty() && !is_too_long_ && lines_after_ == 0) {
      take_ruled_out(chunk);
      return;
    }
    chunk.decode();
  }
  take_text(chunk);
  if (chunk.trouble && !is_done()) {
    take_trouble(*chunk.trouble);
  }
}

Outcome Collator::finish() {
  close_open_line();
  return outcome_;
}

void Collator::go_on_with(const Part& part) {
  part_ = part;
  outcome_ = {};
}

void Collator::take_ruled_out(Chunk& chunk) {
  const LineCount lines = *chunk.coded.segment->lines();
  if (!lines.ends_line) {
    std::swap(open_segment_.coded, chunk.coded);
    return;
  }
  seen_bytes_ += chunk.content_bytes();
  number_ += lines.line_feeds;
  if (options_.lines_before != 0) {
    remember({{}, std::move(chunk.coded), lines.line_feeds});
  }
}

void Collator::take_text(const Chunk& chunk) {
  const std::string_view text = chunk.text();
  if (holds_ == Input::Holds::anything && open_line_.empty() && !is_too_long_) {
    report_unsearchable(as_bytes(text));
  }
  is_binary_ |= chunk.first_nul != kNowhere && seen_bytes_ + chunk.first_nul < kEarlyBytes;
  seen_bytes_ += text.size();
  const std::string_view inner = chunk.inner_lines();
  const std::size_t inner_at = inner.data() - text.data();
  if (inner_at != 0) {
    extend_open_line(text.substr(0, inner_at));
    close_open_line();
    take_lines(inner, chunk.runs, chunk.first_nul < inner_at ? 0 : chunk.first_nul - inner_at);
  }
  extend_open_line(text.substr(inner_at + inner.size()));
}

// The lines on the two sides of a gap are not joined, and neither is the other's context.
void Collator::take_trouble(const Trouble& trouble) {
  close_open_line();
  if (open_segment_.is_coded()) {
    number_ += open_segment_.coded.segment->lines()->line_feeds + 1;
    open_segment_.clear();
  }
  number_ += trouble.line_feeds;
  lines_after_ = 0;
  earlier_.clear();
  earlier_lines_ = 0;
  report(trouble.message);
}

void Collator::extend_open_line(std::string_view text) {
  if (!is_too_long_ && !is_done() && open_line_.size() + text.size() > options_.max_line_bytes) {
    is_too_long_ = true;
    open_line_ = std::string();
    report("a line is longer than the limit of " + std::to_string(options_.max_line_bytes) +
           " bytes, and is not searched");
  }
  if (!is_too_long_) {
    open_line_ += text;
  }
}

void Collator::close_open_line() {
  if (std::exchange(is_too_long_, false)) {
    ++number_;
    earlier_.clear();
    earlier_lines_ = 0;
  } else if (!open_line_.empty()) {
    if (open_line_.back() != '\n') {
      open_line_ += '\n';
    }
    runs_.clear();
    matcher_.select(open_line_, runs_);
    take_lines(open_line_, runs_, options_.withholds_binary ? open_line_.find('\0') : kNowhere);
    open_line_.clear();
  }
}

// `first_nul` may lie past the text's end.
void Collator::take_lines(std::string_view text, std::span<const Run> runs, std::size_t first_nul) {
  const std::size_t end = is_binary_                ? 0
                          : first_nul < text.size() ? line_start(text, first_nul)
                                                    : text.size();
  is_binary_ |= end != text.size();
  std::size_t at = 0;
  for (const Run& run : runs) {
    if (is_done()) {
      return;
    }
    const std::size_t begin = std::min(run.begin, end);
    take_unselected(text.substr(at, begin - at));
    at = std::min(run.end, end);
    const std::string_view selected = text.substr(begin, at - begin);
    take_selected(selected, run.end <= end ? run.lines : line_feeds_in(selected));
    if (run.end > end && !has_all_lines()) {
      ++outcome_.selected_lines;
      outcome_.has_binary_match = true;
    }
  }
  take_unselected(text.substr(at, end - at));
  lines_after_ = is_binary_ ? 0 : lines_after_;
}

void Collator::take_selected(std::string_view text, std::uint64_t lines) {
  std::uint64_t skipped = std::min(lines, part_.skipped_lines);
  take_unselected(take_first_lines(text, skipped));
  part_.skipped_lines -= skipped;
  lines -= skipped;
  std::uint64_t count = std::min(lines, part_.max_lines - outcome_.selected_lines);
  const std::string_view selected =
      count == lines ? std::exchange(text, {}) : take_first_lines(text, count);
  if (count != 0 && options_.wants_lines) {
    give_earlier_lines();
    out_.take(selected, number_, true);
    lines_after_ = options_.lines_after;
  }
  number_ += count;
  outcome_.selected_lines += count;
  take_unselected(text);
}

void Collator::take_unselected(std::string_view text) {
  if (text.empty() || !options_.wants_numbers) {
    return;
  }
  if (std::uint64_t count = lines_after_; count != 0) {
    const std::string_view context = take_first_lines(text, count);
    out_.take(context, number_, false);
    number_ += count;
    lines_after_ -= count;
  }
  const std::size_t lines = line_feeds_in(text);
  number_ += lines;
  if (const std::uint64_t count = std::min<std::uint64_t>(lines, options_.lines_before);
      count != 0) {
    remember({std::string(last_lines(text, count)), {}, count});
  }
}

void Collator::remember(Earlier earlier) {
  earlier_lines_ += earlier.lines;
  earlier_.push_back(std::move(earlier));
  while (earlier_lines_ - earlier_.front().lines >= options_.lines_before) {
    earlier_lines_ -= earlier_.front().lines;
    earlier_.pop_front();
  }
}

void Collator::give_earlier_lines() {
  for (; !earlier_.empty(); earlier_.pop_front()) {
    auto& [text, coded, lines] = earlier_.front();
    Chunk chunk;
    chunk.coded = std::move(coded);
    chunk.decode();
    if (chunk.trouble) {
      report(chunk.trouble->message);
    }
    earlier_lines_ -= lines;
    const std::uint64_t count = std::min(lines, options_.lines_before - earlier_lines_);
    // Only a forged summary lets a segment end inside a line here.
    const std::string_view whole =
        chunk.text().substr(0, line_start(chunk.text(), chunk.text().size()));
    out_.take(last_lines(text.empty() ? whole : text, count), number_ - earlier_lines_ - count,
              false);
  }
}

void Collator::report_unsearchable(std::span<const std::byte> head) {
  if (seen_bytes_ == 0 && standard::has_utf16_mark(head)) {
    report("this is UTF-16, in which no word is found; convert it, as with iconv -f UTF-16");
  } else if (seen_bytes_ != 0 && standard::looks_compressed(head)) {
    report("compressed data follows the first " + std::to_string(seen_bytes_) +
           " bytes of the original, and is not unpacked");
  }
}

void Collator::report(const std::string& message) {
  outcome_.has_trouble = true;
  out_.trouble(message);
}

}  // namespace huff::grep
