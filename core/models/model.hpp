#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "entropy/payload_reader.hpp"
#include "models/segment_encoder.hpp"

// What a model of blocks is: a ModelEncoder that bids for content, and a BlockModel that reads each
// of its block types. table.cpp lists both, and segment_encoder.cpp says which bid wins.
namespace huff::native {

// What the last model, which takes any chunk, makes of one. The others measure themselves by it.
class Yardstick {
 public:
  struct Forecast {
    std::size_t size_bytes;  // From a sample, so it can be wrong many times over.
    // Arrays and noise seldom have repeats, and are coded too quickly to pay for a search in vain.
    bool is_unlike_text;
  };
  struct Measure {
    std::size_t size_bytes;  // The true size, without the first block's header.
    bool has_records;
    bool is_sparse;
  };

  // Both remember their latest chunk, so asking again, or then coding it, takes next to no time.
  virtual Forecast forecast(std::size_t from, std::size_t to) = 0;
  virtual Measure measure(std::size_t from, std::size_t to) = 0;
  // A bid has written over the output, where the latest chunk may have waited.
  virtual void forget() = 0;

 protected:
  ~Yardstick() = default;
};

// What the encoders of one segment share.
struct Contest : SegmentJob {
  BlockWriter& blocks;
  Yardstick* yardstick = nullptr;
};

struct Bid {
  std::size_t end;  // Of the stretch of content that the bid is about.
  // The least that the later models are likely to take for it. With 0, they are always tried.
  std::size_t rival_bytes = 0;
};

class ModelEncoder {
 public:
  virtual ~ModelEncoder() = default;

  // Picks a stretch that starts where the blocks end, and reaches at most to `end`. Adds blocks for
  // all of it, or else none, which passes it on to the later models.
  virtual Bid bid(std::size_t end) = 0;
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
  Nesting deepest;  // Where its blocks may still stand.
  // Fills the content from any payload, or throws Damage or UnknownFeature.
  void (*read)(PayloadReader& in, const BlockTarget& target);
  std::string_view (*refine_name)(PayloadReader& in, std::size_t content_bytes) = nullptr;
};

}  // namespace huff::native
