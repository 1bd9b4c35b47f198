#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include <grep/matcher.hpp>

namespace huff::grep {

inline constexpr std::uint64_t kAllLines = std::numeric_limits<std::uint64_t>::max();

// A file or a pipe: plain, or in any format that has a magic or that the name's suffix tells.
class Input {
 public:
  // `native_text` is native data whose original is searched as it is, whatever that starts with.
  enum class Holds { anything, native_text };

  explicit Input(std::string name, Holds holds = Holds::anything)
      : name_(std::move(name)), holds_(holds) {}
  virtual ~Input() = default;

  // Returns the bytes read, which are none only at the end. One search reads in order.
  virtual std::size_t read_some(std::uint64_t offset_bytes, std::span<std::byte> out) = 0;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Holds holds() const { return holds_; }

 private:
  std::string name_;
  Holds holds_;
};

// Which of an input's selected lines to take.
struct Part {
  Stretch stretch = {};  // Of native data. Lines are numbered from its start.
  std::uint64_t skipped_lines = 0;
  std::uint64_t max_lines = kAllLines;
};

struct Outcome {
  std::uint64_t selected_lines = 0;
  bool has_binary_match = false;  // The search ended at a selected line in binary data.
  bool has_trouble = false;       // Some of the input could not be searched.
};

// Gets the results of each input in turn, in their order, from within the searcher's calls.
class Receiver {
 public:
  virtual ~Receiver() = default;

  virtual void begin(const std::string& name) = 0;
  // Whole lines, each with a line feed: selected ones, or else their context.
  virtual void take(std::string_view lines, std::uint64_t first_number, bool is_selected) = 0;
  virtual void trouble(const std::string& message) = 0;
  virtual void end(const Outcome& outcome) = 0;
};

struct SearchOptions {
  bool wants_lines = true;     // Or else only their count.
  bool wants_numbers = false;  // Without it, the numbers of lines mean nothing. Context needs it.
  std::uint64_t lines_before = 0;
  std::uint64_t lines_after = 0;
  // Numbers and context run on from one input into the next, and only the first gets a begin(). No
  // Part may then have `max_lines`.
  bool joins_inputs = false;
  bool withholds_binary = false;          // Gives no lines from a NUL on, as grep without -a.
  std::uint64_t max_lines = kAllLines;    // Of all inputs together.
  std::size_t max_line_bytes = 1U << 28;  // A longer line is trouble, and is left out.
  DecodeOptions decode = {};              // Its threads or its executor search the segments.
};

// Searches one input after another. Its memory is that of two segments for each thread, the longest
// line and the context. Each call reads or delivers about one segment, so a server runs the calls
// in its pool, and cancels a search by destroying it. They throw only what the receiver throws.
class Searcher {
 public:
  // The matcher, the receiver and all that the options point to must outlive it.
  Searcher(const Matcher& matcher, const SearchOptions& options, Receiver& receiver);
  ~Searcher();

  // Call it first, and whenever step() has returned true.
  void add(std::shared_ptr<Input> input, const Part& part = {});
  // Returns true once the last input is read. Some of its results may still be under way.
  [[nodiscard]] bool step();
  // Call it until it returns true: all results are then delivered. More inputs may follow.
  [[nodiscard]] bool finish();

  // Of the results delivered so far.
  [[nodiscard]] std::uint64_t selected_lines() const;
  [[nodiscard]] std::uint64_t troubled_inputs() const;
  // Whether they reach `max_lines`, context included, so that further inputs would add nothing.
  [[nodiscard]] bool has_enough() const;

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace huff::grep
