#include "archives/search.hpp"

#include <utility>

namespace huff::api {
namespace {

grep::SearchOptions options_for(const Question& question, Executor* executor) {
  const std::uint64_t context = question.is_count ? 0 : question.context.value_or(0);
  return {.wants_lines = !question.is_count,
          .wants_numbers = !question.is_count && question.context,
          .lines_before = context,
          .lines_after = context,
          .joins_inputs = true,
          .max_lines = question.head.value_or(grep::kAllLines),
          .decode = {.executor = executor}};
}

}  // namespace

Search::Search(const Question& question, archive::Reader reader, Sink& out, Executor* executor,
               std::uint64_t& read_bytes)
    : is_tail_(question.tail),
      reader_(std::move(reader)),
      read_bytes_(read_bytes),
      matcher_(question.lines),
      options_(options_for(question, executor)),
      printer_(matcher_, {.separates_groups = options_.wants_numbers}, out,
               [](const std::string&) {}),
      searcher_(matcher_, options_, printer_),
      missing_lines_(question.tail.value_or(0)) {}

bool Search::step() {
  if (missing_lines_ > 0) {
    look_back();
  } else if (has_all_files_) {
    return searcher_.finish();
  } else if (searcher_.step()) {
    const std::optional<Item> item = next_item();
    has_all_files_ = !item;
    if (item) {
      searcher_.add(item->file, item->part);
    }
  }
  return false;
}

std::shared_ptr<archive::File> Search::next_file() {
  std::shared_ptr<archive::File> file = reader_.next();
  if (file) {
    file->read_bytes = &read_bytes_;
  }
  return file;
}

void Search::look_back() {
  if (finder_) {
    if (const auto part = finder_->step()) {
      keep(*part);
    }
  } else if (auto file = next_file()) {
    found_.push_back({file});
    try {
      finder_.emplace(any_line_ ? *any_line_ : matcher_, options_, std::move(file), missing_lines_);
    } catch (const std::runtime_error&) {
      // The searcher counts it as damaged.
      found_.back().part.skipped_lines = grep::kAllLines;
      found_.back().file->rest();
      matchless_files_ = 0;
    }
  } else {
    missing_lines_ = 0;
  }
}

void Search::keep(const grep::Part& part) {
  matchless_files_ = part.max_lines > 0 || finder_->met_trouble() ? 0 : matchless_files_ + 1;
  finder_.reset();
  missing_lines_ -= part.max_lines;
  found_.back().file->rest();
  found_.back().part = {part.stretch, any_line_ ? grep::kAllLines : part.skipped_lines};
  // Each file has a line. So in a row of files without a match, only `context` at either end can
  // hold context, and one more between them keeps the groups apart. The rest is not read again.
  const auto context = static_cast<std::ptrdiff_t>(options_.lines_before);
  if (matchless_files_ > (options_.wants_numbers ? 2 * context + 1 : 0)) {
    found_.erase(found_.end() - 1 - context);
    --matchless_files_;
  }
  if (missing_lines_ == 0 && !any_line_ && options_.lines_before > 0) {
    any_line_.emplace(grep::Query());
    missing_lines_ = options_.lines_before;
  }
}

std::optional<Search::Item> Search::next_item() {
  if (!found_.empty()) {
    Item oldest = std::move(found_.back());
    found_.pop_back();
    return oldest;
  }
  auto file = is_tail_ || searcher_.has_enough() ? nullptr : next_file();
  return file ? std::optional(Item{std::move(file)}) : std::nullopt;
}

}  // namespace huff::api
