#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/workspace.hpp"
#include "kernels/match_kernels.hpp"

namespace huff::native {

// Finds repeats of at least twice a length however far apart they lie, which a finder's tables
// have long forgotten. It indexes only one position in that length, and so looks up that many
// positions at a place. Both take next to no time, if places are a chunk apart.
class LongRepeats {
 public:
  static constexpr std::size_t kMinLengthBytes = 32;
  static constexpr std::size_t kMaxLengthBytes = 512;

  LongRepeats(Workspace& workspace, Bytes content, std::size_t length_bytes = kMaxLengthBytes);

  // How far back the content at `place` has stood before `source_end`, or 0. `source_end` is at
  // most `place`, and does not fall from call to call.
  std::size_t offset_at(std::size_t place, std::size_t source_end);

  // The long repeat that ends the chunk, or an empty one.
  kernels::Match tail_of(std::size_t from, std::size_t to);

 private:
  [[nodiscard]] std::uint32_t& entry_for(std::size_t position) const;

  const Bytes content_;
  const std::size_t length_bytes_;
  const unsigned index_bits_;
  const Scratch<std::uint32_t> positions_;
  std::size_t indexed_to_ = 0;
};

}  // namespace huff::native
