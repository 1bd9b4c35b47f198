#include "models/fields/splitter.hpp"

#include <algorithm>
#include <bit>

#include "kernels/per_cpu.hpp"
#include "models/fields/tuning.hpp"

namespace huff::native::fields {
namespace {

// Longer glue is never tried as a successor, which bounds the time that a failed try takes.
constexpr std::size_t kMaxTriedGlueBytes = 2048;

// Puts `node` first among the successors, in place of the one at `rank`.
void promote(std::array<Node*, Node::kSuccessors>& successors, std::size_t rank, Node* node) {
  for (; rank > 0; --rank) {
    successors[rank] = successors[rank - 1];
  }
  successors[0] = node;
}

Extent extent_between(std::size_t start, std::size_t end) {
  return {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end - start)};
}

// Adds a field of `node`, which follows one of `last`, and moves the two ends past it.
inline void append(const Node& last, Node& node, Value field, std::uint16_t*& number,
                   Extent*& value) {
  if (node.joined_to == last.place) {
    value[-1].size_bytes += field.end - field.start;
  } else {
    *value++ = extent_between(field.start + node.glue.size_bytes, field.end);
    *number++ = node.number;
    ++node.field_count;
  }
}

// Returns `end`, where a field of `node` ends. While the node's fields keep their size, it comes
// from that size instead. The CPU can then start on the next field before this one's search is
// over.
inline std::size_t same_end(Node& node, std::size_t start, std::size_t end) {
  if (node.steady_bytes != 0) {
    std::size_t difference = (start + node.steady_bytes) ^ end;
    asm volatile("" : "+r"(difference));  // Or the compiler would see that both are the same.
    if (difference == 0) [[likely]] {
      asm volatile("");  // It must stay a branch.
      return start + node.steady_bytes;
    }
    node.steady_bytes =
        ++node.size_changes > kFreeSizeChanges + start / kBytesPerSizeChange ? 0 : end - start;
  }
  return end;
}

}  // namespace

bool may_join(Bytes glue) {
  return glue.size() <= kMaxJoinedGlueBytes &&
         std::find(glue.begin(), glue.end(), kValueEnd) == glue.end();
}

std::uint16_t Places::number_of(const Place& place) {
  const auto hash = mixed(0, std::bit_cast<std::uint64_t>(place));
  // No two places share a hash.
  const auto is_equal = [](std::uint32_t) { return true; };
  if (count() > kMaxCount) {
    return index_.find(hash, is_equal).value_or(kMaxCount);
  }
  rules_[count()] = {.place = place, .column_place = static_cast<std::uint16_t>(count())};
  return index_.find_or_add(hash, is_equal);
}

Splitter::Splitter(Workspace& workspace, Bytes text, Syntax syntax, Places& places,
                   std::size_t max_fields)
    : text_(text),
      syntax_(syntax),
      places_(places),
      max_fields_(max_fields),
      max_nodes_(std::min(max_fields, kMaxNodes)),
      index_(workspace, max_nodes_),
      nodes_(workspace, max_nodes_),
      sequence_(workspace, max_fields),
      values_(workspace, max_fields),
      credit_(kFirstCredit) {}

bool Splitter::is_full() const { return count_ == max_fields_ || index_.count() == max_nodes_; }

std::size_t Splitter::split(std::size_t from, std::size_t to) {
  const Scanner scanner(text(), std::min(to, text_.size() - Scanner::kMarginBytes), syntax_);
  Node first{.state = {}, .place = Places::kMaxCount + 1};
  kernels::on_active_cpu([&] {
    for (Node* last = &first; last != nullptr;) {
      const std::size_t start = from;
      last = follow(scanner, last, from);
      credit_ += static_cast<std::ptrdiff_t>(from - start);
      last = is_full() ? nullptr : recover(scanner, *last, from);
    }
  });
  return from;
}

// Where a field of this node at `from` ends. That is at or after the limit if there is none.
inline std::size_t Splitter::value_end(const Scanner& scanner, const Node& node,
                                       std::size_t from) const {
  const Byte* const text = scanner.text();
  const std::size_t glue_bytes = node.glue.size_bytes;
  const std::size_t start = from + glue_bytes;
  if (start >= scanner.limit() || (load_word(text + from) & node.glue_mask) != node.glue_word ||
      (glue_bytes > 8 &&
       !same_bytes(text + from + 8, text + node.glue.start + 8, glue_bytes - 8))) {
    return SIZE_MAX;
  }
  const std::size_t end = scanner.end_of(node.state.kind, start);
  return node.has_rule && end < scanner.limit() && is_ruled(node.place, {start, end}) ? SIZE_MAX
                                                                                      : end;
}

// Appends fields for as long as each node's latest successor fits, and returns the last node.
inline Node* Splitter::follow(const Scanner scanner, Node* last, std::size_t& from) {
  std::uint16_t* number = &sequence_[count_];
  Extent* value = &values_[count_];
  const Extent* const values_end = &values_[max_fields_];
  std::size_t at = from;
  for (Node* node = nullptr; value != values_end && (node = last->successors[0]) != nullptr;
       last = node) {
    const std::size_t end = value_end(scanner, *node, at);
    if (end >= scanner.limit()) {
      break;
    }
    append(*last, *node, {at, end}, number, value);
    at = same_end(*node, at, end);
  }
  count_ = value - values_.data();
  from = at;
  return last;
}

// Appends a field of another successor, or else one that the scanner finds. Returns its node, or
// null if there is none or the credit has run out.
[[gnu::noinline]] Node* Splitter::recover(const Scanner& scanner, Node& last, std::size_t& from) {
  Node* node = nullptr;
  std::size_t end = SIZE_MAX;
  std::size_t rank = 0;
  while (end >= scanner.limit() && rank + 1 < Node::kSuccessors &&
         (node = last.successors[rank + 1]) != nullptr) {
    ++rank;
    end = value_end(scanner, *node, from);
  }
  ++surprise_count_;
  const bool is_known = end < scanner.limit();
  const std::size_t tried = last.successors[0] != nullptr ? rank + 1 : 0;
  credit_ -=
      kBytesPerWrongSuccessor * static_cast<std::ptrdiff_t>(tried) + (is_known ? 0 : kBytesPerScan);
  if (is_lost()) {
    return nullptr;
  }
  if (is_known) {
    promote(last.successors, rank, node);
  } else {
    Node scanned{.state = last.state};
    end = scan(scanner, from, scanned).end;
    if (end >= scanner.limit()) {
      return nullptr;
    }
    node = &find_or_add(scanned);
    if (node->glue.size_bytes - 1 < kMaxTriedGlueBytes || last.state.kind == ValueKind::head) {
      promote(last.successors, Node::kSuccessors - 1, node);
    }
  }
  std::uint16_t* number = &sequence_[count_];
  Extent* value = &values_[count_];
  append(last, *node, {from, end}, number, value);
  count_ = value - values_.data();
  credit_ += static_cast<std::ptrdiff_t>(end - from);
  from = end;
  return node;
}

// Whether the rule of a place applies to this value of it.
bool Splitter::is_ruled(std::uint16_t place, Value value) const {
  const PlaceRule& rule = places_[place];
  if (rule.kind == PlaceRule::Kind::words) {
    return has_digit(text() + value.start, value.end - value.start);
  }
  if (rule.kind == PlaceRule::Kind::tails) {
    return Scanner::head_bytes(text() + value.start) != 0;
  }
  return rule.kind == PlaceRule::Kind::label ||
         (value.end - value.start == rule.constant.size_bytes &&
          same_bytes(text() + value.start, text() + rule.constant.start, rule.constant.size_bytes));
}

// Scans for the field at `from`, and fills in its node, which has the state before it.
Value Splitter::scan(const Scanner& scanner, std::size_t from, Node& node) {
  for (std::size_t at = from;;) {
    const bool is_tail = node.state.kind == ValueKind::head;
    const Value value = scanner.next(at, node.state);
    if (value.end >= scanner.limit()) {
      return value;
    }
    node.place = places_.number_of(node.state.place);
    const PlaceRule::Kind rule = places_[node.place].kind;
    node.has_rule =
        rule == PlaceRule::Kind::words ? !is_word(node.state.kind) : rule != PlaceRule::Kind::value;
    const bool is_taken = node.has_rule && is_ruled(node.place, value);
    if (is_taken && rule == PlaceRule::Kind::words) {
      Scanner::enter(node.state);
      at = value.start;
    } else if (is_taken && rule == PlaceRule::Kind::tails) {
      node.state.kind = ValueKind::head;
      node.has_rule = false;
      node.glue = extent_between(from, value.start);
      return {value.start, value.start + Scanner::head_bytes(text() + value.start)};
    } else if (is_taken && value.end - from < kMaxTriedGlueBytes / 2) {
      if (rule == PlaceRule::Kind::label) {
        scanner.take_as_label(value, node.state);
      }
      at = value.end;
    } else if (value.start == from && value.end != from && !is_tail) {
      // No other glue is empty, or a search would have to expect a border between any two bytes.
      at = value.end;
    } else {
      node.glue = extent_between(from, value.start);
      return value;
    }
  }
}

Node& Splitter::find_or_add(const Node& node) {
  const Byte* const glue = text() + node.glue.start;
  const std::size_t glue_bytes = node.glue.size_bytes;
  const std::uint32_t next = index_.count();
  const std::uint32_t number =
      index_.find_or_add(mixed(hash_text(glue, glue_bytes), node.place), [&](std::uint32_t known) {
        const Node& other = nodes_[known];
        return other.state == node.state && other.glue.size_bytes == glue_bytes &&
               same_bytes(text() + other.glue.start, glue, glue_bytes);
      });
  Node& found = nodes_[number];
  if (number == next) {
    found = node;
    found.number = static_cast<std::uint16_t>(number);
    if (places_[node.place].joined_to != kNoPlace && may_join({glue, glue_bytes})) {
      found.joined_to = places_[node.place].joined_to;
    }
    found.glue_mask = mask_of_bytes(std::min<std::size_t>(glue_bytes, 8));
    found.glue_word = load_word(glue) & found.glue_mask;
  }
  return found;
}

}  // namespace huff::native::fields
