#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

#include <huff/error.hpp>

#include "engine/workspace.hpp"
#include "formats/native/headers.hpp"
#include "models/block_header.hpp"

namespace huff::native {

class History;

// What a check of version 2 covers after the digest.
using Seal = std::array<Byte, 19>;

// Native data of either version is a series of units, each a header and perhaps a payload. This is
// what a header says, with all that it takes to decode and check the payload alone.
struct Unit {
  // All of a summary counts as its header.
  enum class Kind {
    stream_header,
    end_marker,
    version1_block,
    short_stream,
    segment,
    skippable,
    summary
  };

  // For a message, such as "the block at offset 6".
  [[nodiscard]] std::string place() const;

  // Runs `step`, and throws its Damage or UnknownFeature as an Error that names this unit.
  template <typename Step>
  auto locating_faults(Step step) const {
    try {
      return step();
    } catch (const Damage& damage) {
      throw Error(ErrorCode::corrupt, place() + " is damaged: " + damage.what());
    } catch (const UnknownFeature& feature) {
      throw Error(ErrorCode::unsupported_version,
                  place() + " has the unknown " + feature.what() +
                      ": it is damaged, or needs a later release of huff");
    }
  }

  // Writes exactly body.content_bytes bytes and returns the check that they have, or throws Error.
  // `in` starts with the whole payload, and may go on.
  [[nodiscard]] std::uint32_t decode_unchecked(Workspace& workspace, Bytes in, Byte* out) const;
  // The same, but throws unless that is the check in the header.
  void decode(Workspace& workspace, Bytes in, Byte* out) const;

  Kind kind = Kind::stream_header;
  std::uint64_t offset_bytes = 0;  // In the input.
  std::size_t header_bytes = 0;
  std::array<Byte, 20> header{};      // Its bytes, if there is a payload.
  Block body{BlockType::none, 0, 0};  // Its type is `none` unless the payload is a single block.
  std::uint32_t check = 0;
  std::uint32_t crc_before = 0;  // Version 1: that of the stream's earlier content.
  Seal seal{};
  std::size_t seal_bytes = 0;
  const History* history = nullptr;  // Of its stream's dictionary, once that is found.
};

}  // namespace huff::native
