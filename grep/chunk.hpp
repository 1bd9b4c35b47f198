#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <grep/matcher.hpp>

namespace huff::grep {

// Some of an input could not be searched.
struct Trouble {
  std::string message;
  std::size_t line_feeds = 0;  // In what was lost, as far as that is known.
};

// A segment with a payload of its own, which can so be decoded later or never.
struct Coded {
  std::shared_ptr<const Segment> segment;
  std::vector<std::byte> payload;
};

// The next part of an input, cut anywhere: text, or a segment that decodes to it, and then perhaps
// trouble. It keeps its memory from one use to the next.
class Chunk {
 public:
  void clear();
  // Room for `size_bytes` more of the text, of which commit() then takes the start.
  std::byte* reserve(std::size_t size_bytes);
  void commit(std::size_t size_bytes) { size_bytes_ += size_bytes; }

  [[nodiscard]] std::string_view text() const { return {text_, size_bytes_}; }
  // The text without its first line and what follows its last line feed, which may both be parts.
  [[nodiscard]] std::string_view inner_lines() const;
  [[nodiscard]] std::size_t content_bytes() const;
  [[nodiscard]] bool is_coded() const { return coded.segment != nullptr; }

  // Turns the segment, if there is one, into text or trouble.
  void decode();
  // On any thread. A segment that stays coded has no selected line of its own. A slow pattern
  // pauses after some milliseconds, so that it holds no thread for long: then call this again.
  void search(const Matcher& matcher, bool looks_for_nul);
  [[nodiscard]] bool is_paused() const { return searched_bytes_ != 0; }

  Coded coded;
  std::optional<Trouble> trouble;
  std::vector<Run> runs;  // In inner_lines().
  std::size_t first_nul = std::string_view::npos;

 private:
  std::unique_ptr<char[]> memory_;
  char* text_ = nullptr;  // Within that.
  std::size_t capacity_bytes_ = 0;
  std::size_t size_bytes_ = 0;
  std::size_t searched_bytes_ = 0;  // Of inner_lines(), during a pause.
};

}  // namespace huff::grep
