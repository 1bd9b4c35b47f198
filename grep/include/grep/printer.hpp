#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include <huff/stream.hpp>

#include <grep/searcher.hpp>

namespace huff::grep {

struct PrintOptions {
  enum class Show { lines, matches, counts, names_with_lines, names_without_lines, nothing };

  Show show = Show::lines;
  bool with_names = false;
  bool with_numbers = false;
  bool separates_groups = false;  // With "--". It needs SearchOptions::wants_numbers.
  bool with_colour = false;
};

// Writes results as GNU grep does.
class Printer final : public Receiver {
 public:
  // `say` gets what grep writes to standard error, which starts with the input's name.
  Printer(const Matcher& matcher, const PrintOptions& options, Sink& out,
          std::function<void(const std::string&)> say)
      : matcher_(matcher), options_(options), out_(out), say_(std::move(say)) {}

  void begin(const std::string& name) override;
  void take(std::string_view lines, std::uint64_t first_number, bool is_selected) override;
  void trouble(const std::string& message) override;
  void end(const Outcome& outcome) override;

 private:
  void add_line(std::string_view line, bool is_selected);
  void add_prefix(bool is_selected);
  void add(std::string_view text, std::string_view colour);
  void write_added();

  const Matcher& matcher_;
  const PrintOptions options_;
  Sink& out_;
  const std::function<void(const std::string&)> say_;
  std::string name_;
  std::uint64_t number_ = 0;  // Of the line after the last one, or 0 at the start of an input.
  bool has_lines_ = false;
  std::string added_;
};

}  // namespace huff::grep
