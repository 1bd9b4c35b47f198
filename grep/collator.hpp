#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include <grep/searcher.hpp>

#include "chunk.hpp"

namespace huff::grep {

// Takes the searched chunks of one input in their order, and does what depends on that order: it
// joins lines that lie in several, numbers them, adds the context and stops at the limit. A segment
// that was ruled out is decoded only if one of those needs its text.
class Collator {
 public:
  Collator(const Matcher& matcher, const SearchOptions& options, const Part& part,
           Input::Holds holds, Receiver& out);

  void take(Chunk& chunk);
  Outcome finish();
  // After finish(): takes another input as the continuation of this one.
  void go_on_with(const Part& part);

  // Whether further chunks would change nothing.
  [[nodiscard]] bool is_done() const {
    return outcome_.has_binary_match || (has_all_lines() && lines_after_ == 0);
  }

 private:
  // Lines that may yet become context: text, or a segment that was ruled out.
  struct Earlier {
    std::string text;
    Coded coded;
    std::uint64_t lines;
  };

  [[nodiscard]] bool has_all_lines() const { return outcome_.selected_lines >= part_.max_lines; }

  void take_ruled_out(Chunk& chunk);
  void take_text(const Chunk& chunk);
  void take_trouble(const Trouble& trouble);
  void extend_open_line(std::string_view text);
  void close_open_line();
  void take_lines(std::string_view text, std::span<const Run> runs, std::size_t first_nul);
  void take_selected(std::string_view text, std::uint64_t lines);
  void take_unselected(std::string_view text);
  void remember(Earlier earlier);
  void give_earlier_lines();
  void report_unsearchable(std::span<const std::byte> head);
  void report(const std::string& message);

  const Matcher& matcher_;
  const SearchOptions& options_;
  Part part_;
  const Input::Holds holds_;
  Receiver& out_;
  Outcome outcome_;

  std::string open_line_;  // What has come of a line whose end has not.
  bool is_too_long_ = false;
  // Ruled out, and ends inside a line. That matters only if more follows.
  Chunk open_segment_;
  std::vector<Run> runs_;

  std::uint64_t number_ = 1;  // Of the next line.
  std::uint64_t seen_bytes_ = 0;
  bool is_binary_ = false;
  std::uint64_t lines_after_ = 0;  // Of context that is still due.
  std::deque<Earlier> earlier_;
  std::uint64_t earlier_lines_ = 0;
};

}  // namespace huff::grep
