#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "models/fields/text_search.hpp"

// Finds the next value in JSON, a log or a table. A wrong cut costs size, but never correctness.
namespace huff::native::fields {

// How a text is cut. JSON and logs share one way, because logs hold JSON and JSON holds logs.
struct Syntax {
  bool operator==(const Syntax&) const = default;

  Byte separator = 0;     // Between the cells of a table; 0 for JSON and logs.
  std::size_t cells = 0;  // In most of its rows. It only tells one table from the next.
};

// What kind of text a value is, and so where it ends.
enum class ValueKind : Byte {
  word,         // Letters, digits and `.-_+`, with a digit among them.
  time,         // A word that goes on over the colons and the comma of `23:59:60,123`.
  head,         // A long decimal up to the fourth digit after its point. The rest is its *tail*.
  literal,      // A word after a key or an equals sign, such as `true`.
  string,       // Up to a quote that no backslash escapes.
  escaped,      // A string within a string, up to an escaped quote.
  cell,         // Up to the separator.
  quoted_cell,  // Up to a quote that is not doubled.
};

constexpr bool is_word(ValueKind kind) { return kind <= ValueKind::literal; }

// Where a value stands in its record. Values of one place share a column.
struct Place {
  bool operator==(const Place&) const = default;

  std::uint32_t anchor = 0;  // A hash of the last key or longer glue; 0 at the start of a line.
  std::uint16_t cell = 0;    // In a table.
  std::uint16_t index = 0;   // How many values have come since the anchor.
};

// All that the scanner needs to go on after a value.
struct ScanState {
  bool operator==(const ScanState&) const = default;

  Place place{};
  std::uint32_t label = 0;  // A hash of the value, if that names the next one.
  ValueKind kind = ValueKind::word;
  // The string or cell that the value is a word of; `word` for none.
  ValueKind within = ValueKind::word;
};

struct Value {
  std::size_t start;
  std::size_t end;
};

class Scanner {
 public:
  // No value holds a line feed, or ends at or after `limit`. `text` goes on for kMarginBytes.
  Scanner(const Byte* text, std::size_t limit, Syntax syntax)
      : text_(text), limit_(limit), separator_(static_cast<std::int8_t>(syntax.separator)) {}

  static constexpr std::size_t kMarginBytes = 2 * kOverreadBytes;

  [[nodiscard]] const Byte* text() const { return text_; }
  [[nodiscard]] std::size_t limit() const { return limit_; }

  // The first value from `from` on, where the one that `state` describes has ended. Updates
  // `state`. The value ends at or after the limit if there is none.
  Value next(std::size_t from, ScanState& state) const;

  // Makes next() go into the string or cell that it has just found, and yield its words.
  static void enter(ScanState& state) {
    state.within = state.kind;
    state.kind = ValueKind::word;
    state.place.anchor = mixed(state.place.anchor + 1, state.place.cell) >> 32;
  }

  // In {"key":"port","value":80}, as tracers and clouds write it, the first value is a *label*: the
  // true key of the second. This makes it a part of the place that next() finds.
  static bool may_hold_labels(Place place);
  void take_as_label(Value value, ScanState& state) const;

  // The size of the head of a value, or 0 if it is no long decimal.
  static std::size_t head_bytes(const Byte* value) {
    const auto digits = [](const Byte* from) { return first_lane(~digits_in(load_text(from))); };
    const std::size_t sign = *value == '-' ? 1 : 0;
    const std::size_t point = sign + digits(value + sign);
    return point < 8 && value[point] == '.' && digits(value + point + 1) >= 8 ? point + 5 : 0;
  }

  // Where a value of this kind ends that starts at `start`. At least the limit if there is none.
  [[nodiscard]] std::size_t end_of(ValueKind kind, std::size_t start) const {
    // A jump through a table would be foreseen less well.
    if (kind == ValueKind::cell) {
      return text_[start] == '"' ? limit_ : cell_end(start);
    }
    if (!is_word(kind)) {
      return kind == ValueKind::string    ? string_end(start)
             : kind == ValueKind::escaped ? escaped_end(start)
                                          : quoted_cell_end(start);
    }
    const std::size_t end = word_end(start);
    if (kind == ValueKind::word) {
      return is_digit(text_[start]) || start + first_lane(digits_in(load_text(text_ + start))) < end
                 ? end
                 : limit_;
    }
    if (kind == ValueKind::head) {
      const std::size_t size_bytes = head_bytes(text_ + start);
      return size_bytes != 0 ? start + size_bytes : limit_;
    }
    if (kind == ValueKind::literal) {
      return is_letter(text_[start]) ? end : limit_;
    }
    return is_digit(text_[start]) ? time_end(end) : limit_;
  }

 private:
  Value next_in_text(std::size_t from, ScanState& state) const;
  Value next_in_table(std::size_t from, ScanState& state) const;
  Value word_at(std::size_t digit, std::size_t floor, ScanState& state) const;
  [[nodiscard]] Place place_after(std::size_t from, std::size_t to, Place before) const;
  [[nodiscard]] std::size_t after_spaces(std::size_t from) const;

  // Where a word that ends at `end` ends as a time.
  [[nodiscard]] std::size_t time_end(std::size_t end) const {
    const std::size_t first_end = end;
    while (end < limit_ && text_[end] == ':' && is_digit(text_[end - 1]) &&
           digits_after(end) == 2) {
      // Another colon mostly follows the minutes.
      end = text_[end + 3] == ':' ? end + 3 : word_end(end + 1);
    }
    return end != first_end && end < limit_ && text_[end] == ',' && separator_ != ',' &&
                   digits_after(end) == 3
               ? word_end(end + 1)
               : end;
  }

  [[nodiscard]] std::size_t digits_after(std::size_t mark) const {
    return first_lane(~digits_in(load_text(text_ + mark + 1)));
  }

  [[nodiscard]] std::size_t word_end(std::size_t from) const {
    return find_first<false>(text_, from, limit_, [](TextVector bytes) {
      return ((bytes == '_') | (bytes == '+') | in_range(bytes, '-', '.')) |
             (digits_in(bytes) | in_range(bytes | 0x20, 'a', 'z'));
    });
  }

  // A search for each cell would have to wait for the one before, so a window serves several.
  [[nodiscard]] std::size_t cell_end(std::size_t from) const {
    using kernels::kBitsPerLane;
    constexpr std::size_t kWindowBytes = 64 / kBitsPerLane;
    const auto stops_in = [this](TextVector bytes) {
      return (bytes == separators_) | (bytes == '\n') | (bytes == '\r');
    };
    const std::size_t skipped = from - window_start_;
    std::uint64_t stops = window_stops_ >> skipped * kBitsPerLane % 64;
    if ((skipped >= kWindowBytes) | (stops == 0)) {
      stops = 0;
      for (std::size_t i = 0; i < kWindowBytes && from + kWindowBytes <= limit_;
           i += sizeof(TextVector)) {
        stops |= std::uint64_t{lane_bits(stops_in(load_text(text_ + from + i)))}
                 << i * kBitsPerLane;
      }
      if (stops == 0) {
        return find_first(text_, from, limit_, stops_in);
      }
      window_start_ = from;
      window_stops_ = stops;
    }
    return from + std::countr_zero(stops) / kBitsPerLane;
  }

  [[nodiscard]] std::size_t string_stop(std::size_t from) const {
    return find_first(text_, from, limit_, [](TextVector bytes) {
      return (bytes == '"') | (bytes == '\n') | (bytes == '\\');
    });
  }

  [[nodiscard]] std::size_t string_end(std::size_t from) const {
    while ((from = string_stop(from)) < limit_ && text_[from] == '\\') {
      from += text_[from + 1] == '\n' ? 1 : 2;
    }
    return from;
  }

  // A quote that is escaped twice, as in \\\", ends nothing.
  [[nodiscard]] std::size_t escaped_end(std::size_t from) const {
    while ((from = string_stop(from)) < limit_ && text_[from] == '\\' && text_[from + 1] != '"') {
      from += std::memcmp(text_ + from, R"(\\\")", 4) == 0 ? 4 : text_[from + 1] == '\n' ? 1 : 2;
    }
    return from;
  }

  [[nodiscard]] std::size_t quoted_cell_end(std::size_t from) const {
    const auto stops = [](TextVector bytes) { return (bytes == '"') | (bytes == '\n'); };
    while ((from = find_first(text_, from, limit_, stops)) < limit_ && text_[from + 1] == '"' &&
           text_[from] == '"') {
      from += 2;
    }
    return from;
  }

  const Byte* text_;
  std::size_t limit_;
  std::int8_t separator_;
  TextVector separators_ = TextVector{} + separator_;
  // The lanes at which cells end, from a position on.
  mutable std::size_t window_start_ = 0;
  mutable std::uint64_t window_stops_ = 0;
};

}  // namespace huff::native::fields
