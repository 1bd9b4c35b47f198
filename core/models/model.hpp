#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include <huff/options.hpp>

#include "entropy/payload_reader.hpp"
#include "models/block_writer.hpp"

// What a model of blocks is: a ModelEncoder that estimates and writes, and a BlockModel that reads
// each of its block types. table.cpp lists the readers, and segment_encoder.cpp the encoders.
namespace huff::native {

class History;

// What the encoders of one segment share.
struct SegmentJob {
  Workspace& workspace;
  Bytes content;
  int level;  // 1 to kMaxLevel.
  Element element;
  BlockWriter& blocks;
};

struct Estimate {
  std::size_t size_bytes = SIZE_MAX;
  // Arrays and noise seldom have repeats, and are coded too quickly to pay for a search in vain.
  bool is_unlike_text = false;
};

class ModelEncoder {
 public:
  // The payload of the segment's chunk from `from` to `to`, if this model expects to beat `best`.
  virtual std::optional<Estimate> estimate(std::size_t from, std::size_t to,
                                           const Estimate& best) = 0;
  // Takes the content that it last estimated. It may keep a block open for the next chunk.
  virtual void write(std::size_t from, std::size_t to) = 0;
  // Adds the open block to the segment.
  virtual void close() {}

 protected:
  ~ModelEncoder() = default;
};

// Where a block's content goes. A block may read all of `segment` before it, and spoil what
// follows it.
struct BlockTarget {
  [[nodiscard]] std::span<Byte> content() const {
    return segment.subspan(start_bytes, block.content_bytes);
  }

  [[nodiscard]] const History& required_history() const {
    if (history == nullptr) {
      throw Damage("it has a block that refers to a dictionary where there is none");
    }
    return *history;
  }

  Block block;
  std::span<Byte> segment;
  std::size_t start_bytes;
  const History* history;  // The stream's dictionary, if it has one.
};

struct BlockModel {
  // As users see it. `refine_name` may tell from the payload which variant coded the block.
  std::string_view name;
  std::size_t max_content_bytes;
  // Fills the content from any payload, or throws Damage or UnknownFeature.
  void (*read)(PayloadReader& in, const BlockTarget& target);
  std::string_view (*refine_name)(PayloadReader& in, std::size_t content_bytes) = nullptr;
};

}  // namespace huff::native
