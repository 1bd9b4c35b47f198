// In JSON and logs, a value is a word with a digit, a string that is no key, or any word after a
// key or an equals sign. Its place is the key before it, or else the end of the glue before it.
// A string that is cut into words may hold keys and strings of its own, with escaped quotes.
// After glue of a byte or two, which says little, it is the next place after that of the value
// before.
//
// In a table, a value is a cell without its quotes, and its place is its position in the row.
//
// Neither keeps a stack, and each finds its step again at the next quote or line, so a text may
// start anywhere and nest to any depth.
#include "models/fields/scanner.hpp"

#include <algorithm>
#include <utility>

namespace huff::native::fields {
namespace {

// Glue of up to this size only counts values. Of longer glue, this much makes the anchor.
constexpr std::size_t kShortGlueBytes = 2;
constexpr std::size_t kAnchorBytes = 16;
// All later values of a list share a place: after a point's coordinates, or a line's first words.
constexpr std::uint16_t kLastIndexInArray = 3;
constexpr std::uint16_t kLastIndex = 24;
// A quoted cell that is still open after so many lines is taken for a stray quote.
constexpr std::uint16_t kMaxCellLines = 16;
constexpr std::uint16_t kMaxCells = 2048;
// Tells the place of tails from that of their heads.
constexpr std::uint16_t kTailMark = kMaxCells;

constexpr bool is_word_byte(Byte byte) {
  return is_digit(byte) || is_letter(byte) || byte == '-' || byte == '.' || byte == '_' ||
         byte == '+';
}

constexpr bool is_space(Byte byte) {
  return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

std::uint32_t anchor_of(const Byte* text, std::size_t size_bytes) {
  return static_cast<std::uint32_t>(hash_text(text, size_bytes) >> 32) | 1;
}

}  // namespace

bool Scanner::may_hold_labels(Place place) {
  constexpr Byte kKey[kOverreadBytes] = "key";
  return place == Place{.anchor = anchor_of(kKey, 3)};
}

void Scanner::take_as_label(Value value, ScanState& state) const {
  state.label = anchor_of(text_ + value.start, value.end - value.start);
}

Value Scanner::next(std::size_t from, ScanState& state) const {
  if (state.kind == ValueKind::head) {
    state.place.cell |= kTailMark;
    state.kind = ValueKind::word;
    return {from, word_end(from)};
  }
  state.place.cell &= ~kTailMark;
  return separator_ != 0 ? next_in_table(from, state) : next_in_text(from, state);
}

Value Scanner::next_in_text(std::size_t from, ScanState& state) const {
  // The quote that closes the last value opens nothing.
  std::size_t at = from + (state.kind == ValueKind::escaped && text_[from] == '\\' ? 2
                           : state.kind == ValueKind::string && text_[from] == '"' ? 1
                                                                                   : 0);
  std::size_t after_key = SIZE_MAX;
  const std::uint32_t label = std::exchange(state.label, 0);
  const auto found = [&](Value value, std::size_t opening) {
    if (opening != after_key) {
      state.place = place_after(from, opening, state.place);
    }
    return value;
  };
  while (true) {
    const bool is_within = state.within == ValueKind::string || state.within == ValueKind::escaped;
    const std::int8_t line_end = is_within ? '\n' : '"';
    const std::size_t floor = at;
    at = find_first(text_, at, limit_, [&](TextVector bytes) {
      return digits_in(bytes) | (bytes == '"') | (bytes == '=') | (bytes == line_end);
    });
    if (at >= limit_) {
      return {at, at};
    }
    if (is_digit(text_[at])) {
      const Value word = word_at(at, floor, state);
      return found(word, word.start);
    }
    const std::size_t quote = at++;
    if (text_[quote] == '=') {
      if (!is_letter(text_[at])) {
        continue;
      }
      state.kind = ValueKind::literal;
      return found({at, word_end(at)}, at);
    }
    const std::size_t escapes =
        text_[quote] == '"' && quote >= 2 && text_[quote - 1] == '\\' ? 1 : 0;
    if (escapes != 0 && (!is_within || text_[quote - 2] == '\\')) {
      continue;
    }
    if (is_within && (escapes == 0 || state.within == ValueKind::escaped)) {
      state.within = escapes == 0 ? ValueKind::word : ValueKind::string;
      continue;
    }
    const std::size_t opening = quote - escapes;
    const std::size_t end = escapes != 0 ? escaped_end(at) : string_end(at);
    if (end >= limit_ || text_[end] != text_[opening]) {
      continue;
    }
    // Letters after a quote show that it opens a string, and so that the one before closed one.
    const std::size_t after = end + escapes + 1;
    if (is_word_byte(text_[after]) && opening != after_key) {
      continue;
    }
    const std::size_t colon = after_spaces(after);
    // A key that starts with a digit is data.
    if (text_[colon] != ':' || is_digit(text_[at]) || opening == after_key) {
      state.kind = escapes != 0 ? ValueKind::escaped : ValueKind::string;
      return found({at, end}, opening);
    }
    state.place = {.anchor = anchor_of(text_ + at, end - at) + 2 * label};
    from = at = after_key = after_spaces(colon + 1);
    if (is_letter(text_[at])) {
      state.kind = ValueKind::literal;
      return {at, word_end(at)};
    }
  }
}

Value Scanner::next_in_table(std::size_t from, ScanState& state) const {
  std::size_t at = from;
  while (state.within != ValueKind::word) {
    const bool is_quoted = state.within == ValueKind::quoted_cell;
    const std::int8_t closer = is_quoted ? '"' : separator_;
    const std::size_t floor = at;
    at = find_first(text_, at, limit_, [&](TextVector bytes) {
      return digits_in(bytes) | (bytes == closer) | (bytes == '\n');
    });
    if (at >= limit_) {
      return {at, at};
    }
    if (is_digit(text_[at])) {
      const Value word = word_at(at, floor, state);
      state.place = place_after(from, word.start, state.place);
      return word;
    }
    if (is_quoted && text_[at] == '"' && text_[at + 1] == '"') {
      at += 2;
    } else {
      state.within = ValueKind::word;
    }
  }
  if (state.kind == ValueKind::quoted_cell && text_[at] == '\n' &&
      state.place.index < kMaxCellLines) {
    ++state.place.index;
    return {at + 1, quoted_cell_end(at + 1)};
  }
  at = find_first(text_, at, limit_, [&](TextVector bytes) {
    return (bytes == separators_) | (bytes == '\n') | (bytes == '\r');
  });
  if (at >= limit_) {
    return {at, at};
  }
  at += text_[at] == '\r' && text_[at + 1] == '\n' ? 1 : 0;
  const bool ends_row = text_[at++] != static_cast<Byte>(separator_);
  const unsigned cell = ends_row ? 0 : (state.place.cell + 1) % kMaxCells;
  state.place = {.cell = static_cast<std::uint16_t>(cell)};
  if (text_[at] == '"') {
    state.kind = ValueKind::quoted_cell;
    return {at + 1, quoted_cell_end(at + 1)};
  }
  state.kind = ValueKind::cell;
  return {at, cell_end(at)};
}

// The word around a digit. It starts no earlier than `floor`.
Value Scanner::word_at(std::size_t digit, std::size_t floor, ScanState& state) const {
  std::size_t start = digit;
  while (start > floor && is_word_byte(text_[start - 1])) {
    --start;
  }
  const std::size_t word = word_end(digit);
  const std::size_t end = start == digit ? time_end(word) : word;
  state.kind = end != word ? ValueKind::time : ValueKind::word;
  return {start, end};
}

// The place of a value after the glue from `from` to `to`, which holds no key.
Place Scanner::place_after(std::size_t from, std::size_t to, Place before) const {
  std::size_t start = to;
  bool opens_array = false;
  bool has_comma = false;
  for (; start > from; --start) {
    const Byte byte = text_[start - 1];
    opens_array |= byte == '[';
    has_comma |= byte == ',';
    if (!is_space(byte) && byte != ',' && byte != '[' && byte != ']' && byte != '"') {
      break;
    }
  }
  // Nothing but the punctuation of arrays.
  if (start == from && before.anchor != 0 && (has_comma || text_[from] == '[')) {
    before.index = opens_array ? 0 : before.index + (before.index < kLastIndexInArray ? 1 : 0);
    return before;
  }
  const std::size_t floor = to - std::min(to - from, kAnchorBytes);
  for (start = to; start > floor && text_[start - 1] != '\n';) {
    --start;
  }
  if (to - start > kShortGlueBytes) {
    return {.anchor = anchor_of(text_ + start, to - start), .cell = before.cell};
  }
  if (start != from) {
    return {.cell = before.cell};
  }
  before.index += before.index < kLastIndex ? 1 : 0;
  return before;
}

std::size_t Scanner::after_spaces(std::size_t from) const {
  while (from < limit_ && text_[from] == ' ') {
    ++from;
  }
  return from;
}

}  // namespace huff::native::fields
