#include "models/table.hpp"

#include <iterator>
#include <string>

#include "models/bytes/chunk_decoder.hpp"
#include "models/fields/field_reader.hpp"
#include "models/history/differences.hpp"
#include "models/history/patch_block.hpp"
#include "models/matches/match_decoder.hpp"
#include "models/numbers/byte_order.hpp"
#include "models/numbers/records.hpp"

namespace huff::native {
namespace {

// By block type, from 1.
constexpr BlockModel kModels[] = {
    {"stored", kMaxLargeSegmentBytes, read_plain},
    {"run", kMaxLargeSegmentBytes, read_plain},
    {"huffman", kChunkBytes, read_plain},
    {"planes", kChunkBytes, read_typed},
    {"matches", kMaxMatchBlockBytes, read_matches},
    {"matches", kMaxMatchBlockBytes, read_matches},
    {"records", kChunkBytes, read_records, records_model_name},
    {"fields", kMaxLargeSegmentBytes, read_fields},
    {"patch", kMaxSegmentBytes, read_short_patch},
    {"patch", kMaxLargeSegmentBytes, read_patch},
    {"differences", kMaxLargeSegmentBytes, read_differences},
    {"big-endian", kMaxLargeSegmentBytes, read_swapped},
};

const BlockModel& model_of(BlockType type) {
  const auto number = static_cast<std::size_t>(type);
  if (number == 0 || number > std::size(kModels)) {
    throw UnknownFeature("block type " + std::to_string(number));
  }
  return kModels[number - 1];
}

}  // namespace

void decode_block(Workspace& workspace, const Block& block, Bytes in, std::span<Byte> segment,
                  std::size_t start_bytes, const History* history) {
  const BlockModel& model = model_of(block.type);
  if (block.content_bytes > model.max_content_bytes) {
    throw Damage("it has a block that is larger than its type allows");
  }
  PayloadReader payload(workspace, in, block.payload_bytes);
  model.read(payload, {block, segment, start_bytes, history});
  if (!payload.at_end()) {
    throw Damage("its payload goes on after its content is complete");
  }
}

std::string_view model_name(Workspace& workspace, const Block& block, Bytes in) {
  const BlockModel& model = model_of(block.type);
  PayloadReader payload(workspace, in, block.payload_bytes);
  return model.refine_name != nullptr ? model.refine_name(payload, block.content_bytes)
                                      : model.name;
}

}  // namespace huff::native
