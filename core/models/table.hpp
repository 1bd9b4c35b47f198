#pragma once

#include <span>
#include <string_view>

#include "models/model.hpp"

namespace huff::native {

struct EncoderRow {
  BlockType type;  // One that it writes, which says how deep it may nest.
  bool (*takes)(const SegmentJob& job);
  bool needs_yardstick;
  // Constructs it in `memory`, which has `size_bytes`.
  std::size_t size_bytes;
  ModelEncoder* (*place)(Byte* memory, Contest& contest);
};

// In the order in which they bid. The last never passes, and is the contest's yardstick.
inline constexpr std::size_t kEncoderCount = 6;
std::span<const EncoderRow, kEncoderCount> encoder_table();

// False for a type that does not exist.
bool may_stand(BlockType type, Nesting nesting);

// Writes the block's content to `segment` from `start_bytes` on, where it must fit, or throws
// Damage or UnknownFeature. A block may read all of `segment` before it, and spoil what follows it.
// `in` starts with the whole payload, and may go on. Checking a CRC is left to the caller.
void decode_block(Workspace& workspace, const Block& block, Bytes in, std::span<Byte> segment,
                  std::size_t start_bytes, const History* history = nullptr);

// The model that coded the block, as users see it. Throws UnknownFeature.
std::string_view model_name(Workspace& workspace, const Block& block, Bytes in);

}  // namespace huff::native
