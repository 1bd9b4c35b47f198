#include "models/table.hpp"

#include <iterator>
#include <string>
#include <type_traits>

#include "models/bytes/chunk_decoder.hpp"
#include "models/fields/field_coder.hpp"
#include "models/fields/field_reader.hpp"
#include "models/history/differences.hpp"
#include "models/history/history_coder.hpp"
#include "models/history/patch_block.hpp"
#include "models/matches/match_coder.hpp"
#include "models/matches/match_decoder.hpp"
#include "models/numbers/byte_order.hpp"
#include "models/numbers/number_coder.hpp"

namespace huff::native {
namespace {

template <typename Encoder, auto... kArguments>
constexpr EncoderRow row(BlockType type, bool (*takes)(const SegmentJob&)) {
  return {type, takes, std::is_same_v<Encoder, MatchCoder>, sizeof(Encoder),
          [](Byte* memory, Contest& contest) -> ModelEncoder* {
            return new (memory) Encoder(contest, kArguments...);
          }};
}

template <int kLevel>
bool from_level(const SegmentJob& job) {
  return job.level >= kLevel;
}

constexpr EncoderRow kEncoders[] = {
    row<HistoryCoder>(BlockType::patch, HistoryCoder::takes),
    row<SwapCoder>(BlockType::swapped, from_level<3>),
    row<fields::FieldCoder>(BlockType::fields, fields::FieldCoder::takes),
    row<MatchCoder, Search::Parse::priced>(BlockType::matches, MatchCoder::takes_priced),
    row<MatchCoder, Search::Parse::quick>(BlockType::matches, from_level<1>),
    row<NumberCoder>(BlockType::records, from_level<0>),
};

// By block type, from 1.
constexpr BlockModel kModels[] = {
    {"stored", kMaxLargeSegmentBytes, Nesting::in_fields, read_plain},
    {"run", kMaxLargeSegmentBytes, Nesting::in_fields, read_plain},
    {"huffman", kChunkBytes, Nesting::in_fields, read_plain},
    {"planes", kChunkBytes, Nesting::in_fields, read_typed},
    {"matches", kMaxMatchBlockBytes, Nesting::in_fields, read_matches},
    {"matches", kMaxMatchBlockBytes, Nesting::in_fields, read_matches},
    {"records", kChunkBytes, Nesting::in_fields, read_records, records_model_name},
    {"fields", kMaxLargeSegmentBytes, Nesting::inner, fields::read_fields},
    {"patch", kMaxSegmentBytes, Nesting::none, read_short_patch},
    {"patch", kMaxLargeSegmentBytes, Nesting::none, read_patch},
    {"differences", kMaxLargeSegmentBytes, Nesting::none, read_differences},
    {"big-endian", kMaxLargeSegmentBytes, Nesting::none, read_swapped},
};

bool exists(BlockType type) { return static_cast<std::size_t>(type) - 1 < std::size(kModels); }

const BlockModel& model_of(BlockType type) {
  if (!exists(type)) {
    throw UnknownFeature("block type " + std::to_string(static_cast<int>(type)));
  }
  return kModels[static_cast<std::size_t>(type) - 1];
}

}  // namespace

std::span<const EncoderRow, kEncoderCount> encoder_table() { return kEncoders; }

bool may_stand(BlockType type, Nesting nesting) {
  return exists(type) && nesting <= model_of(type).deepest;
}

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
