#pragma once

#include <cstddef>

#include "engine/workspace.hpp"
#include "models/matches/match_block.hpp"

namespace huff::native {

// MatchEncoder::write may write this much past the block's content size.
inline constexpr std::size_t kMatchSlackBytes = 512;

struct MatchCounts {
  std::size_t matches = 0;
  std::size_t literals = 0;
  std::size_t long_literal_lengths = 0;
  std::size_t long_match_lengths = 0;
};

// Collects the matches of consecutive chunks of a segment, and writes them as one block. Where
// they are few, one set of code tables so serves far more than a chunk.
class MatchEncoder {
 public:
  MatchEncoder(Workspace& workspace, Bytes segment);

  [[nodiscard]] std::size_t content_bytes() const { return block_.end - block_.start; }

  // Whether the block can take the chunk that ends at `to` with these matches, and should.
  [[nodiscard]] bool has_room(const kernels::Matches& matches, std::size_t to) const;
  // `from` is where the block ends, unless it is empty.
  void add(const kernels::Matches& matches, std::size_t from, std::size_t to);
  // Whether the chunk last added will probably take fewer than `size_bytes`.
  [[nodiscard]] bool last_seems_below(std::size_t size_bytes) const;
  // How much it makes the payload grow. This codes the block twice.
  std::size_t measure_last();
  void remove_last() { block_ = before_last_; }

  // Writes the payload, which is valid only if it is smaller than the content.
  Block write(Byte* out);
  void clear() { block_ = {}; }

 private:
  struct Extent {
    std::size_t start = 0;
    std::size_t end = 0;
    std::size_t last_literals = 0;  // After the last match.
    MatchCounts counts;
  };

  const kernels::MatchKernels& cpu_ = *kernels::active().matches;
  Workspace& workspace_;
  const Bytes segment_;
  const Scratch<MatchPlanes> memory_;
  MatchPlanes& planes_ = *memory_;
  Extent block_;
  Extent before_last_;
};

}  // namespace huff::native
