#include "models/table.hpp"

#include <array>
#include <cstring>
#include <string>

#include "entropy/plane_buffers.hpp"
#include "entropy/plane_decoder.hpp"
#include "models/matches/match_decoder.hpp"
#include "models/numbers/records.hpp"

namespace huff::native {
namespace {

void decode_typed(PayloadReader& payload, std::span<Byte> out) {
  const Layout layout = Layout::parse(*payload.take(1), out.size());
  const std::size_t elements = layout.elements(out.size());
  const std::size_t lead_bytes = layout.lead_bytes();
  const auto tail = out.subspan(lead_bytes + elements * layout.type.width_bytes);
  std::memcpy(out.data(), payload.take(lead_bytes), lead_bytes);
  std::memcpy(tail.data(), payload.take(tail.size()), tail.size());

  const PlaneBuffers room(payload.workspace(), elements, layout.type.width_bytes);
  std::array<const Byte*, kernels::kWordBytes> planes{};
  for (std::size_t i = 0; i < layout.type.width_bytes; ++i) {
    const auto type = static_cast<BlockType>(*payload.take(1));
    planes[i] = decode_plane(type, payload, elements, room.at[i]);
  }
  kernels::active().join_planes(planes.data(), elements, layout.type, out.data() + lead_bytes);
}

void decode_plain(BlockType type, PayloadReader& payload, std::span<Byte> out) {
  if (const Byte* content = decode_plane(type, payload, out.size(), out.data());
      content != out.data()) {
    std::memcpy(out.data(), content, out.size());
  }
}

std::span<Byte> within_one_plane(std::span<Byte> content) {
  if (content.size() > kMaxBlockBytes) {
    throw Damage("it has a block that is larger than its type allows");
  }
  return content;
}

[[noreturn]] void refuse_type(BlockType type) {
  throw UnknownFeature("block type " + std::to_string(static_cast<unsigned>(type)));
}

}  // namespace

void decode_block(Workspace& workspace, const Block& block, Bytes in, std::span<Byte> segment,
                  std::size_t start_bytes) {
  PayloadReader payload(workspace, in, block.payload_bytes);
  const std::span<Byte> content = segment.subspan(start_bytes, block.content_bytes);
  switch (block.type) {
    case BlockType::stored:
    case BlockType::run:
      decode_plain(block.type, payload, content);
      break;
    case BlockType::huffman:
      decode_plain(block.type, payload, within_one_plane(content));
      break;
    case BlockType::typed:
      decode_typed(payload, within_one_plane(content));
      break;
    case BlockType::matches:
    case BlockType::few_matches:
      decode_matches(block, payload, segment, start_bytes);
      break;
    case BlockType::records:
      read_records(payload, within_one_plane(content));
      break;
    default:
      refuse_type(block.type);
  }
  if (!payload.at_end()) {
    throw Damage("its payload goes on after its content is complete");
  }
}

std::string_view model_name(Workspace& workspace, const Block& block, Bytes in) {
  PayloadReader payload(workspace, in, block.payload_bytes);
  switch (block.type) {
    case BlockType::stored:
      return "stored";
    case BlockType::run:
      return "run";
    case BlockType::huffman:
      return "huffman";
    case BlockType::typed:
      return "planes";
    case BlockType::records:
      return records_model_name(payload, block.content_bytes);
    case BlockType::matches:
    case BlockType::few_matches:
      return "matches";
    default:
      refuse_type(block.type);
  }
}

}  // namespace huff::native
