// A segment's content is a series of *strands*: the glue and the values of its field blocks, and
// the stretches of other blocks between those. Every border between two strands is the start or the
// end of a glue. So a literal is cut wherever some glue could start or end, and each part must then
// lie within one strand. One part that lies in none rules the segment out.
#include "models/segment_filter.hpp"

#include <algorithm>
#include <forward_list>
#include <optional>
#include <vector>

#include "models/fields/block_filter.hpp"
#include "models/fields/shape_fit.hpp"
#include "models/table.hpp"

namespace huff::native {
namespace {

// Beyond these, decoding the segment is quicker than asking.
constexpr std::size_t kMaxFieldBlocks = 16;
constexpr std::size_t kMaxLiterals = 24;
constexpr std::size_t kMaxPrintedParts = 4;
// A shorter part is in nearly every segment.
constexpr std::size_t kMinPartBytes = 3;
// Stands for the content of field blocks. Another block that copies from there so gives itself
// away.
constexpr Byte kUnknown = 0xFF;

// Nothing if it is too short to ask for, or holds a mark of shapes.
std::optional<Literal> part_of(const Literal& literal, std::size_t from, std::size_t to,
                               std::size_t min_bytes) {
  std::string text = literal.text().substr(from, to - from);
  if (text.size() < min_bytes || std::any_of(text.begin(), text.end(), fields::is_mark)) {
    return std::nullopt;
  }
  return Literal(std::move(text), literal.ignores_case());
}

class SegmentFilter {
 public:
  SegmentFilter(Workspace& workspace, const Block& whole, Bytes payload)
      : workspace_(workspace), whole_(whole), payload_(payload) {}
  SegmentFilter(const SegmentFilter&) = delete;
  SegmentFilter& operator=(const SegmentFilter&) = delete;
  // Buffers end in the reverse order of their start.
  ~SegmentFilter() {
    content_.reset();
    while (!fields_.empty()) {
      fields_.pop_front();
    }
  }

  bool may_hold(const Literal& literal) {
    if (literal_count_++ == 0) {
      can_tell_ = start_field_blocks() && decode_other_blocks();
    }
    if (!can_tell_ || literal_count_ > kMaxLiterals) {
      return true;
    }
    fields::GlueFit glue;
    for (const fields::BlockFilter& block : fields_) {
      block.add_glue(literal, glue);
    }
    const auto may_hold = [](auto& block, const Literal& part) { return block.may_hold(part); };
    const auto holds = [&](auto& block, const Literal& part) {
      return printed_parts_++ >= kMaxPrintedParts * field_block_count_ || block.holds(part);
    };
    // From the quickest test to the most exact.
    const fields::Borders all = borders_of(literal, glue, false);
    if (!has_parts(literal, all, may_hold)) {
      return false;
    }
    const fields::Borders few = borders_of(literal, glue, true);
    return (few == all || has_parts(literal, few, may_hold)) && has_parts(literal, few, holds);
  }

 private:
  // Both return false if they cannot.
  bool start_field_blocks() {
    for (BlockReader blocks(whole_, payload_); blocks.next();) {
      if (blocks.block().type == BlockType::fields) {
        if (++field_block_count_ > kMaxFieldBlocks) {
          return false;
        }
        fields_.emplace_front(workspace_, blocks.block(), blocks.payload());
      }
    }
    return true;
  }

  bool decode_other_blocks() {
    const std::span content(content_.emplace(workspace_, whole_.content_bytes).data(),
                            whole_.content_bytes);
    std::size_t start = 0;
    std::size_t known_end = 0;
    for (BlockReader blocks(whole_, payload_); blocks.next();
         start += blocks.block().content_bytes) {
      const Block& block = blocks.block();
      if (block.type == BlockType::fields) {
        continue;
      }
      if (!may_stand(block.type, Nesting::inner)) {
        return false;
      }
      std::fill(&content[known_end], &content[start], kUnknown);
      decode_block(workspace_, block, blocks.payload(), content, start);
      const Bytes own = content.subspan(start, block.content_bytes);
      if (field_block_count_ != 0 && std::memchr(own.data(), kUnknown, own.size()) != nullptr) {
        return false;
      }
      if (start == known_end && !others_.empty()) {
        others_.back() = {others_.back().data(), others_.back().size() + own.size()};
      } else {
        others_.push_back(own);
      }
      known_end = start + own.size();
    }
    return true;
  }

  template <typename Test>
  bool is_in_a_strand(const Literal& part, Test test) {
    return std::any_of(others_.begin(), others_.end(),
                       [&](Bytes other) { return fields::is_in(other, part); }) ||
           std::any_of(fields_.begin(), fields_.end(),
                       [&](fields::BlockFilter& block) { return test(block, part); });
  }

  // Where the literal could pass from one strand to the next. With `asks_values`, a glue starts
  // only where a value can end. A lone blank is glue in most logs, but follows no word of a phrase.
  fields::Borders borders_of(const Literal& literal, const fields::GlueFit& glue,
                             bool asks_values) {
    const auto ends_value = [](auto& block, const Literal& part) {
      return block.may_end_value(part);
    };
    fields::Borders borders = glue.ends_of_earlier | glue.ends_by_start[0];
    for (std::size_t last = 0, at = 1; at < literal.text().size(); ++at) {
      if (glue.starts[at]) {
        const std::optional<Literal> before =
            asks_values && !borders[at] ? part_of(literal, last, at, 1) : std::nullopt;
        if (!before || is_in_a_strand(*before, ends_value)) {
          borders.set(at) |= glue.ends_by_start[at];
        }
      }
      last = borders[at] ? at : last;
    }
    return borders;
  }

  // Tries the longest first, as that is the likeliest to be missing.
  template <typename Test>
  bool has_parts(const Literal& literal, fields::Borders borders, Test test) {
    const std::size_t size_bytes = literal.text().size();
    std::vector<Literal> parts;
    for (std::size_t start = 0, end = 1; end <= size_bytes; ++end) {
      if (end == size_bytes || borders[end]) {
        if (auto part = part_of(literal, start, end, std::min(kMinPartBytes, size_bytes))) {
          parts.push_back(std::move(*part));
        }
        start = end;
      }
    }
    std::sort(parts.begin(), parts.end(),
              [](const Literal& a, const Literal& b) { return a.text().size() > b.text().size(); });
    return std::all_of(parts.begin(), parts.end(),
                       [&](const Literal& part) { return is_in_a_strand(part, test); });
  }

  Workspace& workspace_;
  const Block whole_;
  const Bytes payload_;
  std::optional<Buffer> content_;  // Only the blocks that are no field blocks are decoded to it.
  std::forward_list<fields::BlockFilter> fields_;
  std::vector<Bytes> others_;
  bool can_tell_ = false;
  std::size_t field_block_count_ = 0;
  std::size_t literal_count_ = 0;
  std::size_t printed_parts_ = 0;
};

}  // namespace

bool is_needed(Workspace& workspace, const Block& whole, Bytes payload,
               const std::function<bool(const Segment::LiteralTest&)>& needs) {
  SegmentFilter filter(workspace, whole, payload);
  return needs([&](std::span<const std::byte> bytes, bool ignores_case) {
    const std::string text(reinterpret_cast<const char*>(bytes.data()),
                           std::min(bytes.size(), fields::kMaxLiteralBytes));
    return text.empty() || filter.may_hold(Literal(text, ignores_case));
  });
}

}  // namespace huff::native
