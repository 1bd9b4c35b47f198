#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "models/fields/field_block.hpp"
#include "models/fields/hash_index.hpp"
#include "models/fields/scanner.hpp"

namespace huff::native::fields {

inline constexpr std::uint16_t kNoPlace = UINT16_MAX;

// What is done with the values of a place.
struct PlaceRule {
  enum class Kind : Byte {
    value,     // They are values.
    constant,  // Where one equals `constant`, it is part of the next field's glue.
    words,     // They are strings or cells. In those with a digit, the words are the values.
    tails,     // Those that are long decimals are two values, a head and a tail.
    label,     // They name the next value, and are part of its glue.
  };

  Place place;
  Kind kind = Kind::value;
  std::uint16_t column_place;  // The one whose column it shares, or itself.
  // A field that follows one of this other place only lengthens that one's value.
  std::uint16_t joined_to = kNoPlace;
  Extent constant{};
};

// Whether this glue may become part of a value.
bool may_join(Bytes glue);

// The places that a text has, by number.
class Places {
 public:
  explicit Places(Workspace& workspace)
      : index_(workspace, kMaxCount + 1), rules_(workspace, kMaxCount + 1) {}

  // All places beyond these share one more number. That leaves a column for the rare places.
  static constexpr std::size_t kMaxCount = kMaxColumns - 2;

  [[nodiscard]] std::size_t count() const { return index_.count(); }
  PlaceRule& operator[](std::size_t number) const { return rules_[number]; }
  std::uint16_t number_of(const Place& place);

 private:
  HashIndex index_;
  const Scratch<PlaceRule> rules_;
};

struct Node {
  static constexpr std::size_t kSuccessors = 6;

  Extent glue{};
  // Its glue's first bytes, up to 8, and a mask that picks as many from a word.
  std::uint64_t glue_word = 0;
  std::uint64_t glue_mask = 0;
  // The nodes that have followed it, the latest first, or null.
  std::array<Node*, kSuccessors> successors{};
  std::uint32_t field_count = 0;
  std::uint32_t steady_bytes = 1;  // The size of its latest field, or 0 if that changes too often.
  std::uint32_t size_changes = 0;
  ScanState state;  // After its value.
  std::uint16_t number = 0;
  std::uint16_t place = 0;  // Its value's.
  std::uint16_t joined_to = kNoPlace;
  bool has_rule = false;  // Its place takes some values in another way.
};

// Cuts text into fields. Programs write text from templates, so a node is nearly always followed
// by one that has followed it before. The splitter tries those first, which takes a comparison of
// their glue and a search for the value's end. Only where none fits does it call the scanner.
class Splitter {
 public:
  // It takes up to `max_fields`, and adds to `places`.
  Splitter(Workspace& workspace, Bytes text, Syntax syntax, Places& places, std::size_t max_fields);

  // Appends the fields from `from` up to `to`, or until it is full. Returns where the
  // last of them ends.
  std::size_t split(std::size_t from, std::size_t to);

  [[nodiscard]] const Byte* text() const { return text_.data(); }
  [[nodiscard]] const Places& places() const { return places_; }
  [[nodiscard]] bool is_full() const;
  // Whether it has stopped because the fields follow each other by no template.
  [[nodiscard]] bool is_lost() const { return credit_ < 0; }
  // How many fields did not have the latest successor of the node before.
  [[nodiscard]] std::size_t surprise_count() const { return surprise_count_; }
  [[nodiscard]] std::span<const Node> nodes() const { return {nodes_.data(), index_.count()}; }
  // By field: its node, and where its value lies.
  [[nodiscard]] std::span<const std::uint16_t> sequence() const {
    return {sequence_.data(), count_};
  }
  [[nodiscard]] const Extent* values() const { return values_.data(); }

 private:
  [[nodiscard]] bool is_ruled(std::uint16_t place, Value value) const;
  [[nodiscard]] std::size_t value_end(const Scanner& scanner, const Node& node,
                                      std::size_t from) const;
  Node* follow(Scanner scanner, Node* last, std::size_t& from);
  Node* recover(const Scanner& scanner, Node& last, std::size_t& from);
  Value scan(const Scanner& scanner, std::size_t from, Node& node);
  Node& find_or_add(const Node& node);

  const Bytes text_;
  const Syntax syntax_;
  Places& places_;
  const std::size_t max_fields_;
  const std::size_t max_nodes_;
  HashIndex index_;
  const Scratch<Node> nodes_;
  const Scratch<std::uint16_t> sequence_;
  const Scratch<Extent> values_;
  std::size_t count_ = 0;
  std::size_t surprise_count_ = 0;
  // Each byte adds one, and each wrong successor and each scan takes some.
  std::ptrdiff_t credit_;
};

}  // namespace huff::native::fields
