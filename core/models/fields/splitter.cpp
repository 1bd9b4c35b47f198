#include "models/fields/splitter.hpp"

#include <algorithm>
#include <bit>

namespace huff::native::fields {
namespace {

// Longer glue is never tried as a successor, which bounds the time that a failed try takes.
constexpr std::size_t kMaxTriedGlueBytes = 2048;

// The time that these take, as the bytes of ordinary text that could be coded in it.
constexpr std::ptrdiff_t kBytesPerWrongSuccessor = 2;
constexpr std::ptrdiff_t kBytesPerScan = 6;
constexpr std::ptrdiff_t kFirstCredit = 8192;

// Puts `node` first among the successors, in place of the one at `rank`.
void promote(std::array<std::uint16_t, Node::kSuccessors>& successors, std::size_t rank,
             std::uint16_t node) {
  for (; rank > 0; --rank) {
    successors[rank] = successors[rank - 1];
  }
  successors[0] = node;
}

}  // namespace

std::uint16_t Places::number_of(const Place& place) {
  const auto hash = mixed(0, std::bit_cast<std::uint64_t>(place));
  if (count() > kMaxCount) {
    return index_.find(hash, [](std::uint32_t) { return true; }).value_or(kMaxCount);
  }
  rules_[count()] = {place, PlaceRule::Kind::value, {}};
  return index_.find_or_add(hash, [](std::uint32_t) { return true; });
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
  const std::size_t limit = std::min(to, text_.size() - Scanner::kMarginBytes);
  const Scanner scanner(text_.data(), limit, syntax_);
  const Byte* const text = text_.data();
  Node* const nodes = nodes_.data();
  std::uint16_t* const sequence = sequence_.data();
  Extent* const values = values_.data();
  std::size_t count = count_;

  // The value of a field of this node at `from`. It ends at or after the limit if there is none.
  const auto try_node = [&](const Node& node) -> Value {
    const std::size_t glue_end = from + node.glue.size_bytes;
    if (glue_end >= limit ||
        !same_bytes(text + from, text + node.glue.start, node.glue.size_bytes)) {
      return {limit, limit};
    }
    const Value value{glue_end, scanner.end_of(node.state.kind, glue_end)};
    const bool is_glue = node.has_constant && value.end < limit && is_constant(node.place, value);
    return is_glue ? Value{limit, limit} : value;
  };

  const std::size_t start = from;
  Node first{};
  for (Node* last = &first; count < max_fields_ && index_.count() < max_nodes_; ++count) {
    Value value{limit, limit};
    std::size_t rank = 0;
    std::uint16_t number = 0;
    for (; rank < last->successor_count && value.end >= limit; ++rank) {
      number = last->successors[rank];
      value = try_node(nodes[number]);
    }
    if (rank != 1 || value.end >= limit) {
      credit_ -= kBytesPerWrongSuccessor * static_cast<std::ptrdiff_t>(rank) +
                 (value.end >= limit ? kBytesPerScan : 0);
      if (credit_ + static_cast<std::ptrdiff_t>(from - start) < 0) {
        break;
      }
    }
    if (value.end < limit) {
      promote(last->successors, rank - 1, number);
    } else {
      Node node{.state = last->state};
      value = scan(scanner, from, limit, node);
      if (value.end >= limit) {
        break;
      }
      number = number_of(node);
      if (node.glue.size_bytes - 1 < kMaxTriedGlueBytes) {
        last->successor_count += last->successor_count < Node::kSuccessors ? 1 : 0;
        promote(last->successors, last->successor_count - 1, number);
      }
    }
    sequence[count] = number;
    values[count] = {static_cast<std::uint32_t>(value.start),
                     static_cast<std::uint32_t>(value.end - value.start)};
    from = value.end;
    last = &nodes[number];
  }
  count_ = count;
  credit_ += static_cast<std::ptrdiff_t>(from - start);
  return from;
}

bool Splitter::is_constant(std::uint16_t place, Value value) const {
  const Extent constant = places_[place].constant;
  return value.end - value.start == constant.size_bytes &&
         same_bytes(text() + value.start, text() + constant.start, constant.size_bytes);
}

// Scans for the field at `from`, and fills in its node, which has the state before it.
Value Splitter::scan(const Scanner& scanner, std::size_t from, std::size_t limit, Node& node) {
  for (std::size_t at = from;;) {
    const Value value = scanner.next(at, node.state);
    if (value.end >= limit) {
      return value;
    }
    node.place = places_.number_of(node.state.place);
    const PlaceRule::Kind rule = places_[node.place].kind;
    node.has_constant = rule == PlaceRule::Kind::constant;
    if (rule == PlaceRule::Kind::words && !is_word(node.state.kind)) {
      Scanner::enter(node.state);
      at = value.start;
    } else if (node.has_constant && is_constant(node.place, value) &&
               value.end - from < kMaxTriedGlueBytes / 2) {
      at = value.end;
    } else {
      node.glue = {static_cast<std::uint32_t>(from),
                   static_cast<std::uint32_t>(value.start - from)};
      return value;
    }
  }
}

std::uint16_t Splitter::number_of(const Node& node) {
  const Byte* const glue = text() + node.glue.start;
  nodes_[index_.count()] = node;
  const std::uint64_t hash = mixed(hash_text(glue, node.glue.size_bytes), node.place);
  return index_.find_or_add(hash, [&](std::uint32_t number) {
    const Node& other = nodes_[number];
    return other.state == node.state && other.glue.size_bytes == node.glue.size_bytes &&
           same_bytes(text() + other.glue.start, glue, node.glue.size_bytes);
  });
}

}  // namespace huff::native::fields
