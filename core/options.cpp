#include <algorithm>
#include <string>
#include <utility>

#include <huff/error.hpp>
#include <huff/literal.hpp>
#include <huff/options.hpp>

#include "formats/table.hpp"

namespace huff {
namespace {

template <typename Value>
struct Choice {
  std::string_view name;
  Value value;
};

constexpr Choice<Element> kLevel0Elements[] = {
    {"auto", Element::automatic}, {"1", Element::one},   {"2", Element::two},
    {"4", Element::four},         {"8", Element::eight},
};

constexpr Choice<Magic> kMagics[] = {
    {"beefd00d", Magic::beefd00d},
    {"deadbeef", Magic::deadbeef},
    {"beefbbad", Magic::beefbbad},
};

bool equals_ignoring_case(std::string_view text, std::string_view lower_case) {
  return std::equal(text.begin(), text.end(), lower_case.begin(), lower_case.end(),
                    [](char c, char lower) { return to_lower(c) == lower; });
}

// Untrusted text, made short and printable for a message.
std::string quoted(std::string_view text) {
  constexpr std::size_t kMaxBytes = 40;
  std::string shown(text.substr(0, kMaxBytes));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return "'" + shown + (text.size() > kMaxBytes ? "...'" : "'");
}

// Returns the one of `choices` whose `name` is `text`.
template <typename Choices>
const auto& choose(std::string_view option, std::string_view text, const Choices& choices) {
  for (const auto& choice : choices) {
    if (equals_ignoring_case(text, choice.name)) {
      return choice;
    }
  }
  std::string valid;
  for (const auto& choice : choices) {
    valid += (valid.empty() ? "" : ", ") + std::string(choice.name);
  }
  throw Error(ErrorCode::bad_parameter,
              "unknown " + std::string(option) + " " + quoted(text) + "; valid values: " + valid);
}

struct OptionRow {
  std::string_view name;
  bool FormatRow::*is_taken;
};

constexpr OptionRow kElement = {"element", &FormatRow::takes_element};
constexpr OptionRow kMagic = {"magic", &FormatRow::takes_magic};
constexpr OptionRow kLevel = {"level", &FormatRow::takes_level};
constexpr OptionRow kDictionary = {"dictionary", &FormatRow::takes_dictionary};

// Such as "the gzip format has no option 'element', which is for native".
std::string lack_of(const OptionRow& option, const FormatRow& row) {
  std::string takers;
  std::string_view last;
  for (const FormatRow& other : format_table()) {
    if (other.*option.is_taken) {
      takers.append(takers.empty() ? "" : ", ").append(std::exchange(last, other.name));
    }
  }
  return "the " + std::string(row.name) + " format has no option '" + std::string(option.name) +
         "', which is for " + takers + (takers.empty() ? "" : " and ") + std::string(last);
}

Error unknown_level(const std::string& shown, const LevelRange& levels) {
  return {ErrorCode::bad_parameter, "unknown level " + shown +
                                        "; valid values: " + std::to_string(levels.least) + " to " +
                                        std::to_string(levels.most)};
}

int parse_level_in(const LevelRange& levels, std::string_view text) {
  for (int level = levels.least; level <= levels.most; ++level) {
    if (text == std::to_string(level)) {
      return level;
    }
  }
  throw unknown_level(quoted(text), levels);
}

void require_option(Format format, const OptionRow& option) {
  const FormatRow& row = row_of(format);
  if (row.*option.is_taken) {
    return;
  }
  std::string message = lack_of(option, row) + "; valid options: format";
  for (const OptionRow& other : {kElement, kMagic, kLevel}) {
    if (row.*other.is_taken) {
      message += ", " + std::string(other.name);
    }
  }
  throw Error(ErrorCode::bad_parameter, message);
}

Element parse_element(std::string_view text, int level) {
  if (level == 0) {
    return choose("element", text, kLevel0Elements).value;
  }
  if (equals_ignoring_case(text, "auto")) {
    return Element::automatic;
  }
  for (int size_bytes = 1; size_bytes <= kMaxElementBytes; ++size_bytes) {
    if (text == std::to_string(size_bytes)) {
      return Element{size_bytes};
    }
  }
  throw Error(ErrorCode::bad_parameter,
              "unknown element " + quoted(text) + "; valid values: auto, 1 to 64");
}

}  // namespace

Format parse_format(std::string_view text) { return choose("format", text, format_table()).format; }

int parse_level(std::string_view text) { return parse_level_in({}, text); }

const FormatRow& checked_row(const EncodeOptions& options) {
  const FormatRow& row = row_of(options.format);
  if (options.level < row.levels.least || options.level > row.levels.most) {
    throw unknown_level(std::to_string(options.level), row.levels);
  }
  if (options.dictionary != nullptr && !row.takes_dictionary) {
    throw Error(ErrorCode::bad_parameter, lack_of(kDictionary, row));
  }
  if (options.dictionary != nullptr && options.level == 0) {
    throw Error(ErrorCode::bad_parameter, "level 0 takes no dictionary; valid levels: 1 to 9");
  }
  return row;
}

EncodeOptions parse_encode_options(std::optional<std::string_view> format,
                                   std::optional<std::string_view> element,
                                   std::optional<std::string_view> magic,
                                   std::optional<std::string_view> level, int default_level) {
  EncodeOptions options;
  if (format) {
    options.format = parse_format(*format);
  }
  const LevelRange& levels = row_of(options.format).levels;
  options.level = levels.own_default.value_or(default_level);
  if (level) {
    require_option(options.format, kLevel);
    options.level = parse_level_in(levels, *level);
  }
  if (element) {
    require_option(options.format, kElement);
    options.element = parse_element(*element, options.level);
  }
  if (magic) {
    require_option(options.format, kMagic);
    options.magic = choose("magic", *magic, kMagics).value;
  }
  return options;
}

}  // namespace huff
