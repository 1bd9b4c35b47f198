#include <grep/printer.hpp>

#include "text.hpp"

namespace huff::grep {
namespace {

using Show = PrintOptions::Show;

constexpr std::string_view kMatchColour = "01;31";
constexpr std::string_view kNameColour = "35";
constexpr std::string_view kNumberColour = "32";
constexpr std::string_view kSeparatorColour = "36";

constexpr std::size_t kWriteBytes = 32 * 1024;

}  // namespace

void Printer::begin(const std::string& name) {
  name_ = name;
  number_ = 0;
}

void Printer::take(std::string_view lines, std::uint64_t first_number, bool is_selected) {
  if (options_.separates_groups && has_lines_ && first_number != number_) {
    add("--", kSeparatorColour);
    added_ += '\n';
  }
  has_lines_ = true;
  number_ = first_number;
  if (options_.show == Show::lines && !options_.with_names && !options_.with_numbers &&
      !options_.with_colour) {
    write_added();
    out_.append_large(as_bytes(lines));
    number_ += options_.separates_groups ? line_feeds_in(lines) : 0;
    return;
  }
  for (; !lines.empty(); ++number_) {
    const std::size_t size_bytes = lines.find('\n');
    add_line(lines.substr(0, size_bytes), is_selected);
    lines.remove_prefix(size_bytes + 1);
    if (added_.size() >= kWriteBytes) {
      write_added();
    }
  }
  write_added();
}

void Printer::trouble(const std::string& message) { say_(name_ + ": " + message); }

void Printer::end(const Outcome& outcome) {
  const bool has_lines = outcome.selected_lines != 0;
  if (outcome.has_binary_match) {
    has_lines_ = true;
    trouble("binary file matches");
  } else if (options_.show == Show::counts) {
    if (options_.with_names) {
      add(name_, kNameColour);
      add(":", kSeparatorColour);
    }
    added_ += std::to_string(outcome.selected_lines) + '\n';
  } else if (has_lines ? options_.show == Show::names_with_lines
                       : options_.show == Show::names_without_lines && !outcome.has_trouble) {
    add(name_, kNameColour);
    added_ += '\n';
  }
  write_added();
}

void Printer::add_line(std::string_view line, bool is_selected) {
  const bool shows_line = options_.show == Show::lines;
  if (shows_line) {
    add_prefix(is_selected);
  }
  if (is_selected != matcher_.inverts() && (options_.with_colour || !shows_line)) {
    for (const std::string_view match : matcher_.matches_in(line)) {
      if (shows_line) {
        added_.append(line.begin(), match.begin());
        add(match, kMatchColour);
        line = {match.end(), line.end()};
      } else {
        add_prefix(is_selected);
        add(match, kMatchColour);
        added_ += '\n';
      }
      if (added_.size() >= kWriteBytes) {
        write_added();
      }
    }
  }
  if (shows_line) {
    added_ += line;
    added_ += '\n';
  }
}

void Printer::add_prefix(bool is_selected) {
  const std::string_view separator = is_selected ? ":" : "-";
  if (options_.with_names) {
    add(name_, kNameColour);
    add(separator, kSeparatorColour);
  }
  if (options_.with_numbers) {
    add(std::to_string(number_), kNumberColour);
    add(separator, kSeparatorColour);
  }
}

void Printer::add(std::string_view text, std::string_view colour) {
  if (options_.with_colour) {
    added_.append("\33[").append(colour).append("m\33[K").append(text).append("\33[m\33[K");
  } else {
    added_ += text;
  }
}

void Printer::write_added() {
  if (!added_.empty()) {
    out_.append_large(as_bytes(added_));
    added_.clear();
  }
}

}  // namespace huff::grep
