#include "display/help.hpp"

namespace huff::cli {
namespace {

std::string usage_of(const Command& command) {
  return "huff " + std::string(command.name) + (command.name.empty() ? "" : " ") + "[OPTION...] " +
         std::string(command.operands);
}

std::string title_of(const Flag& flag) {
  std::string title;
  for (const std::string& name : words_of(flag.names)) {
    title += (title.empty() ? "" : ", ") + name;
  }
  return title + (flag.value.empty() || flag.value.starts_with('[') ? "" : " ") +
         std::string(flag.value);
}

std::string help_row(const std::string& title, std::string_view help) {
  constexpr std::size_t kTitleColumns = 26;
  const std::string gap = title.size() + 2 > kTitleColumns
                              ? '\n' + std::string(kTitleColumns + 2, ' ')
                              : std::string(kTitleColumns - title.size(), ' ');
  return "  " + title + gap + std::string(help.substr(0, help.find('\n'))) + '\n';
}

// One line, of which roff takes nothing for a request or an escape.
std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (const char c : text) {
    line += c == '-' ? "\\-" : c == '\\' ? "\\e" : std::string(1, c == '\n' ? ' ' : c);
  }
  return line + '\n';
}

}  // namespace

std::string help_text(std::span<const Command* const> commands, const Command& command) {
  std::string text = "Usage: " + usage_of(command) + "\n\n" + std::string(command.help) + "\n\n";
  if (command.name.empty()) {
    text += "Commands, each with its own --help:\n";
    for (const Command* const other : commands.subspan(1)) {
      text += help_row(std::string(other->name), other->help);
    }
    text += '\n';
  }
  text += "Options:\n";
  for (const Flag& flag : flags_of(command)) {
    text += help_row(title_of(flag), flag.help);
  }
  return text;
}

std::string man_page_start(std::span<const Command* const> commands) {
  std::string page =
      ".TH HUFF 1 \"\" huffd \"User Commands\"\n.SH NAME\n"
      "huff \\- compress and restore files and pipes\n.SH SYNOPSIS\n";
  for (const Command* const command : commands) {
    page += ".br\n" + roff_line(usage_of(*command));
  }
  page += ".SH DESCRIPTION\n";
  for (const Command* const command : commands) {
    const bool is_first = command == commands.front();
    page += (is_first ? "" : ".SS\n" + roff_line(usage_of(*command))) + roff_line(command->help);
    for (const Flag& flag : is_first ? common_flags() : command->own_flags) {
      page += ".TP\n.B " + roff_line(title_of(flag)) + roff_line(flag.help);
    }
  }
  return page;
}

}  // namespace huff::cli
