// A segment's content is a series of *pieces*: the glue and the values of its field blocks, and the
// stretches of other blocks between those. Every border between two pieces is the start or the end
// of a glue. So a literal is cut wherever some glue could start or end, and each part must then lie
// within one piece. One part that lies in none rules the segment out.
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
    const std::vector<Literal> parts = parts_of(literal);
    const auto all_parts = [&](auto block_holds) {
      return std::all_of(parts.begin(), parts.end(), [&](const Literal& part) {
        return std::any_of(others_.begin(), others_.end(),
                           [&](Bytes other) { return fields::is_in(other, part); }) ||
               std::any_of(fields_.begin(), fields_.end(),
                           [&](fields::BlockFilter& block) { return block_holds(block, part); });
      });
    };
    return all_parts([](auto& block, const Literal& part) { return block.may_hold(part); }) &&
           all_parts([&](auto& block, const Literal& part) {
             return printed_parts_++ >= kMaxPrintedParts * field_block_count_ || block.holds(part);
           });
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

  // The longest first, as that is the likeliest to be missing.
  [[nodiscard]] std::vector<Literal> parts_of(const Literal& literal) const {
    const std::string& text = literal.text();
    fields::Borders borders;
    for (const fields::BlockFilter& block : fields_) {
      borders |= block.borders_in(literal);
    }
    std::vector<Literal> parts;
    for (std::size_t start = 0, end = 1; end <= text.size(); ++end) {
      if (end == text.size() || borders[end]) {
        const std::string part = text.substr(start, end - start);
        if (part.size() >= std::min(kMinPartBytes, text.size()) &&
            std::none_of(part.begin(), part.end(), fields::is_mark)) {
          parts.emplace_back(part, literal.ignores_case());
        }
        start = end;
      }
    }
    std::sort(parts.begin(), parts.end(),
              [](const Literal& a, const Literal& b) { return a.text().size() > b.text().size(); });
    return parts;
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
