#include "chunk.hpp"

#include <algorithm>
#include <bit>
#include <chrono>
#include <utility>

#include "engine/workspace.hpp"
#include "support/huge_pages.hpp"
#include "text.hpp"

namespace huff::grep {
namespace {

// A pattern that outgrows RE2's cache takes up to a tenth of a second for a slice.
constexpr std::size_t kSliceBytes = std::size_t{32} << 10;
constexpr std::chrono::milliseconds kTimeBeforePause{20};

}  // namespace

void Chunk::clear() {
  coded.segment.reset();
  trouble.reset();
  runs.clear();
  first_nul = std::string_view::npos;
  size_bytes_ = 0;
  searched_bytes_ = 0;
}

std::byte* Chunk::reserve(std::size_t size_bytes) {
  if (size_bytes_ + size_bytes > capacity_bytes_) {
    // Pages cost nothing until they are filled.
    capacity_bytes_ = 2 * (size_bytes_ + size_bytes);
    const std::size_t spare_bytes = size_bytes >= kHugePageBytes ? kHugePageBytes : 0;
    auto memory = std::make_unique_for_overwrite<char[]>(capacity_bytes_ + spare_bytes);
    void* const start = spare_bytes == 0
                            ? memory.get()
                            : prefer_huge_pages(memory.get(), capacity_bytes_ + spare_bytes);
    std::copy_n(text_, size_bytes_, static_cast<char*>(start));
    text_ = static_cast<char*>(start);
    memory_ = std::move(memory);
  }
  return reinterpret_cast<std::byte*>(text_) + size_bytes_;
}

std::string_view Chunk::inner_lines() const {
  const std::size_t end = line_start(text(), size_bytes_);
  const std::size_t begin = end == 0 ? 0 : text().find('\n') + 1;
  return text().substr(begin, end - begin);
}

std::size_t Chunk::content_bytes() const {
  return is_coded() ? coded.segment->content_bytes() : size_bytes_;
}

void Chunk::decode() {
  if (const std::shared_ptr<const Segment> segment = std::move(coded.segment)) {
    if (const auto loss = segment->decode(coded.payload, reserve(segment->content_bytes()))) {
      trouble = {loss->describe(), segment->lines().value_or(LineCount{}).line_feeds};
    } else {
      commit(segment->content_bytes());
    }
  }
}

void Chunk::search(const Matcher& matcher, bool looks_for_nul) {
  const std::optional<LineCount> lines = is_coded() ? coded.segment->lines() : std::nullopt;
  if (lines && content_bytes() >= kHugePageBytes) {
    // Enough to test a segment and to decode it. Rounded, so that the next needs no more, even if
    // it has grown to reach a line's end.
    Workspace::of_thread().reserve_huge_pages(8 * std::bit_floor(content_bytes() + (1 << 20)));
  }
  if (is_coded() && coded.segment->is_ruled_out(coded.payload, [&](const auto& may_hold) {
        return matcher.may_select(may_hold);
      })) {
    return;
  }
  decode();
  const std::string_view inner = inner_lines();
  const auto pause_time = std::chrono::steady_clock::now() + kTimeBeforePause;
  for (std::size_t from = std::exchange(searched_bytes_, 0); from < inner.size();) {
    const std::size_t end = std::min(inner.find('\n', from + kSliceBytes), inner.size() - 1) + 1;
    matcher.select(inner.substr(0, end), runs, from);
    from = end;
    if (from < inner.size() && std::chrono::steady_clock::now() > pause_time) {
      searched_bytes_ = from;
      return;
    }
  }
  if (looks_for_nul && (!lines || lines->has_nul)) {
    first_nul = text().find('\0');
  }
}

}  // namespace huff::grep
